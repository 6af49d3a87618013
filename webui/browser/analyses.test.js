import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { buildWith, inspect, openPage, press, runnerOf, startProgram, temporaryDir, textOf, waitForCurve } from "./harness.js";

/** Builds the program with one more analysis: its package, its findings, its method, and its line in the list. */
function buildWithAddedAnalysis(dir) {
  const [list, longerList] = ["survey/internal/methods/methods.go", join(dir, "methods.go")];
  writeFileSync(longerList, readFileSync(list, "utf8").replace("\tHuddle,\n", "\tHuddle,\n\tLevel,\n"));
  const added = "webui/browser/testdata/added_analysis";
  return buildWith(dir, {
    "analysis/level/level.go": `${added}/level.go`,
    "internal/catalogue/level.go": `${added}/catalogue.go`,
    "survey/internal/methods/level.go": `${added}/method.go`,
    [list]: longerList,
  });
}

test("an entry in the list of analyses reaches the command line, the API, the page and the report", async (t) => {
  const dir = temporaryDir();
  const built = buildWithAddedAnalysis(dir);
  const run = runnerOf(built);
  const folder = join(dir, "surveys", "first");
  const level = (...flags) => JSON.parse(run("level", folder, "--json", ...flags));
  run("simulate", "--duration", "70", "--out", folder);
  assert.match(run("--help"), /Analyse recordings:\n(.+\n)* {2}level +Find the RMS/);
  assert.equal(level().grade, "good");
  assert.deepEqual(JSON.parse(readFileSync(join(folder, "result.json"))).sections, [level()]);

  run("edit", folder, "--exclude", "0:30");
  assert.match(run("level", folder, "--plot", join(dir, "level.svg")), /Grade +doubtful\nTime used +40 s[^]*\[rough_level\]/);
  assert.match(readFileSync(join(dir, "level.svg"), "utf8"), /RMS \(counts\)/);
  const report = run("report", folder, "--language", "ja", "--out", "-");
  for (const text of ["使用時間 40 s", "振幅は 40 秒分だけ", "実効値", "&lt;first&gt;"]) assert.ok(report.includes(text), text);

  writeFileSync(join(dir, "office.toml"), "source = 'none'\n");
  const url = await startProgram(t, built, "serve", "--config", join(dir, "office.toml"));
  const { result } = await (await fetch(`${url}api/v1/surveys/first`)).json();
  assert.deepEqual(result.sections, [level()]);

  const page = await openPage(t, `${url}#/survey/first`);
  await textOf(page, "#section-level", /Level of motion.*Doubtful.*Time used40 s.*<first>/);
  await waitForCurve(page, "level-rms");
  await inspect(page, "section");
  await press(page, "日本語");
  await textOf(page, "#section-level", /振動の大きさ/);
  await textOf(page, "#findings", /振幅は 40 秒分だけ/);
});
