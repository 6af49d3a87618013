import { byId, element, setText } from "./dom.js";
import { showPlots } from "./plots.js";

/** @import { Estimate, HVResult, Result, Summary, Survey } from "./api.js" */

/** @param {Survey} survey @returns {string} */
const siteName = (survey) => survey.site.name || "Unnamed site";

/** @param {Survey} survey @returns {string} */
const about = (survey) => [new Date(survey.created).toLocaleString(), survey.state, ...(survey.simulated ? ["simulated"] : [])].join(" · ");

/** @param {number} value @returns {string} */
const velocity = (value) => `${value.toFixed(0)} m/s`;

/** @param {string} id @param {Estimate | null} estimate */
function showEstimate(id, estimate) {
  setText(id, estimate ? velocity(estimate.value) : "none");
  setText(`${id}-interval`, estimate ? `95 %: ${estimate.low.toFixed(0)} to ${estimate.high.toFixed(0)}` : "");
}

/** @param {HVResult} result @returns {string} */
function describePeak({ station, peak, sesame }) {
  if (!peak) return `${station}: no peak.`;
  const verdict = `${sesame?.reliable ? "reliable" : "not reliable"}, ${sesame?.clear ? "clear" : "not clear"}`;
  return `${station}: f0 ${peak.frequency.toPrecision(3)} Hz (SESAME: ${verdict}).`;
}

/** @param {Survey} survey @param {Result} result */
export function showResult(survey, result) {
  const { array, hv } = result;
  byId("result").hidden = false;
  setText("title", siteName(survey));
  setText("about", `${about(survey)} · ${array.duration.toFixed(0)} s` + (survey.true_c40 ? ` · true C40 ${velocity(survey.true_c40)}` : ""));
  showEstimate("c40", array.c40);
  showEstimate("vs30", array.vs30);
  setText("grade", array.grade);
  byId("grade").dataset.grade = array.grade;
  setText("windows", array.sensors.length > 0 ? `windows kept: ${array.sensors.map(({ windows }) => windows.kept).join(", ")}` : "");
  const range = array.site_class_range;
  setText("classes", range ? `NEHRP ${range.nehrp.join(" or ")} · Eurocode 8 ${range.eurocode8.join(" or ")} · ASCE 7-22 ${range.asce7_22.join(" or ")}` : "");
  const messages = new Set([array, ...hv].flatMap(({ findings }) => findings.map(({ message }) => message)));
  byId("findings").replaceChildren(...[...messages].map((message) => element("li", {}, message)));
  setText("peaks", hv.map(describePeak).join(" "));
  showPlots(result);
}

/** @param {Summary[]} surveys @param {string | undefined} current the folder that is shown */
export function showList(surveys, current) {
  const items = surveys.map((survey) => {
    const outcome = survey.vs30 ? `Vs30 ${velocity(survey.vs30.value)}, ${survey.grade}` : "no Vs30";
    const link = element(
      "a",
      { href: `#${encodeURIComponent(survey.folder)}`, ariaCurrent: survey.folder === current ? "true" : null },
      element("strong", {}, survey.error ? survey.folder : siteName(survey)),
      element("span", { className: "note" }, survey.error ?? `${about(survey)} · ${outcome}`),
    );
    return element("li", {}, link);
  });
  byId("surveys").replaceChildren(...(items.length > 0 ? items : [element("li", {}, "There are none yet.")]));
}
