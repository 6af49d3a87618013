// Vs against depth, which runs downwards as in a borehole log.
import { svg } from "../dom.js";
import { phrases } from "../language.js";

const say = phrases({ depth: ["Depth (m)", "深さ (m)"] });

const [left, right, top, foot] = [50, 304, 40, 290];

/** Round values from 0 up to a limit. @param {number} limit */
function ticks(limit) {
  const power = 10 ** Math.floor(Math.log10(limit / 5));
  const step = power * ([1, 2, 5].find((factor) => limit / (factor * power) <= 5.5) ?? 10);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => Number((i * step).toPrecision(6)));
}

/** @typedef {[vs: number, depth: number][]} Line */

/** Layers from the surface to a depth. A last one without a thickness goes on. @param {{vs: number, thickness: number}[]} layers @param {number} bottom @returns {Line} */
export function staircase(layers, bottom) {
  let depth = 0;
  return layers.flatMap(({ vs, thickness }) => {
    const from = depth;
    depth = thickness > 0 ? Math.min(bottom, depth + thickness) : bottom;
    return from < bottom ? /** @type {Line} */ ([[vs, from], [vs, depth]]) : [];
  });
}

/**
 * @param {string} label for those who cannot see it
 * @param {number} bottom the depth at which it ends
 * @param {{line: Line, colour: string, kind?: "dashed" | "band"}[]} shapes of which a band is a closed outline
 * @param {number} [reach] the depth below which it is veiled
 */
export function depthPlot(label, bottom, shapes, reach = bottom) {
  const fastest = 1.08 * Math.max(...shapes.flatMap(({ line }) => line.map(([vs]) => vs)));
  const x = (/** @type {number} */ vs) => left + ((right - left) * vs) / fastest;
  const y = (/** @type {number} */ depth) => top + ((foot - top) * depth) / bottom;
  const grid = [
    ...ticks(fastest).flatMap((vs) => [svg("path", { d: `M${x(vs)} ${top}V${foot}`, class: "grid" }), svg("text", { x: x(vs), y: top - 6 }, String(vs))]),
    ...ticks(bottom).flatMap((depth) => [svg("path", { d: `M${left} ${y(depth)}H${right}`, class: "grid" }), svg("text", { x: left - 17, y: y(depth) + 5 }, String(depth))]),
  ];
  const drawn = shapes.map(({ line, colour, kind }) => {
    const points = line.map(([vs, depth]) => `${x(vs).toFixed(1)},${y(depth).toFixed(1)}`).join(" ");
    if (kind === "band") return svg("polygon", { points, fill: colour, opacity: 0.25 });
    return svg("polyline", { points, fill: "none", stroke: colour, "stroke-width": kind ? 1.5 : 3, "stroke-dasharray": kind ? "6 5" : "none" });
  });
  const veil = reach < bottom && svg("rect", { x: left, y: y(reach), width: right - left, height: foot - y(reach), class: "veil" });
  const titles = [svg("text", { x: (left + right) / 2, y: 14 }, "Vs (m/s)"), svg("text", { transform: `translate(13 ${(top + foot) / 2}) rotate(-90)` }, say("depth"))];
  return svg("svg", { viewBox: `0 0 320 ${foot + 8}`, class: "drawing", role: "img", "aria-label": label }, ...grid, ...drawn, veil, ...titles);
}
