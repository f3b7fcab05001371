// The package's streams. Like package.test.js, these run where it is installed.
import { compress, HuffCompressionStream, HuffDecompressionStream, HuffError } from "huff";
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { command, goldenFiles, huff, mixture, noise, scratch, seeded, table } from "./support.js";

const mebibyte = 2 ** 20;

function* cutUp(bytes, seed) {
  const below = seeded(seed);
  for (let offset = 0; offset < bytes.length;) {
    yield bytes.subarray(offset, (offset += below(2 ** below(22))));
  }
}

const through = (pieces, stream) => ReadableStream.from(pieces).pipeThrough(stream);

/** A few kilobytes that decode to a gigabyte. */
async function bomb() {
  const zeros = await compress(new Uint8Array(16 * mebibyte));
  return Buffer.concat(Array(64).fill(zeros));
}

// It comes first, so that the peak of memory is its own.
test("more than 4 GiB pass both ways in bounded memory, as the command's bytes", async () => {
  const count = process.env.HUFF_FEWER_TRIALS ? 600 : 4200;
  const text = table(100);
  const zeros = Buffer.alloc(mebibyte);
  const blockAt = (index) => (index % 50 === 0 ? Buffer.concat([text, zeros], mebibyte) : zeros);
  function* blocks() {
    for (let index = 0; index < count; ++index) {
      yield blockAt(index);
    }
  }
  const child = spawn(command, ["c"]);
  const [expected] = await Promise.all([buffer(child.stdout), pipeline(blocks(), child.stdin)]);
  assert.ok(expected.equals(await buffer(through(blocks(), new HuffCompressionStream()))));

  let size = 0;
  for await (const piece of through([expected], new HuffDecompressionStream())) {
    assert.ok(blockAt(size / mebibyte).equals(piece), `at ${size}`);
    size += piece.length;
  }
  assert.equal(size, count * mebibyte);
  assert.ok(process.resourceUsage().maxRSS < 500 * 1024, `${process.resourceUsage().maxRSS} KiB`);
});

test("streams that run side by side give the same bytes however their input is cut", async () => {
  const original = mixture();
  const packed = huff(["c"], original);
  const roundTrip = async (seed) => {
    assert.ok(
      packed.equals(await buffer(through(cutUp(original, seed), new HuffCompressionStream()))),
    );
    assert.ok(
      original.equals(await buffer(through(cutUp(packed, seed), new HuffDecompressionStream()))),
    );
  };
  await Promise.all([1, 2, 3, 4].map(roundTrip));
  assert.ok(huff(["c"], "").equals(await buffer(through([], new HuffCompressionStream()))));
});

test("they work in Node's pipeline", async () => {
  const [from, to] = [join(scratch, "from"), join(scratch, "to")];
  writeFileSync(from, mixture());
  await pipeline(
    createReadStream(from),
    new HuffCompressionStream({ level: 6 }),
    createWriteStream(to),
  );
  assert.ok(huff(["c", "-6", "-c", from]).equals(readFileSync(to)));
});

test("every bad golden file fails both sides for its reason", async () => {
  for (const { path, error } of goldenFiles("bad")) {
    const { readable, writable } = new HuffDecompressionStream();
    const sides = [ReadableStream.from([readFileSync(path)]).pipeTo(writable), buffer(readable)];
    const codes = (await Promise.allSettled(sides)).map(({ reason }) => reason?.code);
    assert.deepEqual(codes, [error, error], path);
  }
});

test("no damaged byte comes out", async () => {
  const original = noise(4 * mebibyte);
  const packed = await compress(original);
  packed[3.5 * mebibyte] ^= 1;
  const pieces = [];
  await assert.rejects(async () => {
    for await (const piece of through([packed], new HuffDecompressionStream())) {
      pieces.push(piece);
    }
  }, HuffError);
  assert.ok(original.subarray(0, 3 * mebibyte).equals(Buffer.concat(pieces)));
});

test("the output limit stops a bomb", async () => {
  const maxOutput = 5 * mebibyte + 1;
  let size = 0;
  await assert.rejects(
    async () => {
      for await (const piece of through(
        [await bomb()],
        new HuffDecompressionStream({ maxOutput }),
      )) {
        size += piece.length;
      }
    },
    { code: "output_limit" },
  );
  assert.ok(size <= maxOutput, `${size}`);
});

/** Starts on a bomb, and returns once the stream has had the chance to decode all of it. */
async function stalled() {
  const { readable, writable } = new HuffDecompressionStream();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const outcome = writer.write(await bomb()).then(
    () => "written",
    (reason) => reason,
  );
  await reader.read();
  assert.equal(await Promise.race([outcome, setTimeout(0, "waiting")]), "waiting");
  return { reader, writer, outcome };
}

test("a write waits for the reader within one chunk, and ends if that cancels", async () => {
  const { reader, outcome } = await stalled();
  await reader.cancel("enough");
  assert.equal(await outcome, "enough");
});

test("an abort ends a waiting write, and reaches the reader", async () => {
  const { reader, writer, outcome } = await stalled();
  await writer.abort("stop");
  assert.equal(await outcome, "stop");
  await assert.rejects(reader.read(), (reason) => reason === "stop");
});

test("a source's failure reaches the reader, and a cancel reaches the source", async () => {
  async function* failing() {
    yield noise(100);
    throw new RangeError("unplugged");
  }
  await assert.rejects(buffer(through(failing(), new HuffCompressionStream())), /unplugged/);

  const reason = await new Promise((cancel) => {
    new ReadableStream({ cancel }).pipeThrough(new HuffCompressionStream()).cancel("unwanted");
  });
  assert.equal(reason, "unwanted");
});

test("a chunk that is transferred away while in use is an error, and not a loss", async () => {
  const { readable, writable } = new HuffCompressionStream();
  const chunk = new Uint8Array(noise(8 * mebibyte));
  const written = writable.getWriter().write(chunk);
  const pieces = readable.values();
  await pieces.next();
  structuredClone(chunk, { transfer: [chunk.buffer] });
  await assert.rejects(Promise.all([written, buffer(pieces)]), { code: "invalid_argument" });
});

test("bad options and chunks are errors", async () => {
  const invalid = { name: "HuffError", code: "invalid_argument" };
  assert.throws(() => new HuffDecompressionStream({ level: 1 }), invalid);
  await assert.rejects(buffer(through([], new HuffCompressionStream({ level: 11 }))), invalid);
  await assert.rejects(buffer(through(["text"], new HuffCompressionStream())), invalid);
});
