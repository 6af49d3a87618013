// The unit itself: sync, its hardware, re-analysis, and leaving it.
import { api } from "../api.js";
import { banner, card, element, fill, note } from "../dom.js";
import { halt } from "../frame.js";
import { phrases } from "../language.js";
import { actionButton } from "../parts/form.js";
import { hardwareCard } from "../parts/hardware.js";
import { reanalysisCard } from "../parts/reanalysis.js";
import { syncCard } from "../parts/sync.js";
import { explain } from "../wording.js";

/** @import { Status, View } from "../types.js" */

const say = phrases({
  title: ["Unit", "本体"],
  leave: ["When you have finished", "終了するとき"],
  logout: ["Log out", "ログアウト"],
  off: ["Power off", "電源を切る"],
  how: ["Power off before you pull the plug. A running survey is closed first.", "電源ケーブルを抜く前に電源を切ってください。測定中の場合は、先に測定を終了します。"],
  sure: ["Power the unit off? A running survey ends here.", "本体の電源を切りますか？測定中の場合はここで終了します。"],
  going: ["The unit is shutting down.", "本体をシャットダウンしています。"],
  wait: ["Pull the plug once its green light has stopped blinking.", "緑のランプの点滅が止まってから電源ケーブルを抜いてください。"],
  unclosed: ["The survey ended with a fault.", "測定は異常終了しました。"],
});

async function logOut() {
  await api.logOut();
  location.assign("/login");
}

/** @param {Status} status @returns {Promise<View>} */
export async function openUnit({ source }) {
  const access = await api.access();
  const parts = [...(source.sensors.length > 0 ? [hardwareCard()] : []), syncCard(), reanalysisCard()];
  const [body, refusal] = [element("div"), element("div", { role: "alert" })];

  async function powerOff() {
    if (!confirm(say("sure"))) return;
    const { warning, problem } = await api.powerOff();
    halt();
    fill(body, Object.assign(banner("plain", say("going"), say("wait")), { role: "alert" }), warning && banner("bad", say("unclosed"), explain(warning, problem)));
  }

  const buttons = [access.logout && actionButton(say("logout"), logOut, refusal), access.power_off && actionButton(say("off"), powerOff, refusal, "danger")];
  const leave = buttons.some(Boolean) && card(say("leave"), element("p", "buttons", ...buttons), refusal, access.power_off && note(say("how")));
  body.append(element("div", "cards", ...parts.map(({ node }) => node), leave));
  return { title: say("title"), node: element("div", {}, element("h1", {}, say("title")), body), update: (status) => parts.forEach((part) => part.show(status)) };
}
