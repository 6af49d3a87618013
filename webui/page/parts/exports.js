import { path } from "../api.js";
import { card, element, linkButton } from "../dom.js";
import { language, phrases } from "../language.js";

/** @import { Result } from "../types.js" */

const say = phrases({
  title: ["Export", "書き出し"],
  all: ["Export all surveys", "すべての測定を書き出し"],
  report: ["Printable report", "印刷用レポート"],
  zip: ["Raw folder (zip)", "生データ (zip)"],
  dispersion: ["Dispersion (Geopsy)", "分散曲線 (Geopsy)"],
});

/** @param {string} href @param {string} text */
export const download = (href, text) => Object.assign(linkButton(href, text), { download: "" });

/** @param {string} folder @param {Result} [result] without one, only the raw folder is offered */
export function surveyExports(folder, result) {
  const at = (/** @type {string[]} */ ...parts) => path("surveys", folder, ...parts);
  const analysed = result && !result.calibration;
  const curves = analysed ? result.hv.filter(({ curve }) => curve.length > 0) : [];
  const links = [
    analysed && Object.assign(linkButton(`${at("report")}?language=${language}`, say("report")), { target: "_blank" }),
    download(at("zip"), say("zip")),
    analysed && result.array.dispersion.length > 0 && download(at("dispersion"), say("dispersion")),
    ...curves.map(({ station }) => download(at("hv", station), `${station} .hv (Geopsy)`)),
  ];
  return card(say("title"), element("div", "buttons", ...links));
}

export const listExports = () =>
  card(say("all"), element("div", "buttons", download(path("export", "csv"), "CSV"), download(path("export", "geojson"), "GeoJSON")));
