// Words each failure for someone who has never heard of huff.
import { HuffError, type HuffErrorCode } from "../../package/index.ts";
import { sizeLimit } from "../messages.ts";
import { formatSize } from "../text.ts";

/** Its message completes a sentence that starts with the file's name. */
export class Refusal extends Error {}

export function checkSize(size: number, verb: "is" | "would be restored to"): void {
  if (size > sizeLimit) {
    const amount = size < 1.01 * sizeLimit ? "just over" : `${formatSize(size)}, which is over`;
    const limit = `this page's limit of ${formatSize(sizeLimit)}`;
    throw new Refusal(`${verb} ${amount} ${limit}. The huff command-line program has none.`);
  }
}

export const unreadable = "could not be read. It may be a folder, or may have changed or moved.";
// A browser frees the last result in its own time, and a private window cannot move it to disk.
export const noRoom =
  "needs more memory than this browser can spare. Close this page and open it again, in a window that is not private.";

const reasons: Partial<Record<HuffErrorCode, string>> = {
  empty_input: "is empty, so there is nothing to restore. Try to get the file again.",
  not_huff: "is not a huff file, in spite of its name.",
  newer_format: "was made by a newer huff than this page knows, or is damaged.",
  truncated: "is cut short: its end is missing. Try to get the file again.",
  damaged: "is damaged. Try to get the file again.",
  // The limit is the size that the file claims for itself.
  output_limit: "is damaged. Try to get the file again.",
  trailing_data: "is damaged: something else follows the compressed data.",
  out_of_memory: noRoom,
  unsupported: "cannot be opened in this browser, which is too old or has WebAssembly turned off.",
};

export function reasonFor(error: unknown): string {
  if (error instanceof Refusal) {
    return error.message;
  }
  const known = error instanceof HuffError ? reasons[error.code] : undefined;
  return known ?? `could not be processed: ${String(error)}`;
}
