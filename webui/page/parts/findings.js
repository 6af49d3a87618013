import { element } from "../dom.js";
import { phrases, substitute } from "../language.js";
import { templateOf } from "../wording.js";

/** @import { Finding, Result } from "../types.js" */

const say = phrases({ detail: ["Detail", "詳細（英語）"], setup: ["Set-up {n}: ", "配置 {n}："] });

/** The rule of package words. @param {number} value */
const formatValue = (value) => String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));

/** @param {Finding} finding @returns {string | undefined} nothing if there is no wording for it */
export function translate({ code, message, station = "", value = 0 }) {
  const template = templateOf(code);
  if (!template || (template.includes("{station}") && !station)) return undefined;
  const setup = message.match(/^Set-up (\d+): /);
  return (setup ? say("setup", { n: setup[1] }) : "") + substitute(template, { station, value: formatValue(value) });
}

/** @param {Result} result @returns {Finding[]} those of the array or the huddle, then those of H/V */
export const findingsOf = ({ array, hv, calibration }) => (calibration ? [calibration] : [array, ...hv]).flatMap(({ findings }) => findings);

/** Each finding once, with the analysis's own message within reach. @param {Finding[]} findings */
export function findingList(findings, id = "findings") {
  /** @type {Map<string, Set<string>>} */
  const messages = new Map();
  for (const finding of findings) {
    const text = translate(finding) ?? finding.message;
    messages.set(text, (messages.get(text) ?? new Set()).add(finding.message));
  }
  const items = [...messages].map(([text, originals]) => {
    if (originals.has(text)) return element("li", { lang: "en" }, text);
    const detail = element("p", { lang: "en", className: "note" }, [...originals].join(" "));
    return element("li", {}, element("details", {}, element("summary", {}, text, " ", element("span", "more", say("detail"))), detail));
  });
  return element("ul", { id, className: "findings" }, ...items);
}
