import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { requires } from "./programs.js";

const EXECUTABLE = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** Gives the function that opens a file in Chromium. A page fails its test by any error, or by asking the network. */
export function needsChromium() {
  requires("Chromium", EXECUTABLE !== undefined);
  let browser: Browser | undefined;
  afterAll(() => browser?.close());
  return async (url) => {
    browser ??= await chromium.launch({ executablePath: EXECUTABLE, args: ["--enable-unsafe-swiftshader"] });
    const page = await browser.newPage({ viewport: { width: 720, height: 720 }, offline: true });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => /^(file|data|blob):/.test(request.url()) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
