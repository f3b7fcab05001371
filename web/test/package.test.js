// The npm package. These tests run in a folder where it is installed, away from the checkout.
import { compress, decompress, HuffError } from "huff";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { goldenFiles, huff, mixture, noise, prose, seeded, table } from "./support.js";

const failure =
  (code, message = /./) =>
  (error) => {
    assert.ok(error instanceof HuffError, error);
    assert.equal(error.code, code);
    assert.match(error.message, message);
    return true;
  };

test("it writes the command's bytes at every level, and reads them", async () => {
  const original = mixture();
  const cases = [
    [undefined, []],
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((level) => [{ level }, [`-${level}`]]),
    [{ level: 10 }, ["--max"]],
    [{ format: 2 }, ["--format", "2"]],
    [{ stride: 2, window: 0 }, ["--stride", "2", "--window", "0"]],
    [{ matches: false, level: undefined }, ["--no-matches"]],
  ];
  for (const [options, flags] of cases) {
    const expected = huff(["c", ...flags], original);
    assert.ok(expected.equals(await compress(original, options)), flags.join(" "));
    assert.ok(original.equals(await decompress(expected)), flags.join(" "));
  }
});

test("sizes around a chunk's make the round trip", async () => {
  const original = table(100_000);
  for (const size of [0, 1, 2 ** 20 - 1, 2 ** 20, 2 ** 20 + 1, 2 ** 21]) {
    const part = original.subarray(0, size);
    const packed = await compress(part);
    assert.ok(huff(["c"], part).equals(packed), `${size}`);
    assert.ok(part.equals(await decompress(packed)), `${size}`);
  }
});

test("every good golden file opens", async () => {
  for (const { path, size } of goldenFiles("good")) {
    const restored = await decompress(readFileSync(path));
    assert.equal(restored.length, Number(size), path);
    assert.ok(huff(["d", "-c", path]).equals(restored), path);
  }
});

test("every bad golden file is refused for its reason", async () => {
  for (const { path, error } of goldenFiles("bad")) {
    const code = await decompress(readFileSync(path)).catch((thrown) => thrown.code);
    assert.equal(code, error, path);
  }
});

test("cut or changed data is refused, and does no harm to later calls", async () => {
  const original = Buffer.concat([prose, table(3000)]);
  const packed = await compress(original);
  const below = seeded(7);
  for (let trial = 0; trial < 200; ++trial) {
    const cut = packed.subarray(0, 1 + below(packed.length - 1));
    await assert.rejects(decompress(cut), failure("truncated"));
    const changed = packed.slice();
    changed[below(changed.length)] ^= 1 << below(8);
    await assert.rejects(decompress(changed), ({ code }) => code !== "internal_error");
  }
  assert.ok(original.equals(await decompress(packed)));
});

test("the output limit is exact, and counts all streams", async () => {
  const packed = await compress(prose);
  const twice = Buffer.concat([packed, packed]);
  const size = 2 * prose.length;
  assert.equal((await decompress(twice, { maxOutput: size })).length, size);
  await assert.rejects(decompress(twice, { maxOutput: size - 1 }), failure("output_limit"));
  await assert.rejects(decompress(twice, { maxOutput: 0 }), failure("output_limit"));
});

test("a large window is refused until the limit is raised, and can then be filled", async () => {
  const original = Buffer.concat([noise(200e6), noise(1e6)]);
  const packed = huff(["c", "--window", "2G"], original);
  assert.ok(packed.length < 200.5e6, "the end must be a far copy");
  await assert.rejects(decompress(packed), failure("window_limit"));
  assert.ok(original.equals(await decompress(packed, { windowLimit: 2 ** 31 })));
  assert.ok(packed.equals(await compress(original, { window: 2 ** 31 })));
});

test("any buffer or view will do, and the result owns its buffer", async () => {
  const { buffer } = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
  const restore = async (bytes) => {
    const restored = await decompress(await compress(bytes));
    assert.equal(restored.buffer.byteLength, restored.length);
    return [...restored];
  };
  assert.deepEqual(await restore(buffer), [1, 2, 3, 4, 5, 6, 7, 8]);
  assert.deepEqual(await restore(new DataView(buffer, 5, 2)), [6, 7]);
  assert.deepEqual(await restore(new Uint16Array(buffer, 2, 2)), [3, 4, 5, 6]);
  assert.deepEqual(await restore(new SharedArrayBuffer(2)), [0, 0]);
  assert.deepEqual(await restore(runInNewContext("Uint8Array.of(9).buffer")), [9]);
});

test("bad arguments are named", async () => {
  const invalid = (promise, message) =>
    assert.rejects(promise, failure("invalid_argument", message));
  await invalid(compress("text"), /TextEncoder/);
  await invalid(decompress(null), /ArrayBuffer/);
  await invalid(compress(prose, 9), /object/);
  await invalid(compress(prose, { level: 11 }), /level is out of range/);
  await invalid(compress(prose, { matches: 0 }), /true or false/);
  await invalid(compress(prose, { level: 10, format: 2 }), /do not go together/);
  await invalid(decompress(prose, { max_output: 1 }), /no option called max_output/);
  for (const maxOutput of [-1, 1.5, NaN, "1", null]) {
    await invalid(decompress(prose, { maxOutput }), /maxOutput must be a whole number/);
  }
  // Its length reads as 0, which must not pass for empty data.
  const detached = new Uint8Array(8);
  structuredClone(detached, { transfer: [detached.buffer] });
  await invalid(compress(detached), /detached/);
});

test("many calls at once keep their data apart", async () => {
  const originals = Array.from({ length: 300 }, (_, seed) => table(200, seed));
  const packed = await Promise.all(originals.map((original) => compress(original)));
  const restored = await Promise.all(packed.map((bytes) => decompress(bytes)));
  assert.deepEqual(
    restored.map((bytes) => Buffer.from(bytes)),
    originals,
  );
});
