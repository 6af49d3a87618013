import { Chart, colour, overFrequency } from "./chart.js";

/** @import { ArrayResult, HVResult, Result } from "./api.js" */

const coherenceChart = new Chart("coherence");
const dispersionChart = new Chart("dispersion");
const hvChart = new Chart("hv");

/** @param {Result} result */
export function showPlots({ array, hv }) {
  showCoherence(array.coherence);
  showDispersion(array);
  showHV(hv.filter(({ curve }) => curve.length > 0));
}

/** @type {uPlot.Range.Function} */
const fromZero = (_plot, _low, high) => [0, 1.1 * (high ?? 1)];

/** @param {ArrayResult["coherence"]} coherence */
function showCoherence({ frequency, pairs }) {
  const series = pairs.map(({ stations, distance }, i) => ({ label: `${stations.join("–")} ${distance.toFixed(1)} m`, stroke: colour(i) }));
  coherenceChart.draw(overFrequency(series, [-1, 1]), [frequency, ...pairs.map(({ real }) => real)]);
}

/** @param {ArrayResult} array */
function showDispersion({ dispersion }) {
  const options = overFrequency(
    [
      { label: "trusted curve", stroke: colour(0) },
      { label: "wavelength 40 m", stroke: "#444", dash: [6, 4], auto: false },
      { label: "95 % high", stroke: colour(5), width: 1 },
      { label: "95 % low", stroke: colour(5), width: 1 },
    ],
    fromZero,
  );
  dispersionChart.draw({ ...options, bands: [{ series: [3, 4], fill: "#0072b226" }] }, [
    dispersion.map(({ frequency }) => frequency),
    dispersion.map(({ velocity }) => velocity),
    dispersion.map(({ frequency }) => 40 * frequency),
    dispersion.map(({ high }) => high),
    dispersion.map(({ low }) => low),
  ]);
}

/** @param {HVResult[]} results */
function showHV(results) {
  const series = results.map(({ station }, i) => ({ label: station, stroke: colour(i) }));
  hvChart.draw(overFrequency(series, fromZero), [
    results[0]?.curve.map(({ frequency }) => frequency) ?? [],
    ...results.map(({ curve }) => curve.map(({ ratio }) => ratio)),
  ]);
}
