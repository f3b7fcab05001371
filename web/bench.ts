// node bench.ts HUFF_INDEX_JS FILE...: the npm package beside a WebAssembly build of zstd.
//
// Each call starts and ends with an ordinary array, so copies into and out of a module are timed.
// The competitors take turns, each keeps its best time, and every round trip is verified.
import * as zstd from "@bokuweb/zstd-wasm";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Huff from "./package/index.ts";

type Coder = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

const minTurns = 7;
const minMilliseconds = 3000;

const [packagePath, ...files] = process.argv.slice(2);
if (packagePath === undefined || files.length === 0) {
  throw new Error("usage: node bench.ts HUFF_INDEX_JS FILE...");
}
const huff = (await import(pathToFileURL(packagePath).href)) as typeof Huff;
await zstd.init();

const codecs: { name: string; compress: Coder; decompress: Coder }[] = [
  { name: "huff", compress: huff.compress, decompress: huff.decompress },
  { name: "zstd -3", compress: (bytes) => zstd.compress(bytes, 3), decompress: zstd.decompress },
];

console.log("| File | Codec | Size | Encoding, MB/s | Decoding, MB/s |\n|---|---|--:|--:|--:|");
for (const file of files) {
  const original = readFileSync(file);
  const rows = codecs.map((codec) => ({ codec, size: 0, encoding: Infinity, decoding: Infinity }));
  const deadline = performance.now() + minMilliseconds;
  for (let turn = 0; turn < minTurns || performance.now() < deadline; ++turn) {
    for (const row of rows) {
      const start = performance.now();
      const packed = await row.codec.compress(original);
      const middle = performance.now();
      const restored = await row.codec.decompress(packed);
      row.decoding = Math.min(row.decoding, performance.now() - middle);
      row.encoding = Math.min(row.encoding, middle - start);
      row.size = packed.length;
      if (!original.equals(restored)) {
        throw new Error(`${row.codec.name} does not restore ${file}`);
      }
    }
  }
  const speed = (milliseconds: number): string => (original.length / milliseconds / 1000).toFixed();
  for (const { codec, size, encoding, decoding } of rows) {
    const share = `${((100 * size) / original.length).toFixed(2)}%`;
    const cells = [basename(file), codec.name, share, speed(encoding), speed(decoding)];
    console.log(`| ${cells.join(" | ")} |`);
  }
}
