// The stretches of a recording to leave out, under a time line that shows them.
import { button, card, element, fill, note, svg } from "../dom.js";
import { phrases } from "../language.js";
import { legend } from "./chart.js";
import { labelled, numberInput, parseNumber } from "./form.js";

/** @import { ArrayResult, Span } from "../types.js" */
/** @typedef {Pick<ArrayResult, "duration" | "rejected"> & {sensors: {name: string}[]}} Recording */

const say = phrases({
  title: ["Leave out a stretch", "時間帯の除外"],
  why: ["Such as while a lorry stood by. The recording itself is never changed.", "大型車が停車していた間などを除きます。記録そのものは変更しません。"],
  timeline: ["Time line of the recording", "記録のタイムライン"],
  rejected: ["rejected by the analysis", "自動で除外"],
  excluded: ["left out by you", "手動で除外"],
  from: ["From (s)", "開始 (秒)"],
  to: ["To (s)", "終了 (秒)"],
  order: ["The end must come after the start.", "終了は開始より後にしてください。"],
  add: ["Add a stretch", "時間帯を追加"],
  remove: ["Remove", "削除"],
});

const [rejectedColour, excludedColour] = ["#d55e00", "#000"];

/** @param {Recording} recording @param {Span[]} spans */
function timeline({ duration, sensors, rejected }, spans) {
  const [left, lane] = [52, 22];
  const x = (/** @type {number} */ t) => left + (250 * Math.min(t, duration)) / (duration || 1);
  const bar = (/** @type {Span} */ { from, to }, /** @type {Record<string, string | number>} */ more) => svg("rect", { x: x(from), width: x(to) - x(from), height: lane - 6, ...more });
  const lanes = sensors.flatMap(({ name }, i) => [
    svg("text", { x: left / 2, y: i * lane + 17 }, name),
    bar({ from: 0, to: duration }, { y: i * lane + 4, class: "class" }),
    ...rejected.filter(({ station }) => station === name).map((span) => bar(span, { y: i * lane + 4, fill: rejectedColour })),
  ]);
  const height = Math.max(1, sensors.length) * lane + 2;
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => svg("text", { x: x(share * duration), y: height + 15 }, (share * duration).toFixed(0)));
  const cuts = spans.filter(({ from, to }) => to > from).map((span) => bar(span, { y: 0, height, fill: excludedColour, opacity: 0.6 }));
  return svg("svg", { viewBox: `0 0 320 ${height + 20}`, class: "drawing", role: "img", "aria-label": say("timeline") }, ...lanes, ...cuts, ...ticks);
}

/** @param {Recording} recording of the set-up @param {Span[]} spans what is left out now */
export function stretchFields(recording, spans) {
  const [drawing, rows] = [element("div"), element("div")];
  /** @type {Set<HTMLInputElement[]>} */
  const pairs = new Set();
  const read = () => [...pairs].map(([from, to]) => ({ from: parseNumber(from.value), to: parseNumber(to.value) }));
  const redraw = () => fill(drawing, timeline(recording, read()));

  /** @param {Span} [span] */
  function add(span) {
    const pair = [numberInput("from", String(span?.from ?? ""), 0, Math.ceil(recording.duration)), numberInput("to", String(span?.to ?? ""), 0, Infinity)];
    const [from, to] = pair;
    const remove = button(say("remove"), () => {
      pairs.delete(pair);
      row.remove();
      redraw();
    });
    const row = element("div", "stretch", labelled(say("from"), from), labelled(say("to"), to), remove);
    row.addEventListener("input", () => {
      to.setCustomValidity(parseNumber(to.value) > parseNumber(from.value) ? "" : say("order"));
      redraw();
    });
    pairs.add(pair);
    rows.append(row);
    return from;
  }
  spans.forEach(add);
  redraw();
  const keys = legend([[say("rejected"), rejectedColour, "dot"], [say("excluded"), excludedColour, "dot"]]);
  return { node: card(say("title"), note(say("why")), drawing, keys, rows, button(say("add"), () => add().focus())), read };
}
