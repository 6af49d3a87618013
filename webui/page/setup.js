import { byId, input, setText } from "./dom.js";

/** @import { Plan, Source } from "./api.js" */

/** Fits the form to the unit's source. @param {Source} source */
export function prepareSetup({ kind, simulated, sensors, layout, duration }) {
  setText("source", [...(simulated ? ["Simulated ground"] : []), ...(kind === "replay" ? ["Replay of files"] : [])].join(" · "));
  // Recorded sensors stood where they stood.
  const movable = sensors.length === 3 && !(kind === "replay" && layout);
  byId("legs").hidden = !movable;
  if (duration) input("duration").value = String(Math.ceil(duration));
  if (!movable) return;
  setText("corner", `${sensors[0].name} stands at the corner, ${sensors[1].name} at the end of leg A, and ${sensors[2].name} of leg B.`);
  if (layout) {
    const [a, b] = layout.slice(1).map(({ x, y }) => ({ x: x - layout[0].x, y: y - layout[0].y }));
    const angle = (Math.atan2(Math.abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y) * 180) / Math.PI;
    for (const [id, value] of Object.entries({ "leg-a": Math.hypot(a.x, a.y), "leg-b": Math.hypot(b.x, b.y), angle })) {
      input(id).value = String(Number(value.toFixed(2)));
    }
  }
}

/** @returns {Plan} */
export function readPlan() {
  const legs = { a: input("leg-a").valueAsNumber, b: input("leg-b").valueAsNumber, angle: input("angle").valueAsNumber };
  return { site: { name: input("site").value }, legs: byId("legs").hidden ? null : legs, duration: input("duration").valueAsNumber };
}
