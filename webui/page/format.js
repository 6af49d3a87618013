import { language, phrases } from "./language.js";

/** @import { Estimate, Location, Site } from "./types.js" */

const say = phrases({
  unnamed: ["Unnamed site", "名称未設定の地点"],
  huddle: ["Huddle calibration", "ハドルテスト（校正）"],
  range: ["{low} to {high}", "{low}〜{high}"],
  or: [" or ", " または "],
});

/** @param {number} value */
export const velocity = (value) => `${value.toFixed(0)} m/s`;

/** @param {number} value */
export const hertz = (value) => `${value.toPrecision(3)} Hz`;

/** A length or angle, without needless zeros. @param {number} value */
export const short = (value) => String(Number(value.toFixed(2)));

/** @param {Estimate} estimate */
export const interval = ({ low, high }) => say("range", { low: low.toFixed(0), high: high.toFixed(0) });

/** @param {string[]} classes */
export const either = (classes) => classes.join(say("or"));

/** Minutes and seconds. @param {number} seconds */
export const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

const twoDigits = (/** @type {number} */ n) => String(n).padStart(2, "0");

/** Local time, with the year first so that it can be searched for. @param {string} stamp */
export function date(stamp) {
  const t = new Date(stamp);
  const day = [t.getFullYear(), twoDigits(t.getMonth() + 1), twoDigits(t.getDate())].join(language === "ja" ? "/" : "-");
  return `${day} ${twoDigits(t.getHours())}:${twoDigits(t.getMinutes())}`;
}

/** @param {Location} location */
export const coordinates = ({ latitude, longitude }) => `${latitude.toFixed(6)}, ${longitude.toFixed(6)}`;

/** @param {{site: Site, huddle?: boolean}} survey */
export const siteName = ({ site, huddle }) => site.name.trim() || say(huddle ? "huddle" : "unnamed");
