import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { openPage, program, startDemo, textOf, waitForCurve } from "./harness.js";

const speed = /(\d+) m\/s/;

test("a survey is started, fills in, is stopped and is opened again", async (t) => {
  const page = await openPage(t, await startDemo(t));
  const first = (await textOf(page, "#c40", speed))[0];
  await textOf(page, "#source", /Simulated/);

  const site = "<b>横浜</b> & co";
  await page.getByLabel("Site").fill(site);
  await page.getByLabel("Leg B").fill("12");
  await page.getByLabel("Duration").fill("100000");
  await page.getByRole("button", { name: "Start survey" }).click();
  await textOf(page, "#about", /recording/);
  assert.equal(await page.locator("#title").textContent(), site);
  for (const chart of ["traces", "coherence", "dispersion", "hv"]) await waitForCurve(page, chart);
  await textOf(page, "#c40", speed);
  await textOf(page, "#coherence", /S0–S2 12\.0 m/);

  await page.reload();
  await textOf(page, "#grade", /good/);
  await page.getByRole("button", { name: "Stop survey" }).click();
  const truth = Number((await textOf(page, "#about", /complete.*true C40 (\d+)/))[1]);
  const c40 = Number((await textOf(page, "#c40", speed))[1]);
  assert.ok(Math.abs(c40 / truth - 1) < 0.08, `C40 is ${c40} and the truth ${truth}`);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page is wider than the phone");

  assert.equal(await page.locator("#surveys a").count(), 2);
  await page.getByRole("link", { name: /^Demo/ }).click();
  await textOf(page, "#title", /^Demo$/);
  assert.equal(await page.locator("#c40").textContent(), first);
});

test("the demo replays files, and shows the command line's C40", async (t) => {
  const dir = mkdtempSync(join(tmpdir(), "tsuji-"));
  t.after(() => rmSync(dir, { recursive: true }));
  const run = (...args) => JSON.parse(execFileSync(program, [...args, "--json"], { stdio: ["ignore", "pipe", "ignore"] }));
  const { files } = run("simulate", "--out", dir, "--vs30", "330");
  const expected = `${run("array", ...files, "--legs", "10").c40.value.toFixed(0)} m/s`;

  const page = await openPage(t, await startDemo(t, ...files, "--speed", "200"), { viewport: { width: 1280, height: 900 } });
  await textOf(page, "#source", /Simulated ground · Replay/);
  await textOf(page, "#findings", /needs three or more vertical sensors and their layout/);
  await page.getByLabel("Site").fill("Again");
  await page.getByRole("button", { name: "Start survey" }).click();
  await textOf(page, "#title", /Again/);
  await textOf(page, "#about", /complete/);
  assert.equal(await page.locator("#c40").textContent(), expected);
});
