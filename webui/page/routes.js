// Every view, by the first part of its address.
import { openCorrection } from "./views/correct.js";
import { openEarthquake } from "./views/earthquake.js";
import { openHuddle } from "./views/huddle.js";
import { openList } from "./views/list.js";
import { openLive } from "./views/live.js";
import { openMonitor } from "./views/monitor.js";
import { openResult } from "./views/result.js";
import { openFurtherSetup, openSetup } from "./views/setup.js";
import { openUnit } from "./views/unit.js";

/** @type {Map<string, import("./types.js").Route>} */
export const routes = new Map([
  ["new", { tab: "new", idle: true, open: openSetup }],
  ["extend", { tab: "new", idle: true, open: openFurtherSetup }],
  ["live", { tab: "new", open: openLive }],
  ["calibrate", { tab: "calibrate", idle: true, open: openHuddle }],
  ["surveys", { tab: "surveys", open: openList }],
  ["survey", { tab: "surveys", open: openResult }],
  ["correct", { tab: "surveys", open: openCorrection }],
  ["import", { tab: "surveys", open: async () => (await import("./views/import.js")).openImport() }],
  ["monitor", { tab: "monitor", open: openMonitor }],
  ["earthquake", { tab: "surveys", open: openEarthquake }],
  ["unit", { tab: "unit", open: openUnit }],
  ["map", { tab: "map", open: async () => (await import("./views/map.js")).openMap() }],
]);
