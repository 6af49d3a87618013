import { badge, banner, element, table } from "../dom.js";
import { phrases } from "../language.js";

const say = phrases({
  usable: ["The huddle gave a calibration.", "校正値が得られました。"],
  next: ["New surveys use the latest one. Keep each sensor on its own cable and input.", "以後の測定には最新の校正値を使います。センサー、ケーブル、入力の組み合わせは変えないでください。"],
  unusable: ["This huddle gave no calibration.", "校正値は得られませんでした。"],
  again: ["Nothing was changed. Read the findings and try again.", "設定は変更していません。所見を確認してやり直してください。"],
  channel: ["Channel", "成分"],
  gain: ["Gain", "感度比"],
  coherence: ["Coherence", "相関"],
  polarity: ["Polarity", "極性"],
  normal: ["normal", "正"],
  reversed: ["reversed", "反転"],
});

/** The outcome of a huddle. @param {import("../types.js").Calibration} calibration */
export function calibrationCard({ usable, channels }) {
  const rows = channels.map((c) => [`${c.station} ${c.component}`, c.gain.toFixed(3), c.coherence.toFixed(3), c.reversed ? badge("warn", say("reversed")) : say("normal")]);
  return element(
    "section",
    { id: "calibration", className: "card" },
    usable ? banner("good", say("usable"), say("next")) : banner("bad", say("unusable"), say("again")),
    rows.length > 0 && table([say("channel"), say("gain"), say("coherence"), say("polarity")], rows),
  );
}
