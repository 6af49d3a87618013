import { element } from "../dom.js";
import { phrases } from "../language.js";

const say = phrases({ frequency: ["Frequency (Hz)", "周波数 (Hz)"] });

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** @param {number} index @returns {string} */
export const colour = (index) => palette[index % palette.length];

/** A plot that fills its width. It is rebuilt only when its series change. */
export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  #labels = "";
  #observer = new ResizeObserver(() => {
    const width = this.node.clientWidth;
    if (width > 0 && width !== this.#plot?.width) this.#plot?.setSize({ width, height: this.#plot.height });
  });

  /** @param {string} id @param {string} label for those who cannot see it */
  constructor(id, label) {
    this.node = element("div", { id, className: "chart", role: "img", ariaLabel: label });
    this.#observer.observe(this.node);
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
    this.#plot = new uPlot({ width: this.node.clientWidth || 300, cursor: { show: false }, legend: { show: false }, ...options }, data, this.node);
  }

  close() {
    this.#observer.disconnect();
    this.#plot?.destroy();
  }
}

/** @type {uPlot.Axis} */
export const axis = { font: "14px system-ui, sans-serif", labelFont: "14px system-ui, sans-serif", grid: { stroke: "#ddd", width: 1 } };

/** @type {uPlot.Range.Function} */
export const fromZero = (_plot, _low, high) => [0, 1.1 * (high ?? 1)];

/**
 * Options for curves over frequency.
 * @param {uPlot.Series[]} series
 * @param {uPlot.Scale.Range} range of the vertical axis
 * @param {"log" | "linear"} scale of the frequency axis
 * @returns {Omit<uPlot.Options, "width">}
 */
export function overFrequency(series, range, scale = "log") {
  /** @type {uPlot.Axis} */
  const logarithmic = {
    splits: (_plot, _axis, low, high) => [0.2, 0.5, 1, 2, 5, 10, 20, 40].filter((f) => f >= low && f <= high),
    filter: (_, splits) => splits,
    values: (_, splits) => splits.map(String),
  };
  return {
    height: 250,
    scales: { x: scale === "log" ? { time: false, distr: 3, range: (_, low, high) => [(low ?? 1) / 1.05, (high ?? 20) * 1.05] } : { time: false }, y: { range } },
    axes: [{ ...axis, label: say("frequency"), size: 30, labelSize: 22, ...(scale === "log" && logarithmic) }, { ...axis, size: 46 }],
    series: [{}, ...series.map((one) => ({ width: 2.5, points: { show: false }, ...one }))],
  };
}

/** @typedef {[text: string, colour: string, kind?: "dashed" | "band" | "dot"]} Key */

/** @param {Key[]} keys */
export function legend(keys) {
  const items = keys.map(([text, color, kind]) => {
    const sample = element("span", `key ${kind ?? ""}`);
    sample.style.color = color;
    return element("li", {}, sample, text);
  });
  return element("ul", "legend", ...items);
}
