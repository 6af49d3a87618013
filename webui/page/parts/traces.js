import { axis, colour } from "./chart.js";

/**
 * Draws each channel in a lane of its own, about its mean. All share one scale,
 * so that a weak channel looks weak.
 * @param {import("./chart.js").Chart} chart
 * @param {import("../types.js").Traces} traces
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
