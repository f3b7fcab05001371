// Calls on whole buffers. Only the result is as large as the data: the module sees it in pieces.
import {
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  settingsOf,
  viewOf,
} from "./arguments.ts";
import { HuffError } from "./error.ts";
import { Instance, outOfMemory } from "./module.ts";
import { originalSize } from "./original-size.ts";
import { Transfer } from "./transfer.ts";

function newArray(size: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    throw outOfMemory(cause);
  }
}

/** Joins pieces that must add up to `size`. */
function join(pieces: Iterable<Uint8Array>, size: number): Uint8Array<ArrayBuffer> {
  const joined = newArray(size);
  let filled = 0;
  for (const piece of pieces) {
    if (filled + piece.length <= size) {
      joined.set(piece, filled);
    }
    filled += piece.length;
  }
  if (filled !== size) {
    throw new HuffError("damaged", "the data is damaged");
  }
  return joined;
}

/** Gives the same bytes as `huff c`. Do not change `bytes` until the promise is settled. */
export async function compress(
  bytes: Bytes,
  options: CompressOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = settingsOf("compress", options);
  const transfer = new Transfer(await Instance.get(), "compress", settings);
  try {
    const pieces = Array.from(transfer.push(viewOf(bytes), true), (piece) => piece.slice());
    const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
    return join(pieces, size);
  } finally {
    transfer.free();
  }
}

/** Decodes and verifies every stream in `bytes`. Do not change them until the promise is settled. */
export async function decompress(
  bytes: Bytes,
  options: DecompressOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = settingsOf("decompress", options);
  const instance = await Instance.get();
  const input = viewOf(bytes);
  const size = originalSize(instance, input.length, (offset, buffer) => {
    const piece = input.subarray(offset, offset + buffer.length);
    buffer.set(piece);
    return piece.length;
  });
  if (size > (options.maxOutput ?? Infinity)) {
    throw new HuffError("output_limit", "the output passes its limit");
  }
  const transfer = new Transfer(instance, "decompress", settings);
  try {
    return join(transfer.push(input, true), size);
  } finally {
    transfer.free();
  }
}
