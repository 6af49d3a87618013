// The unit speaks English, and hands out templates for its findings and errors in other languages.
// They are filled in by the rules of Finding.In in Go's package catalogue, which a test compares.
import { call, path, Refusal, Unreachable } from "./api.js";
import { element } from "./dom.js";
import { language, phrases } from "./language.js";
import { formatNumber, quote } from "./placeholders.js";

/** @import { Finding, Templates, Values } from "./types.js" */

const say = phrases({
  setup: ["Set-up {n}: ", "配置{n}："],
  withOriginal: ["{text} ({message})", "{text}（{message}）"],
});

/** Matches {name} and {name:format}. */
const placeholder = /\{([a-z0-9_]+)(?::(\.\d[fg]|g|q))?\}/g;

/** @type {Record<string, Templates | undefined>} */
const byLanguage = {};

/** Fetches the current language's templates, once. */
export async function loadWording() {
  const wanted = language;
  byLanguage[wanted] ??= await call("GET", path("findings", wanted));
}

/** @param {string} template @param {Finding} finding @returns {string | undefined} nothing if a value is missing */
function fillIn(template, { parameters, station = "", value = 0 }) {
  /** @type {Values} */
  const values = { ...parameters, station, value };
  if ([...template.matchAll(placeholder)].some(([, name]) => !Object.hasOwn(values, name))) return undefined;
  return template.replace(placeholder, (_, name, format = "") => formatValue(values[name], format));
}

/** @param {Values[string]} value @param {string} format */
function formatValue(value, format) {
  if (typeof value === "number") return formatNumber(value, format);
  if (typeof value === "string") return format === "q" ? quote(value) : value;
  return formatCause(value);
}

/** Keeps an error's own words, as they may name a file or a part that its template does not. @param {Finding} cause @returns {string} */
function formatCause(cause) {
  const template = byLanguage[language]?.wordings[cause.wording ?? ""];
  const text = template && fillIn(template.text, cause);
  return text ? say("withOriginal", { text, message: cause.message }) : cause.message;
}

/** By the template that the finding names. @param {Finding} finding */
function inFull(finding) {
  const template = byLanguage[language]?.wordings[finding.wording ?? ""];
  return template?.code === finding.code ? fillIn(template.text, finding) : undefined;
}

/** By the template of its code, for a finding that was stored without its wording. @param {Finding} finding */
function inBrief(finding) {
  const template = byLanguage[language]?.findings[finding.code];
  if (!template || (template.includes("{station}") && !finding.station)) return undefined;
  return fillIn(template, finding);
}

/** A finding in the current language, or else its own message. @param {Finding} finding */
export function worded(finding) {
  const { setup, message } = finding;
  const prefix = setup ? say("setup", { n: setup }) : "";
  const full = inFull(finding);
  if (full) return prefix + full;
  const brief = inBrief(finding);
  return brief ? prefix + say("withOriginal", { text: brief, message }) : message;
}

/**
 * Says what went wrong in the current language, if the cause is known, above the unit's own message.
 * @param {string} message
 * @param {Finding | undefined} problem the same error as data
 */
export function explain(message, problem) {
  const original = element("span", { lang: "en" }, message);
  const text = problem && (inFull(problem) ?? inBrief(problem));
  return text ? element("span", {}, text, element("br"), element("small", {}, original)) : original;
}

/** The same for whatever a request has thrown. @param {unknown} error */
export function explainThrown(error) {
  if (error instanceof Unreachable) return error.message; // the page's own
  if (error instanceof Refusal) return explain(error.message, error.problem);
  return explain(error instanceof Error ? error.message : String(error), undefined);
}
