// The page keeps no state but its address, its language and what is being typed. It
// asks the unit for the rest, so a reload or a second phone shows the same thing.
import { parseAddress, redirect } from "./address.js";
import { api } from "./api.js";
import { byId } from "./dom.js";
import { halted, showFrame, showNotices } from "./frame.js";
import { language, switchLanguage } from "./language.js";
import { allSurveys } from "./parts/catalogue.js";
import { acceptDrops } from "./parts/dropped.js";
import { checkOnce } from "./parts/hardware.js";
import { routes } from "./routes.js";
import { loadWording } from "./wording.js";

/** @import { Status, View } from "./types.js" */

const recordingPeriod = 500; // ms between questions to the unit
const idlePeriod = 1500;

/** @type {Status | undefined} */
let status;
/** @type {{key: string, view: View} | undefined} */
let shown;
let wake = () => {};

const wanted = () => language + location.hash;

/** Chooses a view for an address that names none. @param {Status} status */
async function goHome(status) {
  // A demonstration opens on a result, and an instrument on the next survey.
  const virtual = ["sim", "replay"].includes(status.source.kind) || status.monitor?.simulated;
  const newest = virtual && !status.recording && (await allSurveys(status))[0];
  if (newest) redirect("survey", newest.folder);
  else redirect(status.monitor ? "monitor" : "new");
}

/** @param {typeof shown} next */
function replaceView(next) {
  shown?.view.close?.();
  shown = next;
  byId("view").replaceChildren(...(next ? [next.view.node] : []));
  if (!next) return;
  document.title = `${next.view.title} · tsuji`;
  byId("view").focus({ preventScroll: true });
  scrollTo(0, 0);
}

async function refresh() {
  const key = wanted();
  const [name, ...parameters] = parseAddress(location.hash);
  const route = routes.get(name);
  showFrame(status, route?.tab);
  // Another survey's numbers must never stand in for this one's.
  if (shown?.key !== key) replaceView(undefined);
  [status] = await Promise.all([api.status(), loadWording()]);
  // A status asked for under an earlier address may predate the action that changed it.
  if (key !== wanted()) return;
  showFrame(status, route?.tab);
  checkOnce(status);
  if (!route) return goHome(status);
  if (route.idle && status.recording) return redirect("live", status.recording.folder);
  if (route.idle && !status.source.sensors?.length) return redirect("surveys"); // a unit without a source
  if (!shown) replaceView({ key, view: await route.open(status, ...parameters) });
  await shown?.view.update?.(status);
}

acceptDrops();
addEventListener("hashchange", () => wake());
addEventListener("online", () => wake());
addEventListener("acted", () => wake());
document.addEventListener("visibilitychange", () => wake());
byId("language").addEventListener("click", () => {
  switchLanguage();
  wake();
});

while (!halted) {
  /** @type {Promise<void>} */
  const woken = new Promise((resolve) => (wake = resolve));
  const problem = await refresh().catch((error) => error);
  showNotices(status, problem);
  // A phone in a pocket asks for nothing until it is looked at again.
  if (!document.hidden) setTimeout(wake, status?.recording ? recordingPeriod : idlePeriod);
  await woken;
}
