// Lines of latitude and longitude, which give a map without tiles its bearings.
import { element } from "../dom.js";

/** Text on the map. Leaflet would read a string as HTML, so it gets an element. @param {L.LatLng} point @param {string} text @param {string} kind */
export const label = (point, text, kind) =>
  L.marker(point, { icon: L.divIcon({ html: element("span", {}, text), className: `map-label ${kind}`, iconSize: [0, 0] }), interactive: false, keyboard: false });

/** Two to five round values between two, each with its text. @param {number} low @param {number} high @returns {[number, string][]} */
function roundValues(low, high) {
  const rough = (high - low) / 5;
  if (!(rough > 0)) return [];
  const power = Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((n) => n * 10 ** power).filter((s) => s >= rough)[0];
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => [(first + i) * step, `${((first + i) * step).toFixed(Math.max(0, -power))}°`]);
}

/** @param {L.Map} map @param {L.LayerGroup} layer which it replaces the content of */
export function drawGraticule(map, layer) {
  const bounds = map.getBounds();
  const [south, north, west, east] = [bounds.getSouth(), bounds.getNorth(), bounds.getWest(), bounds.getEast()];
  /** @param {L.LatLng} from @param {L.LatLng} to @param {string} text @param {string} kind */
  const line = (from, to, text, kind) => {
    L.polyline([from, to], { color: "#c3ccd2", weight: 1, interactive: false }).addTo(layer).bringToBack();
    label(from, text, kind).addTo(layer);
  };
  layer.clearLayers();
  for (const [latitude, text] of roundValues(south, north)) line(L.latLng(latitude, west), L.latLng(latitude, east), text, "degrees");
  for (const [longitude, text] of roundValues(west, east)) line(L.latLng(south, longitude), L.latLng(north, longitude), text, "degrees");
}
