// Starts the built program and a real Chromium for a test.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";

export const phone = { width: 390, height: 844 };
export const program = "bin/tsuji";

/** Runs `tsuji demo` until the test ends, and returns its address. */
export async function startDemo(t, ...flags) {
  const demo = spawn(program, ["demo", "--listen", "127.0.0.1:0", ...flags], { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(demo, "exit");
  t.after(async () => {
    demo.kill("SIGTERM");
    assert.deepEqual(await exited, [0, null]);
  });
  const [line] = await Promise.race([once(demo.stdout, "data"), exited]);
  return String(line).match(/http:\S+/)[0];
}

/** Opens a page. The test fails if it logs an error or asks another host for anything. */
export async function openPage(t, url, options = {}) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
  const context = await browser.newContext({ viewport: phone, locale: "en-GB", ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(90_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  t.after(async () => {
    await browser.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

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
