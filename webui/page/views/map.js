// Surveys on a map without tiles. This file and Leaflet are fetched only when it is opened.
import { address } from "../address.js";
import { element, fill, note } from "../dom.js";
import { siteName, velocity } from "../format.js";
import { phrases } from "../language.js";
import { allSurveys, forgetSurveys, matching, searchBox } from "../parts/catalogue.js";
import { legend } from "../parts/chart.js";
import { drawGraticule, label } from "../parts/graticule.js";
import { about, curveAloneNote, gradeBadge, intervalText } from "../parts/headline.js";
import { noShade, shadeOf, shades } from "../parts/shades.js";

/** @import { Location, Summary, View } from "../types.js" @import { Key } from "../parts/chart.js" */

const say = phrases({
  title: ["Map of Vs30", "Vs30 の地図"],
  count: ["{n} on the map, {unplaced} without a position", "地図上に {n} 件、位置未入力 {unplaced} 件"],
  none: ["no result", "結果なし"],
  doubtful: ["In m/s. A hollow ring is doubtful.", "単位は m/s。中抜きの円は要注意の結果です。"],
  here: ["The unit", "現在地"],
  in: ["Zoom in", "拡大"],
  out: ["Zoom out", "縮小"],
});

/** With more in view, names would hide each other. */
const mostLabels = 25;

/** @type {Promise<unknown> | undefined} */
let loading;

function loadLeaflet() {
  const files = [element("link", { rel: "stylesheet", href: "vendor/leaflet.css" }), element("script", { src: "vendor/leaflet.js" })];
  const loaded = files.map((file) => new Promise((onload, fail) => Object.assign(file, { onload, onerror: () => fail(new Error("Leaflet did not load.")) })));
  document.head.prepend(...files); // first, so that the page's own styles win
  return Promise.all(loaded).catch((error) => {
    loading = undefined;
    throw error;
  });
}

/** @param {Location} location */
const pointOf = ({ latitude, longitude }) => L.latLng(latitude, longitude);

/** @param {Summary} survey */
function popup(survey) {
  const { vs30, grade, folder } = survey;
  const figures = element("p", {}, vs30 && element("strong", {}, `Vs30 ${velocity(vs30.value)} `), gradeBadge(grade));
  return element("div", {}, element("a", { href: address("survey", folder) }, siteName(survey)), figures, vs30 && note(intervalText(vs30)), curveAloneNote(survey), note(about(survey)));
}

/** @typedef {{survey: Summary, point: L.LatLng}} Place */

/** @param {Place} place @param {number} radius in pixels */
function marker({ survey, point }, radius) {
  const shade = shadeOf(survey.vs30);
  const style = survey.grade === "doubtful" ? { color: shade, weight: radius / 2, fillColor: "#fff" } : { color: "#000", weight: radius > 5 ? 1.5 : 0.2, fillColor: shade };
  return L.circleMarker(point, { radius, fillOpacity: 1, ...style }).bindPopup(() => popup(survey), { closeButton: false });
}

/** @param {HTMLElement} node */
function newMap(node) {
  const map = L.map(node, { renderer: L.canvas({ tolerance: 8 }), attributionControl: false, zoomControl: false, zoomAnimation: false, fadeAnimation: false, zoomSnap: 0.5, minZoom: 1, maxZoom: 20 });
  L.control.zoom({ position: "bottomright", zoomInTitle: say("in"), zoomOutTitle: say("out") }).addTo(map);
  L.control.scale({ imperial: false, position: "topright" }).addTo(map);
  const [grid, markers, names, unit] = [0, 1, 2, 3].map(() => L.layerGroup().addTo(map));
  /** @type {Place[]} */
  let places = [];
  map.on("moveend", () => {
    drawGraticule(map, grid);
    names.clearLayers();
    const bounds = map.getBounds();
    const inView = places.filter(({ point }) => bounds.contains(point));
    if (inView.length > mostLabels) return;
    for (const { survey, point } of inView) label(point, `${survey.vs30?.value.toFixed(0) ?? "—"} ${siteName(survey)}`, "name").addTo(names);
  });
  map.setView([20, 0], 1);
  return {
    /** @param {Place[]} next @param {boolean} fit whether to bring them all into view */
    show(next, fit) {
      places = next;
      markers.clearLayers();
      if (fit && places.length > 0) map.fitBounds(L.latLngBounds(places.map(({ point }) => point)), { padding: [60, 60], maxZoom: 17, animate: false });
      // The oldest first, so that a repeated survey lies over the one it replaces.
      for (const place of [...places].reverse()) marker(place, places.length > 500 ? 5 : 11).addTo(markers);
      map.fire("moveend");
    },
    /** @param {Location | null} location */
    showUnit(location) {
      unit.clearLayers();
      if (location) label(pointOf(location), say("here"), "here").addTo(unit);
    },
    close: () => map.remove(),
  };
}

function shadeLegend() {
  const keys = shades.map(([from, shade], i) => {
    const to = shades[i + 1]?.[0];
    return /** @type {Key} */ ([to ? (from ? `${from}–${to}` : `< ${to}`) : `≥ ${from}`, shade, "dot"]);
  });
  return legend([...keys, [say("none"), noShade, "dot"]]);
}

/** @returns {Promise<View>} */
export async function openMap() {
  await (loading ??= loadLeaflet());
  const [canvas, count] = [element("div", { id: "map", role: "group", ariaLabel: say("title") }), element("p", { id: "count", className: "note", role: "status" })];
  /** @type {ReturnType<typeof newMap> | undefined} */
  let map;
  /** @type {Summary[] | undefined} */
  let surveys;

  /** @param {boolean} fit */
  function draw(fit) {
    const found = matching(surveys ?? []).filter(({ huddle }) => !huddle);
    const places = found.flatMap((survey) => (survey.site.location ? [{ survey, point: pointOf(survey.site.location) }] : []));
    map?.show(places, fit);
    fill(count, say("count", { n: places.length, unplaced: found.length - places.length }));
  }

  forgetSurveys();
  return {
    title: say("title"),
    node: element("div", {}, element("h1", {}, say("title")), searchBox(() => draw(true)), count, canvas, shadeLegend(), note(say("doubtful"))),
    async update(status) {
      map ??= newMap(canvas); // it must be on the page to know its size
      map.showUnit(status.location);
      const [before, latest] = [surveys, await allSurveys(status)];
      surveys = latest;
      if (latest !== before) draw(!before);
    },
    close: () => map?.close(),
  };
}
