// Starts the built program and a real Chromium for a test.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const phone = { width: 390, height: 844 };
export const desktop = { width: 1280, height: 900 };
export const program = "bin/tsuji";

/** By test, what closes its pages. They must go before the program does, or they would log its absence. */
const closers = new WeakMap();

/** Runs `tsuji demo` until the test ends, and returns its address. */
export const startDemo = (t, ...flags) => start(t, "demo", ...flags);

/** The same for any command that serves the page. */
export const start = (t, command, ...flags) => startProgram(t, program, command, ...flags);

/** The same for another build of the program. */
export async function startProgram(t, path, command, ...flags) {
  const demo = spawn(path, [command, "--listen", "127.0.0.1:0", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(demo, "exit");
  closers.set(t, []);
  t.after(async () => {
    await Promise.all(closers.get(t).map((close) => close())).finally(() => demo.kill("SIGTERM"));
    assert.deepEqual(await exited, [0, null]);
  });
  const [line] = await Promise.race([once(demo.stdout, "data"), exited]);
  return String(line).match(/http:\S+/)[0];
}

/** Builds the program in a folder, as if the tree had other files at some paths, and returns the program's path. */
export function buildWith(dir, files) {
  const [overlay, built] = [join(dir, "overlay.json"), join(dir, "tsuji")];
  const replaced = Object.entries(files).map(([path, file]) => [resolve(path), resolve(file)]);
  writeFileSync(overlay, JSON.stringify({ Replace: Object.fromEntries(replaced) }));
  execFileSync("go", ["build", "-trimpath", "-overlay", overlay, "-o", built, "./cmd/tsuji"]);
  return built;
}

/** Returns a function that runs a program to its end, and gives what it printed. */
export const runnerOf = (path) => (...args) => execFileSync(path, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });

/** Makes a folder that is removed once all tests, and the programs they ran, have ended. */
export function temporaryDir() {
  const dir = mkdtempSync(join(tmpdir(), "tsuji-"));
  process.on("exit", () => rmSync(dir, { recursive: true }));
  return dir;
}

let launched;
after(async () => (await launched)?.close());

/**
 * Opens a page as a phone of its own would. The test fails if it asks another host for
 * anything, or logs an error that does not match `expected`.
 */
export async function openPage(t, url, { expected = /$^/, ...options } = {}) {
  const browser = await (launched ??= chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  }));
  const context = await browser.newContext({ viewport: phone, locale: "en-GB", ...options });
  context.setDefaultTimeout(Number(process.env.PATIENCE ?? 90) * 1000);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => message.type() === "error" && !expected.test(message.text()) && faults.push(`${message.text()} at ${message.location().url}`));
  context.on("request", (request) => request.url().startsWith(new URL(url).origin) || faults.push(request.url()));
  const close = async () => {
    await context.close();
    assert.deepEqual(faults, []);
  };
  if (closers.has(t)) closers.get(t).push(close);
  else t.after(close);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Checks a view with axe, and that it fits the screen. With SCREENSHOTS=DIR it also saves a picture there. */
export async function inspect(page, name) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  const { width } = page.viewportSize();
  if (process.env.SCREENSHOTS) {
    const language = await page.locator("html").getAttribute("lang");
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${width}-${language}-${name}.png`), fullPage: true });
  }
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].html}`), []);
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, `${name} is wider than the screen`);
  assert.doesNotMatch(await page.locator("body").innerText(), /undefined|NaN|\bnull\b|\{\w+\}/, name);
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** Follows a link to a file, and returns its name and content. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), follow(page, name)]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** Changes the unit's replies at a path, for states that a simulation does not reach. */
export const alter = (page, path, change) =>
  page.route(`**/api/v1/${path}`, async (route) => {
    try {
      await route.fulfill({ json: change(await (await route.fetch()).json()) });
    } catch (error) {
      if (!page.isClosed() && !/closed|disposed|ended/.test(error.message)) throw error;
    }
  });

/** Waits until an element's text matches, and returns the match. */
export async function textOf(page, selector, pattern) {
  const found = page.locator(selector, { hasText: pattern });
  await found.waitFor();
  return (await found.textContent()).match(pattern);
}

/** Waits until a chart has drawn something in colour. Its axes are grey. */
export async function waitForCurve(page, id) {
  await page.waitForFunction((id) => {
    const canvas = document.querySelector(`#${id} canvas`);
    if (!canvas?.width) return false;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && Math.abs(red - data[i + 2]) > 80).length > 200;
  }, id, { polling: 200 });
}
