// Leaving out a set-up, and a stretch of a huddle.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { follow, inspect, openPage, press, start, temporaryDir, textOf } from "./harness.js";

/** Starts a simulated unit, and returns its address and a way to record on it. */
async function startUnit(t) {
  const config = join(temporaryDir(), "unit.toml");
  writeFileSync(config, "source = 'sim'\n[sim]\nspeed = 200\n");
  const url = await start(t, "serve", "--config", config);
  const ask = async (path, options) => (await fetch(`${url}api/v1/${path}`, options)).json();
  async function record(path, plan) {
    const { folder } = await ask(path, { method: "POST", body: JSON.stringify(plan) });
    while ((await ask("status")).recording) await setTimeout(100);
    return folder;
  }
  return { url, ask, record };
}

const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();

test("a set-up is left out and taken back, and the plots name theirs", async (t) => {
  const { url, ask, record } = await startUnit(t);
  const folder = await record("recording", { duration: 120, legs: { a: 10, b: 10, angle: 90 } });
  await record(`surveys/${folder}/setups`, { duration: 120, legs: { a: 8, b: 8, angle: 90 } });
  const leftOut = async () => (await ask(`surveys/${folder}`)).survey.setups.map(({ left_out }) => Boolean(left_out));
  const page = await openPage(t, `${url}#/survey/${folder}`, { expected: /status of 400/ });
  await heading(page, "H/V spectral ratio, set-up 2");

  await press(page, "Leave out set-up 2");
  await textOf(page, "#setup-2", /This set-up is left out/);
  await heading(page, "H/V spectral ratio, set-up 1");
  await heading(page, "Coherence, real part, set-up 1");
  await textOf(page, ".legend", /S0–S1 10\.0 m/);
  assert.deepEqual(await leftOut(), [false, true]);
  await inspect(page, "left-out");

  await press(page, "日本語");
  await textOf(page, "#findings", /配置2：この配置は測定者の指定で除外/);
  await press(page, "配置 1 を除外");
  await textOf(page, "#setup-1 [role=alert]", /すべての配置を除外することはできません。.*needs one set-up/);
  assert.deepEqual(await leftOut(), [false, true]);
  await inspect(page, "left-out");

  await press(page, "配置 2 を元に戻す");
  await heading(page, "H/V スペクトル比（配置 2）");
  await textOf(page, "#setup-2", /採用した区間/);
  assert.deepEqual(await leftOut(), [false, false]);
  assert.equal(await page.locator("#setup-1 [role=alert]").textContent(), "");
});

test("a stretch of a huddle is left out", async (t) => {
  const { url, ask, record } = await startUnit(t);
  const folder = await record("recording", { duration: 120, huddle: true });
  const windows = async () => (await ask(`surveys/${folder}`)).result.calibration.windows;
  const before = await windows();
  const page = await openPage(t, `${url}#/survey/${folder}`);
  await follow(page, "Correct and analyse again");
  await press(page, "Add a stretch");
  assert.equal(await page.getByLabel("Leg A").count(), 0);
  await page.getByLabel("From (s)").fill("20");
  await page.getByLabel("To (s)").fill("70");
  await inspect(page, "correct-huddle");
  await press(page, "Save and analyse again");
  await page.locator("#calibration").waitFor();
  assert.ok((await windows()) < before);
});
