import assert from "node:assert/strict";
import { test } from "node:test";
import { alter, desktop, follow, inspect, openPage, press, startDemo, textOf, waitForCurve } from "./harness.js";

test("the demo opens on a simulated earthquake, and goes on listening", async (t) => {
  const page = await openPage(t, await startDemo(t, "--earthquake", "--speed", "0.2"));
  await textOf(page, "#about", /Earthquake.*simulated/);
  const [peak] = await textOf(page, "#peak", /[\d.]+ Hz/);
  for (const chart of ["ratio-0", "gain"]) await waitForCurve(page, chart);
  await inspect(page, "earthquake");
  await follow(page, "Surveys");
  assert.equal((await textOf(page, "#surveys .outcome", /[\d.]+ Hz/))[0], peak);
  await inspect(page, "earthquakes");
  await follow(page, "Monitor");
  await textOf(page, "#monitor", /Listening/);
  await inspect(page, "monitor");

  await page.setViewportSize(desktop);
  await press(page, "日本語");
  await follow(page, "地震の一覧");
  await page.locator("#surveys a").click();
  await waitForCurve(page, "gain");
  await alter(page, "status", (status) => ({ ...status, monitor: { ...status.monitor, source_error: "the cable is out" } }));
  await textOf(page, "#notices", /the cable is out/);
  await inspect(page, "earthquake");
});
