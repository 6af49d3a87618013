import { api } from "../api.js";
import { axis, colour } from "./chart.js";

/** @import { Traces } from "../types.js" */

const shownSeconds = 10;

/** Returns a function that gives the latest seconds of a set-up, and asks the unit only for what is new. */
export function traceFeed() {
  /** @type {{setup: number, traces: Traces} | undefined} */
  let held;
  return async (/** @type {number} */ setup) => {
    const old = held?.setup === setup ? held.traces : undefined;
    const end = old ? Math.round(old.start * old.rate) + old.channels[0].samples.length : 0;
    const fresh = await api.traces(old ? end / old.rate : 0);
    const traces = old && fresh && Math.round(fresh.start * fresh.rate) === end ? join(old, fresh, end) : fresh;
    held = traces ? { setup, traces } : undefined;
    return traces;
  };
}

/** @param {Traces} old @param {Traces} fresh @param {number} seam the index at which fresh begins @returns {Traces} */
function join(old, { rate, channels }, seam) {
  const joined = channels.map((channel, i) => ({ ...channel, samples: old.channels[i].samples.concat(channel.samples).slice(-Math.ceil(shownSeconds * rate)) }));
  return { rate, start: (seam + channels[0].samples.length - joined[0].samples.length) / rate, channels: joined };
}

/**
 * Draws each channel in a lane of its own, about its mean. All share one scale,
 * so that a weak channel looks weak.
 * @param {import("./chart.js").Chart} chart
 * @param {Traces} traces
 */
export function showTraces(chart, { rate, start, channels }) {
  const centred = channels.map(({ samples }) => {
    const present = samples.filter((v) => v !== null);
    const mean = present.reduce((sum, v) => sum + v, 0) / present.length;
    return samples.map((v) => (v === null ? null : v - mean));
  });
  const peaks = centred.map((samples) => Math.max(0, ...samples.map((v) => Math.abs(v ?? 0)))).sort((a, b) => a - b);
  const lane = 2.4 * peaks[Math.floor(peaks.length / 2)] || 1;
  const lanes = centred.map((samples, i) => samples.map((v) => (v === null ? null : Math.min(Math.max(v / lane, -0.5), 0.5) - i)));
  const labels = channels.map(({ sensor, component }) => `${sensor} ${component}`);
  const sensors = [...new Set(channels.map(({ sensor }) => sensor))];
  chart.draw(
    {
      height: 50 + 26 * channels.length,
      scales: { x: { time: false }, y: { range: [0.5 - channels.length, 0.5] } },
      axes: [
        { ...axis, size: 30, values: (_, splits) => splits.map((t) => `${t} s`) },
        { ...axis, size: 30 + 8 * Math.max(...labels.map(({ length }) => length)), grid: { show: false }, splits: labels.map((_, i) => -i), values: labels },
      ],
      series: [{}, ...channels.map(({ sensor }, i) => ({ label: labels[i], stroke: colour(sensors.indexOf(sensor)) }))],
    },
    [centred[0].map((_, i) => start + i / rate), ...lanes],
  );
}
