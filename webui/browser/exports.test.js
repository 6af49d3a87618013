import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildWith, download, openPage, press, runnerOf, startProgram, temporaryDir } from "./harness.js";

test("an entry in the list of exports reaches the command line, the API and the page", async (t) => {
  const dir = temporaryDir();
  const built = buildWith(dir, { "report/added_export.go": "webui/browser/testdata/added_export.go" });
  const run = runnerOf(built);
  const folder = join(dir, "surveys", "first");
  run("simulate", "--duration", "30", "--out", folder);
  const { id } = JSON.parse(readFileSync(join(folder, "survey.json")));
  const greeting = `Greetings from ${id}`;

  assert.match(run("export", "--help"), /\|postcard\][^]* or postcard \(files for each\)/);
  assert.equal(run("export", folder, "--format", "postcard", "--out", "-"), greeting);
  run("export", folder, "--out", join(dir, "guessed.card"));
  assert.equal(readFileSync(join(dir, "guessed.card"), "utf8"), greeting);

  writeFileSync(join(dir, "office.toml"), "source = 'none'\n");
  const url = await startProgram(t, built, "serve", "--config", join(dir, "office.toml"));
  const { exports } = await (await fetch(`${url}api/v1/exports?survey=first`)).json();
  assert.deepEqual(exports.at(-1), { name: "postcard", label: "Postcard", page: false });
  assert.equal(await (await fetch(`${url}api/v1/exports/postcard?survey=first`)).text(), greeting);

  const page = await openPage(t, `${url}#/survey/first`);
  assert.match((await download(page, "Postcard")).name, /-simulated-greeting\.card$/);
  await press(page, "日本語");
  assert.equal((await download(page, "絵はがき")).text, greeting);
});
