// Analysing every survey again.
import { address } from "../address.js";
import { api } from "../api.js";
import { banner, card, element, fill, note } from "../dom.js";
import { phrases } from "../language.js";
import { actionButton, progressBar } from "./form.js";
import { explain } from "../wording.js";

/** @import { Reanalysis, Status } from "../types.js" */

const say = phrases({
  title: ["Re-analysis", "再解析"],
  start: ["Analyse all again", "すべて再解析"],
  cancel: ["Cancel", "中止"],
  how: ["This program's results replace the stored ones. Recordings and corrections stay as they are.", "保存済みの結果をこのプログラムの結果で置き換えます。記録と修正内容は変わりません。"],
  running: ["Analysing…", "解析中…"],
  finished: ["{n} of {total} analysed again.", "{total} 件中 {n} 件を再解析しました。"],
  cancelled: ["Cancelled, with {n} of {total} analysed again.", "{total} 件中 {n} 件を再解析して中止しました。"],
  failed: ["The surveys cannot be listed.", "測定の一覧を取得できません。"],
  failures: ["{n} could not be analysed.", "{n} 件は解析できませんでした。"],
});

/** @param {Reanalysis} reanalysis */
function describe({ state, done, total, failed, failures, error, problem }) {
  if (state === "running") return [progressBar(say("running"), done, total)];
  const lines = failures.map(({ folder, error, problem }) => element("li", {}, element("a", { href: address("survey", folder) }, folder), note(explain(error, problem))));
  const tone = state === "finished" && failed === 0 ? "good" : "warn";
  return [banner(tone, say(state, { n: done - failed, total }), error && explain(error, problem), failed > 0 && say("failures", { n: failed })), element("ul", "lines", ...lines)];
}

export function reanalysisCard() {
  const [state, refusal] = [element("div", { id: "reanalysis", role: "status" }), element("div", { role: "alert" })];
  const [start, cancel] = [actionButton(say("start"), api.reanalyse, refusal), actionButton(say("cancel"), api.cancelReanalysis, refusal)];
  /** @param {Status} status */
  function show({ reanalysis }) {
    start.hidden = reanalysis?.state === "running";
    cancel.hidden = !start.hidden;
    fill(state, ...(reanalysis ? describe(reanalysis) : []));
  }
  return { node: card(say("title"), state, element("p", "buttons", start, cancel), refusal, note(say("how"))), show };
}
