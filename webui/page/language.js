// Each file keeps its own phrases, with the English and the Japanese side by side.

/** @param {string} key @returns {string | null} */
function recall(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null; // storage may be forbidden
  }
}

/** @type {"en" | "ja"} */
export let language = (recall("language") ?? navigator.language).startsWith("ja") ? "ja" : "en";

export function switchLanguage() {
  language = language === "en" ? "ja" : "en";
  try {
    localStorage.setItem("language", language);
  } catch {
    // The choice then lasts until the page is reloaded.
  }
}

/** Puts values in place of {names}. @param {string} template @param {Record<string, string | number>} values */
export const substitute = (template, values) => template.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));

/**
 * Returns a function that looks a phrase up in the current language. A key that is
 * not in the table, such as a state from a later program, stands for itself.
 * @template {string} Key
 * @param {Record<Key, [english: string, japanese: string]>} table
 * @returns {(key: Key, values?: Record<string, string | number>) => string}
 */
export const phrases = (table) => (key, values = {}) => substitute(table[key]?.[language === "en" ? 0 : 1] ?? key, values);
