// huff.html with single files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { browser, openPage } from "./browser.js";
import { checkout, goldenFiles, huff, inScratch, mixture, prose, write } from "./support.js";

function assertSaved({ name, path }, expectedName, expected) {
  assert.equal(name, expectedName);
  assert.ok(readFileSync(path).equals(expected), `${name} differs`);
}

function fileOfZeros(name, size) {
  truncateSync(write(name, ""), size);
  return inScratch(name);
}

test("the page is under 1.5 MB", () => {
  assert.ok(statSync(join(checkout, "build/web/huff.html")).size < 1.5e6);
});

test("a file is compressed as the command does it, with both sizes shown", async (t) => {
  const { page, drop, pick, saved } = await openPage(t);
  const original = mixture();
  const packed = huff(["c"], original);
  assertSaved(await saved(() => drop(write("данные.bin", original))), "данные.bin.huff", packed);
  assert.deepEqual(
    await page.locator("#sizes small").allTextContents(),
    [original, packed].map(({ length }) => `${length.toLocaleString("en")} bytes`),
  );
  assertSaved(await saved(() => page.getByText("Save again").click()), "данные.bin.huff", packed);
  assertSaved(await saved(() => pick(write("empty", ""))), "empty.huff", huff(["c"], ""));
});

test("what the command wrote is restored, whatever its options and name", async (t) => {
  const { drop, saved } = await openPage(t);
  const original = mixture();
  for (const flags of [[], ["--max"], ["--single-tree"], ["--format", "2"], ["--window", "2G"]]) {
    const path = write("data.bin.huff", huff(["c", "-c", ...flags, write("data.bin", original)]));
    assertSaved(await saved(() => drop(path)), "data.bin", original);
  }
  const renamed = write("attachment.dat", huff(["c"], prose));
  assertSaved(await saved(() => drop(renamed)), "restored-attachment.dat", prose);
});

test("the golden files of all three formats are restored", async (t) => {
  const { page, pick, list, saved } = await openPage(t);
  const formats = new Set();
  for (const { name, path, size } of goldenFiles("good")) {
    const expected = huff(["d", "-c", path]);
    assert.equal(expected.length, Number(size));
    const saveTar = () => list(path).then(() => page.getByText("Save the whole tar").click());
    const download = await saved(name.endsWith(".tar.huff") ? saveTar : () => pick(path));
    assertSaved(download, name.replace(/\.huff$/, ""), expected);
    formats.add(readFileSync(path)[4] >> 4);
    await setTimeout(100); // Chromium drops downloads past ten a second.
  }
  assert.deepEqual([...formats].sort(), [1, 2, 3]);
});

test("a bad file gives a plain message, and no download", async (t) => {
  const { page, pick, failure, saved, downloads } = await openPage(t);
  const packed = huff(["c"], mixture());
  const changed = Buffer.from(packed);
  changed[packed.length - 5000] ^= 1;
  const cases = [
    [changed, "is damaged"],
    [packed.subarray(0, -1), "is cut short"],
    [packed.subarray(0, packed.length >> 1), "is cut short"],
    [Buffer.concat([packed, prose]), "something else follows"],
    [Buffer.from([...packed.subarray(0, 4), 99, 0, 0, 0]), "newer huff"],
    [prose, "is not a huff file"],
    ["", "is empty"],
  ];
  for (const [index, [bytes, reason]] of cases.entries()) {
    await pick(write(`${index}.huff`, bytes));
    assert.match(await failure(), new RegExp(`^“${index}.huff” .*${reason}.* Nothing was saved.$`));
    assert.ok(await page.locator("#result").isHidden());
  }
  await saved(() => pick(write("good.huff", packed)));
  assert.equal(downloads.length, 1);
});

test("folders, and several files at once, are refused", async (t) => {
  const { drop, failure } = await openPage(t);
  mkdirSync(inScratch("folder"));
  await drop(inScratch("folder"));
  assert.match(await failure(), /“folder” is a folder/);
  await drop(write("one", "1"), write("two", "2"));
  assert.match(await failure(), /one file at a time/);
});

test("past the limit, a file is refused before any work on it", async (t) => {
  const { page, pick, failure, downloads } = await openPage(t);
  assert.equal(await page.locator("#limit").textContent(), "2 GB");
  await pick(fileOfZeros("huge", 2e9 + 1));
  assert.match(await failure(), /“huge” is just over this page's limit of 2 GB/);
  const part = huff(["c", "-c", fileOfZeros("part", 1e8)]);
  await pick(write("bomb.huff", Buffer.concat(Array(500).fill(part))));
  assert.match(await failure(), /restored to 50 GB, which is over this page's limit of 2 GB/);
  assert.equal(await page.locator("#progress").getAttribute("value"), null);
  assert.equal(downloads.length, 0);
});

test("a gigabyte goes both ways, with progress and a way to cancel", async (t) => {
  const { page, pick, saved, downloads } = await openPage(t);
  // Each copy has other bytes, so that there are no far repeats to make light work of it.
  const block = mixture();
  const path = write("large", "");
  for (let size = 0; size < 2 ** 30; size += block.length) {
    appendFileSync(path, block);
    for (let index = 0; index < block.length; ++index) {
      ++block[index];
    }
  }
  const isUnderWay = () => page.locator("#progress[value^='0.']").waitFor();
  const cancels = [
    () => page.getByText("Cancel", { exact: true }).click(),
    () => page.keyboard.press("Escape"),
  ];
  for (const cancel of cancels) {
    await pick(path);
    await isUnderWay();
    const ended = page.workers().at(-1).waitForEvent("close");
    await cancel();
    await ended;
    assert.equal(await page.locator("#notice").textContent(), "Cancelled. Nothing was saved.");
  }

  huff(["c", "large", "large.huff"]);
  execFileSync("cmp", [(await saved(() => pick(path))).path, `${path}.huff`]);
  execFileSync("cmp", [(await saved(() => pick(`${path}.huff`).then(isUnderWay))).path, path]);
  assert.equal(downloads.length, 2);
  rmSync(path);
});

test("the installed package works in a browser too, with no bundler", async (t) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  const installed = join(process.env.HUFF_INSTALLED, "node_modules/huff/index.js");
  // The test itself answers both requests.
  await page.route("**/", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.route("**/huff.js", (route) => route.fulfill({ path: installed }));
  await page.goto("http://localhost/");
  const [packed, restored] = await page.evaluate(async (text) => {
    const huff = await import("/huff.js");
    const bytes = await huff.compress(new TextEncoder().encode(text));
    const stream = new Blob([bytes]).stream().pipeThrough(new huff.HuffDecompressionStream());
    return [[...bytes], await new Response(stream).text()];
  }, prose.toString());
  assert.ok(huff(["c"], prose).equals(Buffer.from(packed)));
  assert.equal(restored, prose.toString());
});
