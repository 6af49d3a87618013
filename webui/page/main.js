// The page keeps no state but the survey named in its address. It asks the unit
// for the rest, so a reload or a second phone shows the same thing.
import { api } from "./api.js";
import { byId, input, setText } from "./dom.js";
import { showList, showResult } from "./result.js";
import { prepareSetup, readPlan } from "./setup.js";
import { showTraces } from "./traces.js";

/** @import { Progress } from "./api.js" */

const recordingPeriod = 300; // ms between questions to the unit
const idlePeriod = 1500;

/** What the list and the result were last drawn for. */
let drawn = "";
let prepared = false;
/** The fault of the user's last action. It stays until their next. */
let refusal = "";
let wake = () => {};

/** @param {unknown} error @returns {string} */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {Progress | null} recording */
async function showProgress(recording) {
  byId("setup").hidden = recording !== null;
  byId("recording").hidden = recording === null;
  if (!recording) return;
  const { elapsed, duration } = recording;
  setText("elapsed", `${elapsed.toFixed(0)}${duration ? ` of ${duration.toFixed(0)}` : ""} s`);
  if (duration) byId("progress").setAttribute("value", String(elapsed / duration));
  else byId("progress").removeAttribute("value");
  const traces = await api.traces();
  if (traces) showTraces(traces);
}

/** @param {Progress | null} recording */
async function showSurveys(recording) {
  const chosen = decodeURIComponent(location.hash.slice(1));
  const state = JSON.stringify([chosen, recording?.folder, recording?.analysed]);
  if (state === drawn) return;
  const { surveys } = await api.surveys();
  const folder = surveys.some((one) => one.folder === chosen) ? chosen : (recording?.folder ?? surveys[0]?.folder);
  showList(surveys, folder);
  try {
    if (folder) {
      const { survey, result } = await api.survey(folder);
      showResult(survey, result);
    }
    drawn = state;
  } catch (error) {
    byId("result").hidden = true; // another survey's numbers must not stand in for this one's
    throw error;
  }
}

/** @returns {Promise<number>} how long to wait before the next refresh, in ms */
async function refresh() {
  let problem;
  let period = idlePeriod;
  try {
    const { source, recording, error } = await api.status();
    if (!prepared) prepareSetup(source);
    prepared = true;
    if (recording) period = recordingPeriod;
    await showProgress(recording);
    await showSurveys(recording);
    problem = refusal || error;
  } catch (error) {
    problem = messageOf(error);
  }
  setText("problem", problem ?? "");
  byId("problem").hidden = !problem;
  return period;
}

/** @param {string} button @param {() => Promise<unknown>} action */
async function act(button, action) {
  input(button).disabled = true;
  refusal = await action().then(() => "", messageOf);
  input(button).disabled = false;
  drawn = "";
  wake();
}

byId("setup").addEventListener("submit", (event) => {
  event.preventDefault();
  void act("start", async () => {
    const { folder } = await api.start(readPlan());
    history.replaceState(null, "", `#${encodeURIComponent(folder)}`);
  });
});
byId("stop").addEventListener("click", () => void act("stop", api.stop));
addEventListener("hashchange", () => {
  wake();
  byId("result").scrollIntoView();
});

for (;;) {
  /** @type {Promise<void>} */
  const woken = new Promise((resolve) => (wake = resolve));
  setTimeout(wake, await refresh());
  await woken;
}
