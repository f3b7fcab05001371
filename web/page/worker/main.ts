// The worker: it takes one job, reports its progress, and answers with one outcome.
import { HuffCompressionStream, HuffDecompressionStream } from "../../package/index.ts";
import type { Job, Outcome, Progress } from "../messages.ts";
import { huffSuffix } from "../text.ts";
import { claimedSize, gather, type Piece, piecesOf, readPart, streamOf } from "./blobs.ts";
import { checkSize, reasonFor } from "./failure.ts";
import { extract, headerSize, listTar, startsLikeTar, Unlistable } from "./tar.ts";

const huffMagic = [0x89, 0x48, 0x55, 0x46];

function reportingProgress(
  activity: Progress["activity"],
  total: number,
): TransformStream<Piece, Piece> {
  let done = 0;
  return new TransformStream({
    transform(piece, controller) {
      done += piece.length;
      postMessage({ kind: "progress", activity, fraction: done / (total || 1) } satisfies Progress);
      controller.enqueue(piece);
    },
  });
}

async function compress(file: File): Promise<Outcome> {
  checkSize(file.size, "is");
  const compressed = streamOf(file)
    .pipeThrough(reportingProgress("Compressing", file.size))
    .pipeThrough(new HuffCompressionStream());
  return { kind: "compressed", content: await gather(piecesOf(compressed)) };
}

function decoded(file: File, size: number): ReadableStream<Piece> {
  // The window fills only as the bytes come, so the limit on the size bounds it too.
  const options = { maxOutput: size, windowLimit: Infinity };
  return streamOf(file).pipeThrough(new HuffDecompressionStream(options));
}

async function holdsTar(file: File, size: number): Promise<boolean> {
  const reader = decoded(file, size).getReader();
  const { value: head } = await reader.read();
  await reader.cancel();
  return head !== undefined && head.length >= headerSize && startsLikeTar(head);
}

async function list(tar: AsyncIterable<Piece>, tarSize: number): Promise<Outcome> {
  try {
    return { kind: "listed", tarSize, members: await listTar(tar) };
  } catch (error) {
    if (error instanceof Unlistable) {
      return { kind: "unlisted", tarSize, reason: error.message };
    }
    throw error;
  }
}

/** A damaged huff file may have only the name, and a renamed one only the first bytes. */
async function isHuff(file: File): Promise<boolean> {
  const head = await readPart(file, 0, huffMagic.length);
  return huffSuffix.test(file.name) || huffMagic.every((byte, index) => head[index] === byte);
}

async function run(job: Job): Promise<Outcome> {
  const { file } = job;
  if (job.kind === "open" && !(await isHuff(file))) {
    return compress(file);
  }
  const size = await claimedSize(file);
  checkSize(size, "would be restored to");
  const content = (activity: Progress["activity"]): AsyncIterable<Piece> =>
    piecesOf(decoded(file, size).pipeThrough(reportingProgress(activity, size)));

  if (job.kind === "extract") {
    return { kind: "restored", content: await extract(content("Restoring"), job.entry) };
  }
  if (job.kind === "open" && (/\.tar\.huff$/i.test(file.name) || (await holdsTar(file, size)))) {
    return list(content("Reading"), size);
  }
  return { kind: "restored", content: await gather(content("Restoring")) };
}

addEventListener("message", ({ data: job }: MessageEvent<Job>) => {
  void run(job)
    .catch((error: unknown): Outcome => ({ kind: "failed", reason: reasonFor(error) }))
    .then((outcome) => {
      postMessage(outcome);
    });
});
