// The unit's own page: sync, the office, missing hardware and power.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { alter, follow, inspect, openPage, press, program, start, temporaryDir, textOf } from "./harness.js";

test("an office analyses again, syncs once the stick is there, and frees space", async (t) => {
  const dir = temporaryDir();
  execFileSync(program, ["simulate", "--duration", "30", "--out", join(dir, "surveys", "first")], { stdio: "ignore" });
  writeFileSync(join(dir, "office.toml"), "source = 'none'\n[sync]\nto = 'stick'\n");
  const page = await openPage(t, await start(t, "serve", "--config", join(dir, "office.toml")));
  await textOf(page, "#surveys li", /not synced/);
  assert.deepEqual(await page.locator("#tabs a").allTextContents(), ["Surveys", "Map", "Unit"]);

  await follow(page, "Unit");
  await textOf(page, "#sync", /last sync failed/);
  await press(page, "Analyse all again");
  await textOf(page, "#reanalysis", /1 of 1 analysed again/);
  await inspect(page, "office");
  mkdirSync(join(dir, "stick"));
  await press(page, "Sync now");
  await follow(page, "Surveys");
  await textOf(page, "#surveys li", /✓synced/);
  await inspect(page, "synced");
  await page.locator("#surveys a").click();
  await textOf(page, "#synced", /✓synced/);

  await follow(page, "Unit");
  await press(page, "日本語");
  page.on("dialog", (dialog) => dialog.accept());
  await press(page, "空きを作る");
  await textOf(page, ".lines li", /first: 検証して削除しました/);
  assert.deepEqual(["surveys", "stick"].map((side) => existsSync(join(dir, side, "first", "survey.json"))), [false, true]);
  await alter(page, "status", (status) => ({ ...status, reanalysis: { ...status.reanalysis, state: "running", done: 3, total: 8 } }));
  await textOf(page, "#reanalysis .progress", /3 \/ 8/);
  await inspect(page, "office");
  await Promise.all([page.waitForResponse((response) => response.request().method() === "DELETE" && response.ok()), press(page, "中止")]);
});

test("a unit names its missing hardware, logs out and powers off", async (t) => {
  const dir = temporaryDir();
  const [config, request] = [join(dir, "unit.toml"), join(dir, "power-off")];
  writeFileSync(config, readFileSync("examples/cabled.toml", "utf8").replace("spidev0.0", "spidev99.0"));
  const url = await start(t, "serve", "--config", config, "--data", dir, "--power-off-file", request);
  const page = await openPage(t, url, { viewport: { width: 320, height: 640 }, expected: /status of 500/ });
  await textOf(page, "#notices", /spidev99\.0 does not exist/);
  await inspect(page, "missing");
  await press(page, "日本語");
  await textOf(page, "#notices", /SPI が有効になっておらず.*spidev99\.0 does not exist/);
  await page.locator(".dock button").click();
  await textOf(page, ".dock [role=alert]", /SPI が有効になっておらず.*spidev99\.0 does not exist/);
  await inspect(page, "missing");
  await press(page, "English");
  await alter(page, "access", (access) => ({ ...access, logout: true }));
  await follow(page, "See all, and check again");
  await textOf(page, "#hardware", /missing or faulty/);
  await inspect(page, "unit");
  await page.route("**/login", (route) => route.fulfill({ contentType: "text/html", body: "<title>Log in</title>" }));
  await Promise.all([page.waitForRequest("**/logout"), page.waitForURL("**/login"), press(page, "Log out")]);

  await page.goto(`${url}#/unit`);
  page.on("dialog", (dialog) => dialog.accept());
  await press(page, "Power off");
  await textOf(page, "#view", /shutting down/);
  assert.ok(existsSync(request));
});
