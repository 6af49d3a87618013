import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { openPage, program } from "./harness.js";

test("a phone logs in with the unit's passphrase", async (t) => {
  const dir = await mkdtemp(join(tmpdir(), "tsuji-"));
  const config = join(dir, "unit.toml");
  await writeFile(config, "listen = '127.0.0.1:0'\nsource = 'none'\n[access]\npassphrase_file = 'passphrase'\n");
  const daemon = spawn(program, ["serve", "--config", config], { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(daemon, "exit");
  const [line] = await Promise.race([once(daemon.stdout, "data"), exited]);
  const url = String(line).match(/http:\S+/)[0];
  try {
    // The header makes the browser a stranger, though it is on loopback.
    const page = await openPage(t, url, { extraHTTPHeaders: { "X-Forwarded-For": "192.0.2.7" } });
    assert.equal(page.url(), `${url}login`);
    await page.getByLabel("パスフレーズ").fill((await readFile(join(dir, "passphrase"), "utf8")).trim());
    const status = page.waitForResponse(/api\/v1\/status/);
    await page.getByRole("button", { name: "Log in" }).click();
    assert.equal((await status).status(), 200);
    await page.waitForLoadState();
    await page.close();
  } finally {
    daemon.kill("SIGTERM");
    await exited;
    await rm(dir, { recursive: true });
  }
});
