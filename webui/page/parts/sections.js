// The analyses that give a section of the result. They are shown from their data alone.
import { card, element, facts, note } from "../dom.js";
import { language, phrases } from "../language.js";
import { Chart, colour, legend, overFrequency } from "./chart.js";
import { gradeBadge } from "./headline.js";

/** @import { Label, Section, SectionPlot } from "../types.js" */

const say = phrases({ grade: ["Grade", "判定"], setup: ["From set-up {n}", "配置 {n} の結果"] });

/** @param {Label} label */
const text = (label) => (language === "ja" ? label.ja : label.en);

/** Leaves a twentieth of the span free above and below the curves. @type {uPlot.Range.Function} */
function withMargin(_plot, low, high) {
  const margin = ((high ?? 1) - (low ?? 0)) / 20 || 1;
  return [(low ?? 0) - margin, (high ?? 1) + margin];
}

/** @param {string} name the section's @param {SectionPlot} plot */
function plotOf(name, { key, label, frequency, curves }) {
  const chart = new Chart(`${name}-${key}`, text(label));
  const keys = legend(curves.map((curve, i) => [curve.name, colour(i)]));
  const series = curves.map((curve, i) => ({ label: curve.name, stroke: colour(i) }));
  const draw = () => chart.draw(overFrequency(series, withMargin), [frequency, ...curves.map(({ values }) => values)]);
  return { node: element("div", {}, note(text(label)), chart.node, keys), draw, close: () => chart.close() };
}

export function sectionCards() {
  /** @type {ReturnType<typeof plotOf>[]} */
  let plots = [];

  function close() {
    for (const plot of plots) plot.close();
    plots = [];
  }

  /** @param {Section} section */
  function cardOf(section) {
    const own = section.plots.map((plot) => plotOf(section.name, plot));
    plots.push(...own);
    const numbers = section.facts.map(({ label, value, unit }) => /** @type {[string, string]} */ ([text(label), `${Number(value.toPrecision(4))} ${unit ?? ""}`.trim()]));
    const origin = section.setup ? note(say("setup", { n: section.setup })) : undefined;
    const node = card(text(section.title), origin, facts([[say("grade"), gradeBadge(section.grade)], ...numbers]), ...own.map((plot) => plot.node));
    node.id = `section-${section.name}`;
    return node;
  }

  /** Replaces the cards. Call draw once they are on the page. @param {Section[]} [sections] */
  function nodes(sections = []) {
    close();
    return sections.map(cardOf);
  }

  return { nodes, draw: () => plots.forEach((plot) => plot.draw()), close };
}
