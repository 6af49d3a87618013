// Sending surveys to the office.
import { api } from "../api.js";
import { badge, banner, card, element, facts, fill, note } from "../dom.js";
import { date } from "../format.js";
import { phrases } from "../language.js";
import { actionButton, progressBar } from "./form.js";
import { explain } from "../wording.js";

/** @import { Status, Sync, SyncState } from "../types.js" */

const say = phrases({
  title: ["Sync", "同期"],
  pending: ["not synced", "未同期"],
  changed: ["changed since sync", "同期後に変更あり"],
  synced: ["synced", "同期済み"],
  none: ["No target is set. Add a [sync] section to the configuration file.", "同期先が未設定です。設定ファイルに [sync] セクションを追加してください。"],
  target: ["Target", "同期先"],
  last: ["Last complete sync", "最後に完了した同期"],
  never: ["none since the start", "起動後はまだありません"],
  running: ["Syncing…", "同期中…"],
  paused: ["Paused while recording.", "測定中は一時停止します。"],
  error: ["The last sync failed. It will be tried again.", "前回の同期は失敗しました。自動で再試行します。"],
  now: ["Sync now", "今すぐ同期"],
  free: ["Free space", "空きを作る"],
  how: ["Free space removes from this unit only the surveys that it has just read back whole from the target.", "「空きを作る」は、同期先から読み戻して完全に一致した測定だけを本体から削除します。"],
  sure: ["Remove from this unit every survey that is verified at the target?", "同期先で検証できた測定をすべて本体から削除しますか？"],
  freed: ["verified and removed", "検証して削除しました"],
  failed: ["failed", "失敗"],
  diverged: ["kept beside other work as {name}", "別の内容があったため {name} として保存しました"],
  repaired: ["repaired at the target", "同期先で修復しました"],
});

const tones = /** @type {const} */ ({ pending: "plain", changed: "plain", synced: "good" });

/** @param {SyncState | undefined} state */
export const syncBadge = (state) => state && badge(tones[state], say(state));

/** @param {Sync["notable"][number]} transfer */
const notable = ({ folder, name, outcome, freed, error, problem }) =>
  element("li", {}, `${folder}: ${say(freed ? "freed" : outcome, { name })}`, error && note(explain(error, problem)));

export function syncCard() {
  const [state, events, refusal] = [element("div", { id: "sync", role: "status" }), element("ul", "lines"), element("div", { role: "alert" })];
  const now = actionButton(say("now"), () => api.sync({}), refusal);
  const free = actionButton(say("free"), () => confirm(say("sure")) && api.sync({ free: true }), refusal);
  const controls = element("div", {}, element("p", "buttons", now, free), refusal, note(say("how")));

  /** @param {Status} status */
  function show({ sync }) {
    controls.hidden = !sync;
    if (!sync) return fill(state, note(say("none")));
    fill(
      state,
      facts([[say("target"), sync.target], [say("last"), sync.last_success ? date(sync.last_success) : say("never")]]),
      sync.activity === "running" && progressBar(say("running"), sync.done, sync.total),
      sync.activity === "paused" && banner("plain", say("paused")),
      sync.activity === "idle" && sync.error && banner("warn", say("error"), explain(sync.error, sync.problem)),
    );
    fill(events, ...sync.notable.map(notable));
  }
  return { node: card(say("title"), state, controls, events), show };
}
