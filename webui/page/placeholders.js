// Numbers and quoted text as Go writes them, so that the page words a finding as the report does.

/** @param {number} x @param {string} format that of a placeholder: none, "g", or such as ".1f" and ".4g" @returns {string} */
export function formatNumber(x, format) {
  if (x < 0) return `-${formatNumber(-x, format)}`;
  if (format === "") return withoutExponent(x >= 100 ? Math.round(x) : significant(x, 3));
  if (format === "g") return general(x, 6);
  const precision = Number(format[1]);
  if (format[2] === "f") return fixed(x, precision);
  const digits = Math.max(1, precision);
  return general(significant(x, digits), digits);
}

// Go rounds an exact half to the even digit, and JavaScript upwards. With so
// many further digits, an exact half can be told from a number that is near one.
const furtherDigits = 31;
const halfAfterEvenDigit = /[02468]\.?50{30}(e|$)/;

/** Moves a number down a hair if Go would round it down. @param {number} x @param {string} inFull it with the further digits */
const towardsEven = (x, inFull) => (halfAfterEvenDigit.test(inFull) ? x * (1 - Number.EPSILON) : x);

/** @param {number} x @param {number} digits */
const significant = (x, digits) => Number(towardsEven(x, x.toExponential(digits - 1 + furtherDigits)).toExponential(digits - 1));

/** @param {number} x @param {number} decimals */
function fixed(x, decimals) {
  if (x >= 1e21) return `${BigInt(x)}${(0).toFixed(decimals).slice(1)}`; // toFixed would give an exponent
  return towardsEven(x, x.toFixed(decimals + furtherDigits)).toFixed(decimals);
}

/** The fewest digits that give the number, and the power of ten of the first. @param {number} x */
function decimal(x) {
  const [mantissa, exponent] = x.toExponential().split("e");
  return { mantissa, exponent: Number(exponent) };
}

/** @param {number} x */
function withoutExponent(x) {
  const { mantissa, exponent } = decimal(x);
  const digits = mantissa.replace(".", "");
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  return digits.length > exponent + 1 ? String(x) : digits.padEnd(exponent + 1, "0");
}

/** Go's %g. @param {number} x @param {number} limit the least power of ten that is written as an exponent */
function general(x, limit) {
  const { mantissa, exponent } = decimal(x);
  if (exponent >= -4 && exponent < limit) return withoutExponent(x);
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** @type {Record<string, string | undefined>} */
const escapes = { '"': '\\"', "\\": "\\\\", "\x07": "\\a", "\b": "\\b", "\f": "\\f", "\n": "\\n", "\r": "\\r", "\t": "\\t", "\v": "\\v" };

/** @param {string} character */
function byCodePoint(character) {
  const point = character.codePointAt(0) ?? 0;
  const hex = point.toString(16);
  if (point < 0x80) return `\\x${hex.padStart(2, "0")}`;
  return point < 0x10000 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}

/** Go's strconv.Quote, which shows what cannot be printed. @param {string} text */
export const quote = (text) => `"${text.replace(/["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, (character) => escapes[character] ?? byCodePoint(character))}"`;
