// Restores the holes of a sparse member, which the tar reader hands over as it is stored.
//
// `huff a` and GNU tar's pax format use version 1.0: lines with the number of extents and with the
// offset and size of each, padding to a whole block, and then the data of the extents.
import { readPart, storedBlob } from "./blobs.ts";
import { checkSize, Refusal } from "./failure.ts";

const blockSize = 512;
const maxLineLength = 21;
const badMap = "has a damaged map of its holes.";

/** The first `count` numbers, and where the block that holds the last of them ends. */
async function readNumbers(stored: Blob, count: number): Promise<[number[], number]> {
  const text = new TextDecoder("latin1").decode(await readPart(stored, 0, count * maxLineLength));
  const lines = text.split("\n", count);
  if (lines.length !== count || !lines.every((line) => /^\d+$/.test(line))) {
    throw new Refusal(badMap);
  }
  const length = lines.reduce((sum, line) => sum + line.length + 1, 0);
  return [lines.map(Number), Math.ceil(length / blockSize) * blockSize];
}

export async function withHoles(stored: Blob, size: number): Promise<Blob> {
  checkSize(size, "is");
  const [[extents = 0]] = await readNumbers(stored, 1);
  const [numbers, dataStart] = await readNumbers(stored, 1 + 2 * extents);

  const zeros = new Blob([new Uint8Array(1 << 20)]);
  const parts: Blob[] = [];
  let filled = 0;
  const addHoleUpTo = (end: number): void => {
    for (; filled < end; filled = Math.min(end, filled + zeros.size)) {
      parts.push(zeros.slice(0, end - filled));
    }
  };
  let taken = dataStart;
  for (let extent = 0; extent < extents; ++extent) {
    const [offset = 0, length = 0] = numbers.slice(1 + 2 * extent, 3 + 2 * extent);
    if (offset < filled || offset + length > size) {
      throw new Refusal(badMap);
    }
    addHoleUpTo(offset);
    parts.push(stored.slice(taken, taken + length));
    taken += length;
    filled += length;
  }
  if (taken !== stored.size) {
    throw new Refusal(badMap);
  }
  addHoleUpTo(size);
  return storedBlob(parts);
}
