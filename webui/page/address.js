// A view's address is the part of the URL after the #, as in #/survey/FOLDER.

/** @param {...(string | number)} parts a route's name, then its parameters */
export const address = (...parts) => `#/${parts.map(encodeURIComponent).join("/")}`;

/** Goes to another view, and leaves this one out of the history. @param {...(string | number)} parts */
export const redirect = (...parts) => location.replace(address(...parts));

/** @param {string} hash @returns {string[]} the route's name and parameters */
export function parseAddress(hash) {
  try {
    if (hash.startsWith("#/")) return hash.slice(2).split("/").map(decodeURIComponent);
    return hash.length > 1 ? ["survey", decodeURIComponent(hash.slice(1))] : [];
  } catch {
    return []; // a broken escape
  }
}
