// H/V of every sensor in one plot, and SESAME's verdict on each.
import { badge, element, facts, fill, note, table } from "../dom.js";
import { hertz } from "../format.js";
import { phrases } from "../language.js";
import { Chart, colour, fromZero, legend, overFrequency } from "./chart.js";
import { ofSetup } from "./origin.js";

/** @import { Criterion, HVResult, Result } from "../types.js" */

const say = phrases({
  title: ["H/V spectral ratio", "H/V スペクトル比"],
  noPeak: ["no peak", "ピークなし"],
  reliable: ["reliable {count}", "信頼性あり {count}"],
  unreliable: ["not reliable {count}", "信頼性不足 {count}"],
  clear: ["clear {count}", "明瞭 {count}"],
  unclear: ["not clear {count}", "不明瞭 {count}"],
  hint: ["Open a sensor for its SESAME criteria.", "センサーを開くと SESAME 基準の内訳を表示します。"],
  meanPeak: ["Peak of the mean curve", "平均曲線のピーク"],
  windowPeaks: ["Mean of the windows' peaks", "各区間のピークの平均"],
  criterion: ["SESAME criterion", "SESAME 基準"],
  value: ["Value", "値"],
  limit: ["Limit", "基準値"],
  met: ["Met", "適合"],
  yes: ["yes", "可"],
  no: ["no", "不可"],
});

/** The criteria that have words in them, by code. The rest are formulae. @type {Record<string, [string, string]>} */
const worded = {
  spread: ["σA < limit from f0/2 to 2 f0", "f0/2〜2 f0 で σA < 基準値"],
  trough_below: ["H/V < A0/2 somewhere from f0/4 to f0", "f0/4〜f0 のどこかで H/V < A0/2"],
  trough_above: ["H/V < A0/2 somewhere from f0 to 4 f0", "f0〜4 f0 のどこかで H/V < A0/2"],
  peak_stability: ["peaks of the ±σ curves within 5 % of f0", "±σ 曲線のピークが f0 の 5 % 以内"],
};

/** @param {string} code @param {string} test */
const testText = (code, test) => (code in worded ? phrases(worded)(code) : test);

/** @param {Criterion[]} criteria */
const score = (criteria) => ({ count: `${criteria.filter(({ pass }) => pass).length}/${criteria.length}` });

/** @param {number} value */
const rounded = (value) => String(Number(value.toPrecision(3)));

/** @param {HVResult} result */
function verdict({ station, peak, sesame, window_peaks: windows }) {
  if (!peak || !sesame) return element("p", "station", element("strong", {}, station), ` ${say("noPeak")}`);
  const { reliable, clear, reliability, clarity } = sesame;
  const summary = element(
    "summary",
    {},
    element("strong", {}, `${station} ${hertz(peak.frequency)} `),
    element(
      "span",
      "verdicts",
      badge(reliable ? "good" : "warn", say(reliable ? "reliable" : "unreliable", score(reliability))),
      badge(clear ? "good" : "warn", say(clear ? "clear" : "unclear", score(clarity))),
    ),
  );
  const rows = [...reliability, ...clarity].map(({ code, test, value, limit, pass }) => [testText(code, test), rounded(value), rounded(limit), badge(pass ? "good" : "bad", say(pass ? "yes" : "no"))]);
  const peaks = facts([
    [say("meanPeak"), `${hertz(peak.frequency)}, H/V ${rounded(peak.amplitude)}`],
    [say("windowPeaks"), windows && `${rounded(windows.mean)} ± ${windows.sd.toFixed(2)} Hz`],
  ]);
  return element("details", "station", summary, peaks, table([say("criterion"), say("value"), say("limit"), say("met")], rows));
}

export function hvPlot() {
  const [chart, below] = [new Chart("hv", say("title")), element("div", { id: "peaks" })];
  const heading = element("h2", {}, say("title"));
  const node = element("section", "card", heading, chart.node, below);
  /** @param {Result} result */
  function show(result) {
    const results = result.hv;
    fill(heading, ofSetup(say("title"), result, result.hv_setup));
    node.hidden = results.every(({ curve }) => curve.length === 0);
    if (node.hidden) return;
    const series = results.flatMap(({ station }, i) => [{ label: station, stroke: colour(i) }, { width: 0 }, { width: 0 }]);
    const bands = results.map((_, i) => /** @type {uPlot.Band} */ ({ series: [3 * i + 2, 3 * i + 3], fill: `${colour(i)}1c` }));
    const columns = /** @type {const} */ (["frequency", "ratio", "high", "low"]);
    const tables = results.map(({ curve }) => /** @type {uPlot.AlignedData} */ (columns.map((key) => curve.map((point) => point[key]))));
    chart.draw({ ...overFrequency(series, fromZero), bands }, uPlot.join(tables));
    fill(below, legend(results.map(({ station }, i) => [station, colour(i)])), ...results.map(verdict), results.some(({ peak }) => peak) && note(say("hint")));
  }
  return { node, show, close: () => chart.close() };
}
