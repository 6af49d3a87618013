import { element } from "../dom.js";
import { phrases } from "../language.js";
import { worded } from "../wording.js";

/** @import { Finding, Result } from "../types.js" */

const say = phrases({ detail: ["Detail", "詳細（英語）"] });

/** @param {Result} result @returns {Finding[]} those of the array or the huddle, then those of the profile, of H/V and of the sections */
export const findingsOf = ({ array, profile_findings = [], hv, calibration, sections = [] }) =>
  [...(calibration ? [calibration] : [array, { findings: profile_findings }, ...hv]), ...sections].flatMap(({ findings }) => findings);

/** Each finding once, with the analysis's own message within reach. @param {Finding[]} findings */
export function findingList(findings, id = "findings") {
  /** @type {Map<string, Set<string>>} */
  const messages = new Map();
  for (const finding of findings) {
    const text = worded(finding);
    messages.set(text, (messages.get(text) ?? new Set()).add(finding.message));
  }
  const items = [...messages].map(([text, originals]) => {
    if (originals.has(text)) return element("li", { lang: "en" }, text);
    const detail = element("p", { lang: "en", className: "note" }, [...originals].join(" "));
    return element("li", {}, element("details", {}, element("summary", {}, text, " ", element("span", "more", say("detail"))), detail));
  });
  return element("ul", { id, className: "findings" }, ...items);
}
