// huff.html with archives, and how it looks and is operated.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  linkSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { test } from "node:test";
import { openPage } from "./browser.js";
import { huff, inScratch, mixture, noise, prose, scratch, write } from "./support.js";

const tar = (...args) => execFileSync("tar", args, { cwd: scratch, maxBuffer: Infinity });

function archive(folder, ...flags) {
  huff(["a", ...flags, `${folder}.tar.huff`, folder]);
  return inScratch(`${folder}.tar.huff`);
}

function assertSaved({ path }, expected) {
  assert.ok(readFileSync(path).equals(Buffer.from(expected)));
}

const shownNames = (page) => page.locator("#rows bdi").allTextContents();

const longName = `tree/${"long/".repeat(40)}日本語.md`;
write(longName, prose);
write("tree/data.bin", mixture());
write("tree/empty", "");
linkSync(inScratch("tree/data.bin"), inScratch("tree/same.bin"));
symlinkSync("data.bin", inScratch("tree/symlink"));
for (const size of [3e6, 9e6]) {
  appendFileSync(inScratch("tree/sparse.img"), noise(5000, size));
  truncateSync(inScratch("tree/sparse.img"), size);
}
const treeFiles = [longName, "tree/data.bin", "tree/empty", "tree/same.bin", "tree/sparse.img"];
const tree = archive("tree");

test("an archive shows its members, and saves each of them or the whole tar", async (t) => {
  const { page, list, saved, saveButton, downloads } = await openPage(t);
  await list(tree);
  const whole = huff(["d", "-c", tree]);
  assert.ok(whole.includes("GNU.sparse.major"), "the file system must have holes");
  const names = tar("-t", "--quoting-style=literal", "-f", write("tree.tar", whole));
  assert.deepEqual(await shownNames(page), names.toString().trimEnd().split("\n"));
  assert.equal(await page.locator("#rows button").count(), treeFiles.length);
  assert.equal(downloads.length, 0);
  for (const name of treeFiles) {
    const download = await saved(() => saveButton(name).click());
    assert.equal(download.name, name.split("/").at(-1));
    assertSaved(download, readFileSync(inScratch(name)));
  }
  const download = await saved(() => page.getByText("Save the whole tar").click());
  assert.equal(download.name, "tree.tar");
  assertSaved(download, whole);
});

test("GNU tar's own format is read, and its older sparse members are not offered", async (t) => {
  const { list, saved, saveButton } = await openPage(t);
  for (const format of [["--format=gnu"], ["--format=pax", "--sparse-version=0.1"]]) {
    // The name does not say that it is a tar.
    await list(write("backup.huff", huff(["c"], tar("-cS", ...format, "tree"))));
    assertSaved(await saved(() => saveButton(longName).click()), prose);
    assert.equal(await saveButton("tree/sparse.img").count(), 0);
  }
});

test("an updated archive offers both versions of a file, and marks the older", async (t) => {
  const { page, list, saved, saveButton } = await openPage(t);
  write("nightly/note", "first");
  archive("nightly");
  write("nightly/note", "the second");
  await list(archive("nightly", "--update"));
  const row = page.getByRole("row", { name: "older version" });
  assertSaved(await saved(() => row.getByRole("button").click()), "first");
  assertSaved(await saved(() => saveButton("nightly/note").last().click()), "the second");
});

test("names stay text, whatever they hold", async (t) => {
  const { page, list, saved, saveButton } = await openPage(t);
  const markup = `<img src=x onerror="alert(1)">&amp;`;
  for (const name of [markup, "line\nbreak", "photo\u202egnp.exe", "__proto__"]) {
    write(`<b>/${name}`, name);
  }
  symlinkSync("<script>alert(2)</script>", inScratch("<b>/link"));
  await list(archive("<b>"));
  const expected = ["", markup, "__proto__", "line\\u000abreak", "link", "photo\\u202egnp.exe"];
  assert.deepEqual(
    await shownNames(page),
    expected.map((name) => `<b>/${name}`),
  );
  assertSaved(await saved(() => saveButton(`<b>/${markup}`).click()), markup);
  assert.equal(await page.locator("#result-title").textContent(), "<b>.tar.huff");
  assert.equal(await page.locator("main img, main script, section b, #status b").count(), 0);
});

test("a hard link is not offered where names that are not UTF-8 leave its target open", async (t) => {
  const { list, saveButton } = await openPage(t);
  const latin1 = (name) => Buffer.from(inScratch(`latin/${name}`), "latin1");
  mkdirSync(inScratch("latin"));
  writeFileSync(latin1("aä"), "one");
  writeFileSync(latin1("aö"), "two");
  linkSync(latin1("aä"), latin1("link"));
  await list(archive("latin"));
  assert.equal(await saveButton("latin/a\uFFFD").count(), 2);
  assert.equal(await saveButton("latin/link").count(), 0);
});

test("a damaged archive lists nothing, and a cut tar can only be saved whole", async (t) => {
  const { page, pick, list, saved, saveButton, failure, downloads } = await openPage(t);
  const changed = readFileSync(tree);
  changed[changed.length - 3000] ^= 1;
  await pick(write("changed.tar.huff", changed));
  assert.match(await failure(), /is damaged/);
  assert.ok(await page.locator("#members").isHidden());

  await list(write("replaced.tar.huff", readFileSync(tree)));
  utimesSync(write("replaced.tar.huff", prose), 0, 0);
  await saveButton("tree/data.bin").click();
  assert.match(await failure(), /could not be read/);
  assert.equal(downloads.length, 0);

  const whole = tar("-c", "tree/empty", "tree/data.bin");
  for (const size of [512, 700, 1024 + 100]) {
    await pick(write("cut.tar.huff", huff(["c"], whole.subarray(0, size))));
    await page.getByText("Its members cannot be shown").waitFor();
    const download = await saved(() => page.getByText("Save the whole tar").click());
    assertSaved(download, whole.subarray(0, size));
  }
});

test("50,000 members are listed and filtered", async (t) => {
  const { page, list, saved, saveButton } = await openPage(t);
  for (let number = 0; number < 50_000; ++number) {
    write(`many/${number % 100}/File-${number}.txt`, `This is ${number}.\n`);
  }
  await list(archive("many"));
  const count = () => page.locator("#match-count").textContent();
  assert.equal(await count(), "First 200 of 50,101 members");
  await page.getByText("Show more").click();
  assert.equal((await shownNames(page)).length, 400);
  await page.getByLabel("Filter by name").fill("file-4999");
  assert.equal(await count(), "11 matching members");
  assertSaved(await saved(() => saveButton("many/99/File-49999.txt").click()), "This is 49999.\n");
  await page.getByLabel("Filter by name").fill(".*");
  assert.equal(await count(), "0 matching members");
});

test("the keyboard alone picks an archive and saves a member", async (t) => {
  const { page, saved } = await openPage(t);
  const press = async (...keys) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Tab", "Enter")]);
  await chooser.setFiles(tree);
  await page.locator("#members").waitFor();
  await press("Tab", "Tab");
  await page.keyboard.type(".md");
  assertSaved(await saved(() => press("Tab", "Enter")), prose);
  assert.equal(await page.locator(":focus").getAttribute("aria-label"), `Save ${longName}`);
});

test("it fits a phone, in light and in dark", async (t) => {
  const viewport = { width: 320, height: 640 };
  const backgrounds = new Set();
  for (const colorScheme of ["light", "dark"]) {
    const { page, list } = await openPage(t, {
      viewport,
      colorScheme,
      isMobile: true,
      hasTouch: true,
    });
    await list(tree);
    await page.getByText("Licences", { exact: true }).click();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  assert.equal(backgrounds.size, 2);
});
