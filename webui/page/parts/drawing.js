import { svg } from "../dom.js";
import { short } from "../format.js";
import { phrases } from "../language.js";
import { colour } from "./chart.js";

/** @import { Position } from "../types.js" */

const say = phrases({ plan: ["Plan of the sensors: {names}", "センサーの配置図: {names}"] });

const [width, height, margin] = [320, 200, 34];

/** @typedef {{x: number, y: number}} Point */

/** @param {Point} p @param {Point} q */
export const distance = (p, q) => Math.hypot(p.x - q.x, p.y - q.y);

/** The angle of an L at its first sensor, in degrees. @param {Point[]} layout */
export function cornerAngle([corner, ...ends]) {
  const [a, b] = ends.map(({ x, y }) => ({ x: x - corner.x, y: y - corner.y }));
  return (Math.atan2(Math.abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y) * 180) / Math.PI;
}

/** Scales places to the drawing, whose y runs down. @param {Position[]} layout */
function fit(layout) {
  const [xs, ys] = [layout.map(({ x }) => x), layout.map(({ y }) => y)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = Math.min((width - 4 * margin) / (right - left || 1e-3), (height - 2 * margin) / (top - bottom || 1e-3));
  return layout.map(({ x, y }) => ({ x: width / 2 + scale * (x - (left + right) / 2), y: height / 2 - scale * (y - (bottom + top) / 2) }));
}

/** The sides of an L, each labelled on its outside. @param {Position[]} layout @param {Point[]} points */
function sides(layout, points) {
  return /** @type {const} */ ([[0, 1, 2, "A "], [0, 2, 1, "B "], [1, 2, 0, ""]]).flatMap(([i, j, k, name]) => {
    const [p, q, opposite] = [points[i], points[j], points[k]];
    const middle = { x: (p.x + q.x) / 2, y: (p.y + q.y) / 2 };
    const normal = { x: (p.y - q.y) / (distance(p, q) || 1), y: (q.x - p.x) / (distance(p, q) || 1) };
    const outward = normal.x * (middle.x - opposite.x) + normal.y * (middle.y - opposite.y) > 0 ? 1 : -1;
    const at = { x: middle.x + 38 * outward * normal.x, y: middle.y + 18 * outward * normal.y + 5 };
    return [
      svg("path", { d: `M${p.x} ${p.y}L${q.x} ${q.y}`, class: name ? "ink" : "tape" }),
      svg("text", { ...at, class: name ? "strong" : "" }, `${name}${short(distance(layout[i], layout[j]))} m`),
    ];
  });
}

/** Draws the sensors to scale, and three of them as an L. @param {Position[]} layout */
export function drawLayout(layout) {
  const points = fit(layout);
  const lines = layout.length === 3 ? [...sides(layout, points), svg("text", { x: points[0].x - 34, y: points[0].y + 5 }, `${cornerAngle(layout).toFixed(0)}°`)] : [];
  const sensors = points.flatMap(({ x, y }, i) => [
    svg("circle", { cx: x, cy: y, r: 10, fill: colour(i), class: "sensor" }),
    svg("text", { x, y: y > height / 2 ? y + 27 : y - 16, class: "strong" }, layout[i].name),
  ]);
  const label = say("plan", { names: layout.map(({ name }) => name).join(", ") });
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, class: "drawing", role: "img", "aria-label": label }, ...lines, ...sensors);
}
