// Lists a tar as it streams by, or takes one member out of it.
import { parseTar, type TarHeader, TarParseError } from "@remix-run/tar-parser";
import type { Member } from "../messages.ts";
import { formatCount } from "../text.ts";
import { gather, type Piece, piecesOf } from "./blobs.ts";
import { Refusal, unreadable } from "./failure.ts";
import { withHoles } from "./sparse.ts";

export const headerSize = 512;

/** The page holds the whole list in memory. */
const maxMembers = 1_000_000;
const maxLengthOfNames = 200 * maxMembers;

/** Its message is a sentence that says why. */
export class Unlistable extends Error {}
const badTar = "What it holds is not a complete tar, or is one that this page cannot read.";

export function startsLikeTar(head: Uint8Array): boolean {
  const magicAt = 257;
  return new TextDecoder().decode(head.subarray(magicAt, magicAt + 5)) === "ustar";
}

/** The reader leaves the terminator on GNU's long names. */
function withoutTerminator(name: string): string {
  return name.split("\0", 1)[0] ?? "";
}

/** The size with its holes, if the member is sparse in the one way that can be restored. */
function sparseSize({ pax }: TarHeader): number | undefined {
  const size = Number(pax?.["GNU.sparse.realsize"]);
  const isVersion1 = pax?.["GNU.sparse.major"] === "1" && pax["GNU.sparse.minor"] === "0";
  return isVersion1 && Number.isSafeInteger(size) && size >= 0 ? size : undefined;
}

/** Bytes that are not UTF-8 all read as U+FFFD, so two such names may look alike and yet differ. */
function isExact(name: string): boolean {
  return !name.includes("\uFFFD");
}

class Listing {
  readonly members: Member[] = [];
  /** The latest member of each name. It is null where there are several that may differ. */
  readonly #latest = new Map<string, Member | null>();
  #lengthOfNames = 0;

  add(header: TarHeader): void {
    if (!Number.isSafeInteger(header.size) || header.size < 0) {
      throw new Unlistable(badTar);
    }
    const name = withoutTerminator(header.pax?.["GNU.sparse.name"] ?? header.name);
    const modified = Number(header.pax?.mtime ?? header.mtime ?? NaN);
    const member: Member = {
      name,
      modified: Number.isFinite(modified) ? modified : undefined,
      size: undefined,
      entry: undefined,
      note: undefined,
      ...this.#contentOf(name, header),
    };
    this.#lengthOfNames += name.length + (member.note?.length ?? 0);
    if (this.members.push(member) > maxMembers || this.#lengthOfNames > maxLengthOfNames) {
      throw new Unlistable(
        `Its list is too long: the limit is ${formatCount(maxMembers, "member")}.`,
      );
    }

    // An update appends the new version of a file, and leaves the old one in place.
    const earlier = this.#latest.get(name);
    if (earlier?.entry !== undefined && isExact(name)) {
      earlier.note = "older version";
    }
    this.#latest.set(name, earlier === undefined || isExact(name) ? member : null);
  }

  #contentOf(name: string, header: TarHeader): Partial<Member> {
    const target = withoutTerminator(header.linkname ?? "");
    switch (header.type) {
      case "file":
      case "contiguous-file":
        return name.endsWith("/") && header.size === 0 ? { note: "folder" } : this.#fileOf(header);
      case "link": {
        const { size, entry } = this.#latest.get(target) ?? {};
        return { size, entry, note: `hard link to ${target}` };
      }
      case "symlink":
        return { note: `link to ${target}` };
      case "directory":
        return { note: "folder" };
      case "unknown":
        return { note: "of a kind that only tar can restore" };
      default:
        return { note: "special file" };
    }
  }

  #fileOf(header: TarHeader): Partial<Member> {
    const isSparse = Object.keys(header.pax ?? {}).some((key) =>
      /^GNU\.sparse|^SUN\.holes/.test(key),
    );
    const size = isSparse ? sparseSize(header) : header.size;
    return size === undefined
      ? { note: "of a kind that only tar can restore" }
      : { size, entry: this.members.length };
  }
}

/** The reader would queue all of a body that nobody reads. */
async function skip(body: ReadableStream<Uint8Array>): Promise<void> {
  const reader = body.getReader();
  while (!(await reader.read()).done);
}

/** The reader does not notice a tar that stops between two members, or within a header. */
async function* requiringEndMark(tar: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  let zerosAtEnd = 0;
  for await (const piece of tar) {
    let zeros = 0;
    while (zeros < headerSize && piece[piece.length - 1 - zeros] === 0) {
      ++zeros;
    }
    zerosAtEnd = zeros === piece.length ? zerosAtEnd + zeros : zeros;
    yield piece;
  }
  if (zerosAtEnd < headerSize) {
    throw new Unlistable(badTar);
  }
}

export async function listTar(tar: AsyncIterable<Piece>): Promise<Member[]> {
  const listing = new Listing();
  try {
    await parseTar(requiringEndMark(tar), ({ header, body }) => {
      listing.add(header);
      void skip(body);
    });
  } catch (error) {
    throw error instanceof TarParseError ? new Unlistable(badTar) : error;
  }
  return listing.members;
}

/** It is settled as soon as that entry is complete, while the rest of the tar is still being read. */
export function extract(tar: AsyncIterable<Piece>, entry: number): Promise<Blob> {
  return new Promise((resolve, reject) => {
    let next = 0;
    parseTar(tar, async ({ header, body }) => {
      if (next++ !== entry) {
        return skip(body);
      }
      const size = sparseSize(header);
      await gather(piecesOf(body))
        .then((stored) => (size === undefined ? stored : withHoles(stored, size)))
        .then(resolve, reject);
    }).then(() => {
      reject(new Refusal(unreadable));
    }, reject);
  });
}
