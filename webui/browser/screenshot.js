// Makes the README's picture from the demo: node webui/browser/screenshot.js
import { test } from "node:test";
import { follow, openPage, phone, press, startDemo, textOf, waitForCurve } from "./harness.js";

test("docs/screenshot.png", async (t) => {
  const page = await openPage(t, `${await startDemo(t)}#/new`);
  const screens = [];
  const shoot = async () => screens.push((await page.screenshot()).toString("base64"));

  await page.getByLabel("Site name").fill("Station Road");
  await page.getByLabel("Position").fill("35.4660, 139.6223");
  await page.getByLabel("Leg B").fill("12");
  await page.getByLabel("Angle (°)").fill("84");
  await page.getByLabel("Duration").fill("600");
  await page.getByLabel("Stop sooner").uncheck();
  await page.evaluate(() => scrollTo(0, 380));
  await shoot();
  await press(page, "Start survey");
  await textOf(page, "#verdict", /There is enough/);
  await shoot();
  await textOf(page, "#about", /complete/);
  await shoot();
  await press(page, "日本語");
  await follow(page, "一覧");
  await page.locator("#surveys a").first().click();
  await waitForCurve(page, "dispersion");
  await page.locator(".card:has(#coherence)").evaluate((card) => scrollTo(0, card.offsetTop - 12));
  await shoot();

  const gap = 16;
  await page.goto("about:blank");
  await page.setViewportSize({ width: screens.length * (phone.width + gap) + gap, height: phone.height + 2 * gap });
  const images = screens.map((data) => `<img style="border-radius: 14px; outline: 2px solid #222" src="data:image/png;base64,${data}">`);
  await page.setContent(`<body style="display: flex; gap: ${gap}px; margin: ${gap}px">${images.join("")}`);
  await page.screenshot({ path: "docs/screenshot.png" });
});
