// A survey's one Vs30, as the result, the list, the map and the report show it.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { follow, inspect, openPage, press, program, runnerOf, start, temporaryDir, textOf } from "./harness.js";

test("every view moves to the profile's Vs30 by itself, and back after a correction", async (t) => {
  const [run, data] = [runnerOf(program), temporaryDir()];
  const folder = join(data, "corner");
  run("simulate", "--all-modes", "--out", folder);
  run("edit", folder, "--location", "35.466,139.6223");
  const url = await start(t, "serve", "--data", data);
  const ask = async (path, options) => (await fetch(`${url}api/v1/surveys/corner${path}`, options)).json();
  const [result, list, map] = [await openPage(t, `${url}#/survey/corner`), await openPage(t, `${url}#/surveys`), await openPage(t, `${url}#/map`)];

  /** Waits until all views, none of them reloaded, show the headline. */
  async function everywhere(from, words) {
    await textOf(result, "#vs30-from", words);
    const { headline } = (await ask("")).result;
    assert.equal(headline.vs30_from, from);
    const [value, low, high] = ["value", "low", "high"].map((key) => headline.vs30[key].toFixed(0));
    assert.equal(await result.locator("#vs30").textContent(), `${value} m/s`);
    assert.match(await result.locator("#vs30-interval").textContent(), new RegExp(`${low}\\D+${high}`));
    assert.match(await result.locator("#grade strong").textContent(), new RegExp(headline.grade, "i"));
    assert.equal(await result.locator("#c40").textContent(), `${headline.c40.value.toFixed(0)} m/s`);
    await list.getByText("Vs30 from the curve alone").waitFor({ state: from === "c40" ? "visible" : "detached" });
    assert.match(await list.locator("#surveys .outcome").textContent(), new RegExp(`^${value} m/s.*${headline.grade}`, "i"));
    await textOf(map, ".map-label.name span", new RegExp(`^${value} `));
    assert.ok((await (await fetch(`${url}api/v1/surveys/corner/report`)).text()).includes(`<h2>Vs30</h2><strong>${value} <`));
    return headline;
  }

  await everywhere("c40", /from the dispersion curve alone/);
  await press(result, "Compute the profile");
  const final = await everywhere("profile", /final value/);
  assert.deepEqual(final.vs30, (await ask("/profile")).profile.vs30);
  await textOf(result, "#profile", /Resolved to/);
  assert.doesNotMatch(await result.locator("#profile").textContent(), /Vs30/);
  await inspect(result, "headline");

  // The same profile as the first release's is shown, and does not give the headline.
  const path = join(folder, "profile.json");
  const current = readFileSync(path, "utf8");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(current), method: undefined }));
  await result.reload();
  await textOf(result, "#profile", /Resolved to.*earlier method/);
  await textOf(result, "#vs30-from", /curve alone/);
  await result.getByRole("button", { name: "Compute the profile" }).waitFor();
  await inspect(result, "outdated-profile");

  // The findings beside the headline include those of a profile that was refused.
  writeFileSync(path, JSON.stringify({ ...JSON.parse(current), grade: "none", vs30: null, findings: [{ code: "no_fit", message: "No model fits." }] }));
  await result.reload();
  await textOf(result, "#findings", /No layered ground was found.*No model fits/);
  await textOf(result, "#grade", /Doubtful/);

  writeFileSync(path, current);
  await result.reload();
  await textOf(result, "#vs30-from", /final value/);
  await ask("", { method: "PATCH", body: '{"legs": {"a": 11, "b": 11, "angle": 90}}' });
  await ask("/profile", { method: "DELETE" });
  await everywhere("c40", /from the dispersion curve alone/);
  await follow(list, "Map");
  await list.locator("#map").click(); // its centre, where the only survey is
  await textOf(list, ".leaflet-popup", /Vs30 from the curve alone/);
});
