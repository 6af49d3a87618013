// What a unit that watches for earthquakes is doing.
import { address, redirect } from "../address.js";
import { banner, card, element, facts, fill, linkButton, note, table } from "../dom.js";
import { short } from "../format.js";
import { phrases } from "../language.js";

/** @import { Status, View } from "../types.js" */

const say = phrases({
  title: ["Earthquake monitor", "地震観測"],
  waiting: ["No samples are coming.", "データが届いていません。"],
  listening: ["Listening for earthquakes.", "地震を待機しています。"],
  triggered: ["Recording an earthquake.", "地震を収録しています。"],
  stopped: ["The monitor has stopped.", "観測は停止しています。"],
  trigger: ["Trigger", "トリガー"],
  sensor: ["Sensor", "センサー"],
  depth: ["Depth (m)", "深さ (m)"],
  threshold: ["A sensor triggers when its STA/LTA reaches {on}.", "STA/LTA が {on} に達するとトリガーします。"],
  events: ["Earthquakes since the start", "起動後の地震"],
  stored: ["Stored and analysed", "保存・解析済み"],
  pending: ["In hand", "処理中"],
  lost: ["Not stored whole", "保存に失敗"],
  latest: ["Latest earthquake", "最新の地震"],
  all: ["All earthquakes", "地震の一覧"],
});

const tones = /** @type {const} */ ({ waiting: "warn", listening: "good", triggered: "plain", stopped: "bad" });

/** @returns {View} */
export function openMonitor() {
  const [state, trigger, counts, links] = [element("div", { id: "monitor", role: "status" }), element("div"), element("div", { id: "events" }), element("p", "buttons")];

  /** @param {Status} status */
  function update({ monitor }) {
    if (!monitor) return redirect("surveys");
    const { sensors, ratios, on, events, pending, lost, latest } = monitor;
    fill(state, banner(tones[monitor.state], say(monitor.state)));
    const rows = sensors.map(({ name, depth }, i) => [name, short(depth), monitor.state === "waiting" ? "—" : (ratios[i]?.toFixed(1) ?? "—")]);
    fill(trigger, table([say("sensor"), say("depth"), "STA/LTA"], rows), note(say("threshold", { on })));
    fill(counts, facts([[say("stored"), String(events)], [say("pending"), String(pending)], [say("lost"), lost > 0 && String(lost)]]));
    fill(links, latest && linkButton(address("earthquake", latest), say("latest"), "primary"), linkButton(address("surveys"), say("all")));
  }

  const cards = element("div", "cards", card(say("trigger"), trigger), card(say("events"), counts, links));
  return { title: say("title"), node: element("div", "narrow live", element("h1", {}, say("title")), state, cards), update };
}
