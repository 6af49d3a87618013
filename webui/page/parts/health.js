import { badge, element, note } from "../dom.js";
import { phrases } from "../language.js";
import { colour } from "./chart.js";

/** @import { Health } from "../types.js" */

const state = phrases({
  ok: ["OK", "正常"],
  gap: ["no data", "欠測"],
  dead: ["dead", "無信号"],
  weak: ["weak", "信号微弱"],
  clipped: ["clipped", "振り切れ"],
  transient: ["disturbed", "ノイズ混入"],
  incoherent: ["unrelated", "相関なし"],
  reversed: ["reversed", "極性反転"],
  identical: ["duplicate", "信号重複"],
  loose: ["loose", "設置不良"],
});

const remedy = phrases({
  ok: ["", ""],
  gap: ["Check its cable and plug.", "ケーブルとコネクターを確認してください。"],
  dead: ["Check its cable and plug.", "ケーブルとコネクターを確認してください。"],
  weak: ["Check that it is level and plugged in.", "水平と接続を確認してください。"],
  clipped: ["Keep clear of it, or lower the gain.", "近づかないか、ゲインを下げてください。"],
  transient: ["Keep people away from it.", "人を近づけないでください。"],
  incoherent: ["Set it firmly on solid ground.", "固い地面にしっかり設置してください。"],
  reversed: ["Swap its wires, or calibrate.", "配線を入れ替えるか、校正してください。"],
  identical: ["Two inputs carry one signal: check the wiring.", "2 つの入力が同じ信号です。配線を確認してください。"],
  loose: ["Set it firmly on solid ground.", "固い地面にしっかり設置してください。"],
});

const say = phrases({ windows: ["{kept} windows kept, {rejected} rejected", "区間: 採用 {kept}・除外 {rejected}"] });

/** A passer-by is no fault: the window is left out, and that is all. @param {Health} health */
export const isFaulty = (health) => health.state !== "ok" && health.state !== "transient";

/** @param {Health} health */
export const faultText = (health) => `${health.sensor}: ${state(health.state)}`;

/** @param {Health} health */
export const remedyText = (health) => remedy(health.state);

/** @param {Health} health @param {number} index of the sensor, for its colour */
export function healthRow(health, index) {
  const dot = element("span", "key dot");
  dot.style.color = colour(index);
  const tone = isFaulty(health) ? "bad" : health.state === "ok" ? "good" : "warn";
  const counted = health.windows.kept + health.windows.rejected > 0;
  return element("li", {}, element("strong", {}, dot, health.sensor), note(counted && say("windows", health.windows)), badge(tone, state(health.state)));
}
