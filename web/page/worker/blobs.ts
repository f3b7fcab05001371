// Reading the user's file, and gathering what is to be saved.
import { Instance } from "../../package/module.ts";
import { originalSize } from "../../package/original-size.ts";
import { noRoom, Refusal, unreadable } from "./failure.ts";

export type Piece = Uint8Array<ArrayBuffer>;

/** Each call to the browser for a file or a blob is slow, so they move this much at a time. */
const blockSize = 4 << 20;

export async function readPart(file: Blob, start: number, size: number): Promise<Piece> {
  const part = file.slice(start, start + size);
  const buffer = await part.arrayBuffer().catch(() => undefined);
  if (buffer?.byteLength !== part.size) {
    throw new Refusal(unreadable);
  }
  return new Uint8Array(buffer);
}

/** Unlike `file.stream()`, it fails in a way that can be told from other failures. */
export function streamOf(file: Blob): ReadableStream<Piece> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      controller.enqueue(await readPart(file, offset, blockSize));
      offset += blockSize;
      if (offset >= file.size) {
        controller.close();
      }
    },
  });
}

/** Safari cannot iterate over a stream by itself. */
export async function* piecesOf<Chunk>(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield next.value;
  }
}

/** The size that a huff file claims for its content. Little of the file is read for that. */
export async function claimedSize(file: Blob): Promise<number> {
  const instance = await Instance.get();
  const reader = new FileReaderSync();
  const cacheSize = 1 << 20;
  let cached = { start: -1, bytes: new Uint8Array() };
  const failures: unknown[] = [];
  try {
    return originalSize(instance, file.size, (offset, buffer) => {
      const start = offset - (offset % cacheSize);
      try {
        if (cached.start !== start) {
          const bytes = reader.readAsArrayBuffer(file.slice(start, start + cacheSize));
          cached = { start, bytes: new Uint8Array(bytes) };
        }
      } catch (error) {
        failures.push(error);
        return 0;
      }
      const piece = cached.bytes.subarray(offset - start, offset - start + buffer.length);
      buffer.set(piece);
      return piece.length;
    });
  } catch (error) {
    // To the module, a failed read looks like a file that is cut short.
    throw failures.length > 0 ? new Refusal(unreadable) : error;
  }
}

/** A browser that has no room for a blob says so only when the blob is read. */
export async function storedBlob(parts: BlobPart[]): Promise<Blob> {
  const blob = new Blob(parts, { type: "application/octet-stream" });
  await blob
    .slice(-1)
    .arrayBuffer()
    .catch(() => {
      throw new Refusal(noRoom);
    });
  return blob;
}

/** Hands the pieces to the browser as they come, which may keep them on disk. */
export async function gather(pieces: AsyncIterable<Uint8Array>): Promise<Blob> {
  const blobs: Blob[] = [];
  let waiting: Piece[] = [];
  let waitingSize = 0;
  for await (const piece of pieces) {
    waiting.push(piece as Piece);
    waitingSize += piece.length;
    if (waitingSize >= 4 * blockSize) {
      blobs.push(await storedBlob(waiting));
      waiting = [];
      waitingSize = 0;
    }
  }
  return storedBlob([...blobs, ...waiting]);
}
