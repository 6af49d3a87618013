import { byId } from "./dom.js";

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** @param {number} index @returns {string} */
export const colour = (index) => palette[index % palette.length];

/** A plot that fills its container's width. It is rebuilt only when its series change. */
export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  #labels = "";
  #container;

  /** @param {string} id */
  constructor(id) {
    this.#container = byId(id);
    new ResizeObserver(() => {
      const width = this.#container.clientWidth;
      if (width > 0) this.#plot?.setSize({ width, height: this.#plot.height });
    }).observe(this.#container);
  }

  /** @param {Omit<uPlot.Options, "width">} options @param {uPlot.AlignedData} data */
  draw(options, data) {
    const labels = JSON.stringify(options.series.map((series) => series.label));
    if (this.#plot && labels === this.#labels) {
      this.#plot.setData(data);
      return;
    }
    this.#plot?.destroy();
    this.#labels = labels;
    this.#plot = new uPlot({ width: this.#container.clientWidth, cursor: { show: false }, ...options }, data, this.#container);
  }
}

/**
 * Options for curves over a logarithmic frequency axis.
 * @param {uPlot.Series[]} series
 * @param {uPlot.Scale.Range} range of the vertical axis
 * @returns {Omit<uPlot.Options, "width">}
 */
export function overFrequency(series, range) {
  const sparse = [0.2, 0.5, 1, 2, 5, 10, 20, 40];
  const dense = [0.5, 0.7, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40];
  return {
    height: 260,
    legend: { live: false, show: series.length <= 9 },
    scales: { x: { time: false, distr: 3, range: (_, low, high) => [(low ?? 1) / 1.05, (high ?? 20) * 1.05] }, y: { range } },
    axes: [
      {
        label: "Frequency (Hz)",
        size: 30,
        splits: (_plot, _axis, low, high) => (high > 12 * low ? sparse : dense).filter((f) => f >= low && f <= high),
        filter: (_, splits) => splits,
        values: (_, splits) => splits.map(String),
      },
      { size: 48 },
    ],
    series: [{}, ...series.map((one) => ({ width: 2, points: { show: false }, ...one }))],
  };
}
