// What the page costs the unit and the phone.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { openPage, start, startDemo, temporaryDir, textOf, waitForCurve } from "./harness.js";

/** Loads the page afresh, and returns the bytes of all replies, with their headers, until `shown` and the requests under way have ended. */
async function firstLoad(t, url, locale, shown) {
  const page = await openPage(t, `${url}icon.svg`, { locale });
  const sizes = [];
  page.on("request", (request) => sizes.push(request.response().then(async (response) => (await response.finished(), request.sizes()))));
  await page.goto(url);
  await shown(page);
  const all = await Promise.all(sizes);
  const bytes = all.reduce((sum, { responseHeadersSize, responseBodySize }) => sum + responseHeadersSize + responseBodySize, 0);
  t.diagnostic(`${locale}: ${bytes} bytes in ${all.length} replies`);
  assert.ok(all.length > 30 && bytes > 50_000, "not everything was counted");
  return bytes;
}

test("the first load is under 300 kB, even when it opens on a result with its profile", async (t) => {
  const url = await startDemo(t);
  const ask = async (path) => (await fetch(`${url}api/v1/${path}`)).json();
  const [{ folder }] = (await ask("surveys")).surveys;
  while (["queued", "running"].includes((await ask(`surveys/${folder}/profile`)).state)) await setTimeout(200);
  for (const locale of ["en-GB", "ja-JP"]) {
    assert.ok((await firstLoad(t, url, locale, (page) => waitForCurve(page, "fit-hv"))) < 300_000);
  }
});

// cmd/internal/daemon/trial asks the same of the daemon when its cost is measured.
test("the live view asks for the status and the new samples twice a second, and for each result once", async (t) => {
  const config = join(temporaryDir(), "unit.toml");
  writeFileSync(config, "source = 'sim'\n[sim]\nspeed = 4\n");
  const url = await start(t, "serve", "--config", config);
  const { folder } = await (await fetch(`${url}api/v1/recording`, { method: "POST" })).json();
  const page = await openPage(t, `${url}#/live/${folder}`);
  await waitForCurve(page, "traces");
  const asked = [];
  page.on("request", (request) => asked.push(request));
  const began = performance.now();
  const [, minutes] = await textOf(page, "#elapsed", /(\d+):\d\d/);
  await page.waitForFunction((least) => parseInt(document.querySelector("#elapsed").textContent) >= least, Number(minutes) + 1);
  const [requests, seconds] = [[...asked], (performance.now() - began) / 1000];

  const to = (path) => requests.filter((request) => new URL(request.url()).pathname === `/api/v1/${path}`);
  const [statuses, traces, results] = ["status", "recording/traces", `surveys/${folder}`].map(to);
  t.diagnostic(`${statuses.length} statuses, ${traces.length} traces and ${results.length} results in ${seconds.toFixed(1)} s`);
  assert.equal(statuses.length + traces.length + results.length, requests.length);
  assert.ok(statuses.length <= 2 * seconds + 2 && traces.length <= statuses.length + 1 && results.length <= (4 * seconds) / 10.24 + 3);

  // Each request for samples begins where the reply before it ended.
  const replies = await Promise.all(traces.map(async (request) => (await request.response()).json()));
  for (const [i, { start, rate, channels }] of replies.slice(0, -1).entries()) {
    const from = Number(new URL(traces[i + 1].url()).searchParams.get("from"));
    assert.equal(Math.round(from * rate), Math.round(start * rate) + channels[0].samples.length);
  }
});
