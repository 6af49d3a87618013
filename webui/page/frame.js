// What surrounds every view: the tabs, and notices about the unit.
import { address } from "./address.js";
import { Unreachable } from "./api.js";
import { banner, byId, element, fill, svg } from "./dom.js";
import { language, phrases } from "./language.js";
import { hardwareNotice } from "./parts/hardware.js";
import { explain, explainThrown } from "./wording.js";

/** @import { Space, Status } from "./types.js" */

const say = phrases({
  new: ["Record", "測定"],
  recording: ["Recording", "測定中"],
  monitor: ["Monitor", "観測"],
  sourceFault: ["The monitor gets no samples, and keeps trying.", "センサーからデータが届きません。再試行を続けています。"],
  diskFault: ["An earthquake could not be stored.", "地震記録を保存できませんでした。"],
  surveys: ["Surveys", "一覧"],
  map: ["Map", "地図"],
  calibrate: ["Calibrate", "校正"],
  unit: ["Unit", "本体"],
  other: ["日本語", "English"],
  simulated: ["Simulated ground", "模擬地盤"],
  replay: ["Replay of files", "ファイル再生"],
  lost: ["A recording goes on without this page. Check the Wi-Fi; the page reconnects by itself.", "測定はこのページがなくても続きます。Wi-Fi を確認してください。自動で再接続します。"],
  failed: ["This cannot be shown.", "表示できません。"],
  fault: ["The last recording ended with a fault.", "前回の測定は異常終了しました。"],
  low: ["The disk is filling up: room for {time} of recording.", "ディスクの空きが少なくなっています。残り約 {time}です。"],
  full: ["The disk is full. Nothing more can be recorded.", "ディスクが満杯です。これ以上測定できません。"],
  free: ["Copy surveys off the unit, or sync and free space under Unit.", "測定データを本体からコピーするか、「本体」で同期して空きを作ってください。"],
  hours: ["{n} h", "{n} 時間"],
  minutes: ["{n} min", "{n} 分"],
});

/** Each tab's icon, as a path in a square of 24. @type {[Parameters<typeof say>[0], string][]} */
const tabs = [
  ["new", "M2 12h4l3-8 5 16 3-8h5"],
  ["monitor", "M2 12h4l2-3 3 11 3-17 3 12 1-3h4"],
  ["surveys", "M4 6h16M4 12h16M4 18h16"],
  ["map", "M12 22c-4-5-7-8-7-12a7 7 0 0 1 14 0c0 4-3 7-7 12zM12 9v2"],
  ["calibrate", "M6 3v18M12 3v18M18 3v18M3 15h6M9 8h6M15 13h6"],
  ["unit", "M6 6h12v12H6zM10 2v4M14 2v4M10 18v4M14 18v4M2 10h4M2 14h4M18 10h4M18 14h4"],
];

/** Whether a tab is of use. Until the unit has answered, only those that every unit has are. @param {string} name @param {Status | undefined} status */
function offered(name, status) {
  if (name === "monitor") return Boolean(status?.monitor);
  return !["new", "calibrate"].includes(name) || Boolean(status?.source.sensors.length);
}

/** Set once the unit has been told to power off, after which its silence is no fault. */
export let halted = false;

export function halt() {
  halted = true;
  byId("tabs").hidden = byId("language").hidden = byId("notices").hidden = true;
}

/** @param {Status | undefined} status @param {string | undefined} current the tab */
export function showFrame(status, current) {
  document.documentElement.lang = language;
  byId("language").lang = language === "en" ? "ja" : "en";
  fill(byId("language"), say("other"));
  fill(byId("source"), [(status?.monitor ?? status?.source)?.simulated && say("simulated"), status?.source.kind === "replay" && say("replay")].filter(Boolean).join(" · "));
  const links = tabs.filter(([name]) => offered(name, status)).map(([name, d]) => {
    const running = name === "new" && status?.recording;
    const icon = svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d }));
    return element("a", { href: address(name), ariaCurrent: name === current ? "page" : null, className: running ? "running" : "" }, icon, say(running ? "recording" : name));
  });
  fill(byId("tabs"), ...links);
}

/** @param {Space} space */
function diskNotice({ hours, low, full }) {
  if (full) return banner("bad", say("full"), say("free"));
  const time = hours < 2 ? say("minutes", { n: Math.floor(hours * 60) }) : say("hours", { n: Math.floor(hours) });
  return low && banner("warn", say("low", { time }), say("free"));
}

/** @param {Status | undefined} status @param {unknown} problem what the last refresh threw, if anything */
export function showNotices(status, problem) {
  const lost = problem instanceof Unreachable;
  document.body.classList.toggle("lost", lost);
  fill(
    byId("notices"),
    problem !== undefined && (lost ? banner("bad", problem.message, say("lost")) : banner("bad", say("failed"), explainThrown(problem))),
    status?.error && banner("bad", say("fault"), explain(status.error, status.problem)),
    status?.monitor?.source_error && banner("bad", say("sourceFault"), explain(status.monitor.source_error, status.monitor.source_problem)),
    status?.monitor?.disk_error && banner("bad", say("diskFault"), explain(status.monitor.disk_error, status.monitor.disk_problem)),
    status && hardwareNotice(status),
    status && diskNotice(status.space),
  );
}
