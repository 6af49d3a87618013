// The page words findings and errors from data, as Go does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { alter, openPage, start, temporaryDir, textOf } from "./harness.js";

/** Opens the page of a unit without sensors, in Japanese. */
async function openOffice(t) {
  const config = join(temporaryDir(), "office.toml");
  writeFileSync(config, "source = 'none'\n");
  const page = await openPage(t, await start(t, "serve", "--config", config), { locale: "ja-JP" });
  await textOf(page, "#count", /まだ測定がありません/);
  return page;
}

test("every wording of the catalogue reads as it does in Go", async (t) => {
  const samples = JSON.parse(execFileSync("go", ["run", "-trimpath", "./webui/internal/wordings"], { maxBuffer: 1 << 28 }));
  const page = await openOffice(t);
  const { wordings } = await (await page.request.get(new URL("api/v1/findings/ja", page.url()).href)).json();
  const sampled = new Set(samples.map(({ finding }) => finding.wording));
  assert.ok(wordings.poor_timing);
  assert.deepEqual(Object.keys(wordings).filter((name) => !sampled.has(name)), []);

  const texts = await page.evaluate(async (json) => JSON.parse(json).map((await import("./wording.js")).worded), JSON.stringify(samples.map(({ finding }) => finding)));
  const unlike = samples.map((sample, i) => ({ ...sample, page: texts[i] })).filter(({ japanese, page }) => japanese !== page);
  assert.deepEqual(unlike.slice(0, 5), []);
});

test("an error is explained by its problem, and never by its English", async (t) => {
  const page = await openOffice(t);
  const error = "the card: no space left on device";
  let problem = { code: "", message: error };
  await alter(page, "status", (status) => ({ ...status, error, problem }));
  await textOf(page, "#notices", /the card/);
  assert.doesNotMatch(await page.locator("#notices").textContent(), /ディスクに空きがありません/);
  problem = { code: "no_space", wording: "no_space", message: error };
  await textOf(page, "#notices", /ディスクに空きがありません。the card: no space left on device/);
});
