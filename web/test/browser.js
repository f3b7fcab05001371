// Drives huff.html in Debian's Chromium, as a user would: from disk, and with no network.
import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { checkout, scratch } from "./support.js";

const address = pathToFileURL(join(scratch, "huff.html"));
copyFileSync(join(checkout, "build/web/huff.html"), address);

export const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
after(() => browser.close());

/** Opens the page for one test, which fails if the page logs an error or asks for anything. */
export async function openPage(test, options = {}) {
  const context = await browser.newContext({ offline: true, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  const faults = [];
  const downloads = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => {
    if (request.url() !== address.href && !request.url().startsWith("blob:")) {
      faults.push(request.url());
    }
  });
  page.on("download", (download) => downloads.push(download));
  // The first listener makes Playwright ask Chromium for file choosers, without waiting for the
  // answer. Added only when a test needs it, it would at times come after the key that opens one.
  page.on("filechooser", () => {});
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address.href);

  const pick = (path) => page.locator("#picker").setInputFiles(path);
  return {
    page,
    downloads,
    pick,

    /** A drop that comes from outside the browser, as a real one does. */
    async drop(...files) {
      const session = await context.newCDPSession(page);
      const data = { items: [], files, dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await session.send("Input.dispatchDragEvent", { type, x: 20, y: 20, data });
      }
    },

    /** The name and path of the download that `action` starts. */
    async saved(action) {
      const [download] = await Promise.all([page.waitForEvent("download"), action()]);
      return { name: download.suggestedFilename(), path: await download.path() };
    },

    async list(path) {
      await pick(path);
      await page.locator("#members").waitFor();
    },

    /** The text of the failure that the page shows. */
    failure: () => page.locator("#notice.failure").textContent(),

    saveButton: (name) => page.getByRole("button", { name: `Save ${name}`, exact: true }),
  };
}
