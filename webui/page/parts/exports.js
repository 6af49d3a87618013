// A button for each export that the unit offers. The page knows none of them.
import { api, path, Refusal } from "../api.js";
import { card, element, fill, linkButton } from "../dom.js";
import { language, phrases } from "../language.js";

/** @import { Export } from "../types.js" */

const say = phrases({
  title: ["Export", "書き出し"],
  all: ["Export all surveys", "すべての測定を書き出し"],
});

/** @param {Export} offered @param {Record<string, string>} query */
function exportButton({ name, station, label, page }, query) {
  const href = `${path("exports", name)}?${new URLSearchParams(station ? { ...query, station } : query)}`;
  return Object.assign(linkButton(href, label), page ? { target: "_blank" } : { download: "" });
}

/** @param {string} [folder] without one, the exports are those of all surveys */
export function exportsCard(folder) {
  const buttons = element("div", "buttons");
  const node = Object.assign(card(say(folder ? "title" : "all"), buttons), { hidden: true });
  /** @type {Record<string, string>} */
  const query = folder ? { survey: folder, language } : { language };
  let stale = true;

  /** Asks the unit what it offers, unless that is known. */
  async function update() {
    if (!stale) return;
    const { exports } = await api.exports(query).catch((error) => {
      if (error instanceof Refusal) return { exports: [] }; // the view says why the survey cannot be opened
      throw error;
    });
    stale = false;
    fill(buttons, ...exports.map((offered) => exportButton(offered, query)));
    node.hidden = exports.length === 0;
  }

  /** Makes the next update ask again. */
  function forget() {
    stale = true;
  }

  return { node, update, forget };
}
