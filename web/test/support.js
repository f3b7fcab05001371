// What the tests share. .ci/web.sh sets the variables, and runs them.
import { execFileSync } from "node:child_process";
import { createCipheriv } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const checkout = process.env.HUFF_CHECKOUT;
export const command = join(checkout, "build/huff");

export const scratch = mkdtempSync(join(tmpdir(), "huff-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const inScratch = (name) => join(scratch, name);

/** Writes a file in the scratch folder, and returns its path. */
export function write(name, bytes) {
  mkdirSync(dirname(inScratch(name)), { recursive: true });
  writeFileSync(inScratch(name), bytes);
  return inScratch(name);
}

/** Runs the command in the scratch folder, and returns its output. */
export function huff(args, input) {
  return execFileSync(command, args, { cwd: scratch, input, maxBuffer: Infinity, stdio: "pipe" });
}

/** The rows of testdata's good.tsv or bad.tsv, each with its file's path. */
export function goldenFiles(table) {
  const text = readFileSync(join(checkout, "testdata", `${table}.tsv`), "utf8");
  const [keys, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((row) => ({
    ...Object.fromEntries(keys.map((key, index) => [key, row[index]])),
    path: join(checkout, "testdata", row[0]),
  }));
}

/** Returns a function that gives seeded numbers below its argument. */
export function seeded(state) {
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function noise(size, seed = 1) {
  const key = Buffer.from(`${seed}`.padEnd(16));
  return createCipheriv("aes-128-ctr", key, key).update(Buffer.alloc(size));
}

export function table(rows, seed = 1) {
  const below = seeded(seed);
  const line = (_, row) =>
    `${row},${["red", "green", "blue"][below(3)]},${below(9000) / 100},10.0.${below(4)}.${below(256)}\n`;
  return Buffer.from(Array.from({ length: rows }, line).join(""));
}

export const prose = readFileSync(join(checkout, "docs/format.md"));

/** Several chunks of several kinds. The end repeats the start, for the sake of far copies. */
export function mixture() {
  const wave = Int16Array.from({ length: 200_000 }, (_, time) => 9000 * Math.sin(time / 17));
  const program = readFileSync(command).subarray(0, 1 << 20);
  return Buffer.concat([
    noise(200_000),
    prose,
    table(40_000),
    new Uint8Array(wave.buffer),
    program,
    noise(200_000),
  ]);
}
