// The unit speaks English. It also hands out the wording of its findings and errors in other languages.
import { call, path, Unreachable } from "./api.js";
import { element } from "./dom.js";
import { language } from "./language.js";

/** @type {Record<string, {findings: Record<string, string>, causes: {english: string, text: string}[]} | undefined>} */
const byLanguage = {};

/** Fetches the current language's wording, once. */
export async function loadWording() {
  const wanted = language;
  byLanguage[wanted] ??= await call("GET", path("findings", wanted));
}

/** @param {string} code a finding's */
export const templateOf = (code) => byLanguage[language]?.findings[code];

/** Puts a translation above the unit's own message, which alone names the file or the part. @param {string | undefined} text @param {string} message */
export function withOriginal(text, message) {
  const original = element("span", { lang: "en" }, message);
  return text ? element("span", {}, text, element("br"), element("small", {}, original)) : original;
}

/** @param {string} message an error's */
export const causeOf = (message) => byLanguage[language]?.causes.find(({ english }) => message.includes(english))?.text;

/** Says what went wrong, in the current language if the cause is known. @param {unknown} error thrown, or a message from the unit */
export function explain(error) {
  if (error instanceof Unreachable) return error.message; // the page's own
  const message = error instanceof Error ? error.message : String(error);
  return withOriginal(causeOf(message), message);
}
