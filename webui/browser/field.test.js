// What goes wrong in the field, and what grows large in the office.
import assert from "node:assert/strict";
import { test } from "node:test";
import { alter, desktop, follow, inspect, openPage, press, startDemo, textOf, waitForCurve } from "./harness.js";

test("a recording outlives Wi-Fi and the phone, and a second phone follows it", async (t) => {
  const url = await startDemo(t, "--speed", "10");
  const first = await openPage(t, `${url}#/new`, { expected: /ERR_INTERNET_DISCONNECTED/ });
  const second = await openPage(t, `${url}#/new`, { viewport: desktop, locale: "ja-JP" });
  await first.getByLabel("Site name").fill("Corner");
  await first.getByLabel("Duration").fill("20000");
  await first.getByLabel("Stop sooner").uncheck();
  await press(first, "Start survey");
  for (const page of [first, second]) await textOf(page, ".live #title", /Corner/);

  await first.context().setOffline(true);
  await textOf(first, "#notices", /does not answer/);
  await first.context().setOffline(false);
  await first.locator("#notices .banner").waitFor({ state: "detached" });
  await textOf(first, "#c40", /m\/s/);
  await waitForCurve(first, "traces");
  await inspect(first, "live");
  await first.close();

  await alter(second, "status", (status) => {
    if (status.recording) status.recording.sensors[1].state = "dead";
    return status;
  });
  await textOf(second, "#verdict", /S1: 無信号.*ケーブル/);
  await inspect(second, "live-fault");
  second.on("dialog", (dialog) => dialog.accept());
  await press(second, "測定を終了");
  await textOf(second, "#about", /完了/);
});

test("the page is light, keeps typing, refuses nonsense, and warns", async (t) => {
  const page = await openPage(t, await startDemo(t), { viewport: { width: 320, height: 640 }, expected: /status of (400|401|404)/ });
  await waitForCurve(page, "hv");
  const loaded = await page.evaluate(() => performance.getEntries().filter((entry) => entry.transferSize).map(({ name, transferSize }) => ({ name, transferSize })));
  const bytes = loaded.reduce((sum, { transferSize }) => sum + transferSize, 0);
  t.diagnostic(`the first load, with a result, is ${bytes} bytes`);
  assert.ok(bytes > 50_000 && bytes < 300_000, `${bytes} bytes`);
  assert.ok(!loaded.some(({ name }) => name.includes("leaflet")));

  await follow(page, "Record");
  await page.getByLabel("Site name").fill("../a");
  await page.getByLabel("Position").fill("139.6, 35.4");
  await page.getByLabel("Leg A").fill("ten");
  assert.equal(await page.locator("input:invalid").count(), 2);
  await page.getByLabel("Leg A").fill("8");
  await page.getByRole("radio", { name: "tape" }).check();
  await page.getByLabel("Third side").fill("141");
  await textOf(page, ".banner", /between 2 and 18 m/);
  await press(page, "日本語");
  await textOf(page, ".banner", /2〜18 m/);
  assert.equal(await page.getByLabel("地点名").inputValue(), "../a");
  await inspect(page, "refusal");
  await press(page, "English");

  let change = { space: { free: 2e8, hours: 5.5, low: true }, location: { latitude: -33.5, longitude: 151.25, source: "gnss" } };
  await alter(page, "status", (status) => ({ ...status, ...change }));
  await textOf(page, "#notices", /filling up: room for 5 h/);
  await textOf(page, ".note", /GNSS: -33\.500000, 151\.250000/);
  change = { space: { free: 0, hours: 0, low: true, full: true } };
  await textOf(page, "#notices", /disk is full/);

  await page.evaluate(() => (location.hash = "#/survey/nothing"));
  await textOf(page, "#view", /cannot be opened/);
  await page.route("**/login", (route) => route.fulfill({ contentType: "text/html", body: "<title>Log in</title>" }));
  await page.route("**/api/v1/status", (route) => route.fulfill({ status: 401, json: { error: "log in" } }));
  await page.waitForURL("**/login");
});

test("a straddled class is named twice, and 10,000 surveys can be searched and mapped", async (t) => {
  const url = await startDemo(t, "--vs30", "185");
  // The headline is held at the curve's, so that it does not depend on when the profile arrives.
  const [{ folder }] = (await (await fetch(`${url}api/v1/surveys`)).json()).surveys;
  await fetch(`${url}api/v1/surveys/${folder}/profile`, { method: "DELETE" });
  const page = await openPage(t, `${url}#/new`);
  await alter(page, "surveys", ({ surveys: [one] }) => ({
    surveys: Array.from({ length: 10_000 }, (_, i) => ({
      ...one,
      site: { name: `Corner ${i} north`, location: { latitude: 35.3 + (i % 100) / 400, longitude: 139.5 + Math.floor(i / 100) / 400 } },
      vs30: { ...one.vs30, value: 110 + (i % 100) * 4 + i / 30 },
      grade: i % 7 ? "good" : "doubtful",
    })),
  }));
  await follow(page, "Surveys");
  await textOf(page, "#count", /^1–50 of 10000$/);
  await press(page, "Older");
  await textOf(page, "#surveys li:first-child", /Corner 50 /);
  assert.equal(await page.locator("#surveys li").count(), 50);

  await follow(page, "Map");
  await textOf(page, "#count", /^10000 on the map/);
  await waitForCurve(page, "map");
  assert.ok((await page.locator("#map *").count()) < 100, "markers are drawn on a canvas");
  await inspect(page, "map-10000");
  await page.getByRole("searchbox").fill("north 9876");
  await textOf(page, ".map-label.name span", /Corner 9876/);

  await follow(page, "Surveys");
  await page.locator("#surveys a").first().click();
  await textOf(page, "#classes", /NEHRPE or DEurocode 8D or C/);
});
