import { banner, element, fill, note } from "../dom.js";
import { phrases } from "../language.js";
import { explainThrown } from "../wording.js";

/** @import { Child } from "../dom.js" */

const say = phrases({
  refused: ["That did not work.", "実行できませんでした。"],
  number: ["Enter a number from {low} to {high}.", "{low}〜{high} の数値を入力してください。"],
  working: ["Working…", "処理中…"],
});

/** @param {string} text @param {HTMLElement} control */
export const labelled = (text, control) => element("label", {}, element("span", {}, text), control);

/** @param {string} text @param {HTMLInputElement} control a radio button or a check box */
export const choice = (text, control) => element("label", "choice", control, text);

/** Reads a number as any keyboard types it: full-width digits and a decimal comma too. @param {string} text @returns {number} NaN if it is none */
export function parseNumber(text) {
  const plain = text.normalize("NFKC").trim();
  // A comma before three digits may part thousands, so it is refused rather than guessed at.
  return /^(\d+\.?\d*|\.\d+|\d+,\d\d?)$/.test(plain) ? Number(plain.replace(",", ".")) : NaN;
}

/** A field that is valid from low to high. @param {string} name @param {string} value @param {number} low @param {number} high */
export function numberInput(name, value, low, high) {
  const input = element("input", { name, defaultValue: value, inputMode: "decimal", autocomplete: "off", required: true });
  input.addEventListener("input", () => {
    const number = parseNumber(input.value);
    input.setCustomValidity(number >= low && number <= high ? "" : say("number", { low, high }));
  });
  return input;
}

/** Sets a field as if it had been typed in. @param {HTMLInputElement | HTMLTextAreaElement} control @param {string} value */
export function type(control, value) {
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
}

/** What has been typed and not yet sent, by form and field. @type {Map<string, Map<string, string | boolean>>} */
const drafts = new Map();

/** Keeps typing across a change of tab or language. @param {HTMLFormElement} form @param {string} key */
function keepDraft(form, key) {
  const draft = drafts.get(key) ?? new Map();
  drafts.set(key, draft);
  const controls = () => /** @type {HTMLInputElement[]} */ ([...form.querySelectorAll("[name]")]);
  const ticked = (/** @type {HTMLInputElement} */ c) => c.type === "radio" || c.type === "checkbox";
  const nameOf = (/** @type {HTMLInputElement} */ c) => (ticked(c) ? `${c.name} ${c.value}` : c.name);
  for (const control of controls().filter((c) => draft.has(nameOf(c)))) {
    control[ticked(control) ? "checked" : "value"] = /** @type {never} */ (draft.get(nameOf(control)));
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }
  form.addEventListener("input", () => {
    for (const control of controls()) draft.set(nameOf(control), ticked(control) ? control.checked : control.value);
  });
}

/**
 * A form whose button stays under the thumb. If the action fails, it says why and keeps what was typed.
 * @param {{label: string, action: () => Promise<void>, draft?: string, kind?: string}} options
 * @param {...Child} children
 */
export function actionForm({ label, action, draft, kind = "primary" }, ...children) {
  const submit = element("button", kind, label);
  const refusal = element("div", { role: "alert" });
  const form = element("form", {}, ...children, element("div", "dock", refusal, submit));
  if (draft) keepDraft(form, draft);
  form.addEventListener("input", () => fill(refusal));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    Object.assign(submit, { disabled: true, textContent: say("working") });
    fill(refusal);
    try {
      await action();
      if (draft) drafts.delete(draft);
    } catch (error) {
      fill(refusal, banner("bad", say("refused"), explainThrown(error)));
    }
    Object.assign(submit, { disabled: false, textContent: label });
  });
  // The keyboard's Enter key must not start a survey from a half-filled form.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing && event.target instanceof HTMLInputElement) event.preventDefault();
  });
  return form;
}

/**
 * A button that asks the unit for something, and waits for the answer.
 * @param {string} label
 * @param {() => unknown} action
 * @param {HTMLElement} refusal where it says why that failed
 * @param {string} [kind]
 */
export function actionButton(label, action, refusal, kind = "") {
  const made = element("button", { type: "button", className: kind }, label);
  made.addEventListener("click", async () => {
    Object.assign(made, { disabled: true, textContent: say("working") });
    fill(refusal);
    try {
      await action();
    } catch (error) {
      fill(refusal, banner("bad", say("refused"), explainThrown(error)));
    }
    Object.assign(made, { disabled: false, textContent: label });
    dispatchEvent(new Event("acted"));
  });
  return made;
}

/** @param {string} label @param {number} done @param {number} total @param {string} [text] in place of the two numbers */
export const progressBar = (label, done, total, text = `${done} / ${total}`) =>
  element("div", {}, note(label), element("div", "progress", element("progress", { ariaLabel: label, max: total || 1, value: done }), text));
