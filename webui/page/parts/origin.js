// Which set-up a merged result takes a plot or a figure from.
import { phrases } from "../language.js";

/** @import { Result } from "../types.js" */

const say = phrases({ of: ["{title}, set-up {n}", "{title}（配置 {n}）"] });

/**
 * Adds the set-up to a title, if the result has several. One that gives no number took it from its last.
 * @param {string} title
 * @param {Result} result
 * @param {number | undefined} number
 */
export const ofSetup = (title, { setups }, number) => (setups ? say("of", { title, n: number ?? setups.length }) : title);
