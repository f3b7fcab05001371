// What the page and its worker say to each other. A worker does one job, and is then ended.

/** The most bytes that a file may have before it is compressed, or once it is restored. A page can
 * only save what the browser holds for it, and Chromium may hold no more than 2 GiB. */
export const sizeLimit = 2e9;

export interface Member {
  name: string;
  size: number | undefined;
  /** In seconds since 1970. */
  modified: number | undefined;
  /** The number of the tar's entry that holds the content, if it can be saved. */
  entry: number | undefined;
  /** What else the reader should know, such as where a link points. */
  note: string | undefined;
}

export type Job =
  /** Compresses, restores or lists the file, whichever suits it. */
  | { kind: "open"; file: File }
  | { kind: "restore"; file: File }
  | { kind: "extract"; file: File; entry: number };

export interface Progress {
  kind: "progress";
  activity: "Compressing" | "Restoring" | "Reading";
  fraction: number;
}

export type Outcome =
  | { kind: "compressed"; content: Blob }
  | { kind: "restored"; content: Blob }
  | { kind: "listed"; tarSize: number; members: Member[] }
  /** The tar cannot be listed, but may still be saved whole. */
  | { kind: "unlisted"; tarSize: number; reason: string }
  /** The reason completes a sentence that starts with the file's name. */
  | { kind: "failed"; reason: string };
