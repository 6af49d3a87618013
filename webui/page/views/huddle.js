// The guided calibration, with the sensors side by side.
import { redirect } from "../address.js";
import { api } from "../api.js";
import { banner, card, element, note, svg } from "../dom.js";
import { date } from "../format.js";
import { phrases } from "../language.js";
import { colour } from "../parts/chart.js";
import { actionForm } from "../parts/form.js";

/** @import { Status, View } from "../types.js" */

const say = phrases({
  title: ["Calibrate the sensors", "センサーの校正"],
  why: [
    "No two geophones are alike, and the difference shifts C40. A huddle measures it, and later surveys take it out.",
    "地震計には個体差があり、C40 の誤差になります。ハドルテストで個体差を測り、以後の測定で補正します。",
  ],
  last: ["Last calibrated {date}.", "前回の校正: {date}"],
  again: ["Repeat it after changing a sensor, a cable or a gain.", "センサー、ケーブル、ゲインを変えたらやり直してください。"],
  never: ["These sensors have not been calibrated.", "センサーはまだ校正されていません。"],
  steps: ["The huddle", "ハドルテストの手順"],
  picture: ["The sensors side by side, all facing one way", "同じ向きに並べたセンサー"],
  together: ["Set all sensors side by side on one firm slab, close but not touching.", "すべてのセンサーを同じ固い面に、触れない程度に近づけて並べます。"],
  align: ["Level them, and turn their north marks the same way.", "水平を取り、北の印を同じ向きにそろえます。"],
  cables: ["Give each the cable and input that it has in a survey.", "測定時と同じケーブルと入力につなぎます。"],
  wait: ["Press Start and step away. It stops by itself, after about five minutes.", "開始を押して離れます。5 分ほどで自動で終了します。"],
  start: ["Start calibration", "校正を開始"],
});

/** A huddle that has not succeeded by then will not, in seconds. */
const longest = 900;

/** @param {string[]} names */
function picture(names) {
  const step = Math.min(64, 300 / names.length);
  const sensors = names.flatMap((name, i) => {
    const x = 160 + step * (i - (names.length - 1) / 2);
    return [
      svg("circle", { cx: x, cy: 46, r: 0.42 * step, fill: colour(i), class: "sensor" }),
      svg("path", { d: `M${x} 34l7 22l-7-5l-7 5z`, fill: "#fff" }),
      names.length <= 5 && svg("text", { x, y: 94, class: "strong" }, name),
    ];
  });
  return svg("svg", { viewBox: "0 0 320 108", class: "drawing", role: "img", "aria-label": say("picture") }, svg("rect", { x: 4, y: 4, width: 312, height: 100, rx: 8, class: "class" }), ...sensors);
}

/** @param {Status} status @returns {View} */
export function openHuddle({ source, calibrated }) {
  const steps = /** @type {const} */ (["together", "align", "cables", "wait"]).map((step) => element("li", {}, say(step)));
  const action = async () => redirect("live", (await api.start({ huddle: true, auto_stop: true, duration: longest })).folder);
  const form = actionForm(
    { label: say("start"), action },
    calibrated ? banner("good", say("last", { date: date(calibrated) }), say("again")) : banner("warn", say("never")),
    card(say("steps"), picture(source.sensors.map(({ name }) => name)), element("ol", "steps", ...steps)),
  );
  return { title: say("title"), node: element("div", "narrow", element("h1", {}, say("title")), note(say("why")), form) };
}
