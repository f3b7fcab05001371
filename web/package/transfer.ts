// One compression or decompression, by the streaming calls of the C interface.
import type { Direction, Setting } from "./arguments.ts";
import { HuffError } from "./error.ts";
import { again, type Instance, ok, type Pointer } from "./module.ts";

/** Data passes through the module in pieces of this size, which is that of a chunk. */
export const pieceSize = 1 << 20;

/** The parts of a transfer's block of memory. The last two each hold a `size_t`. */
const inputAt = 0;
const outputAt = pieceSize;
const inputUsedAt = 2 * pieceSize;
const outputSizeAt = inputUsedAt + 4;
const blockSize = outputSizeAt + 4;

export class Transfer {
  readonly #instance: Instance;
  readonly #direction: Direction;
  #context: Pointer = 0;
  #block: Pointer = 0;

  constructor(instance: Instance, direction: Direction, settings: Setting[]) {
    this.#instance = instance;
    this.#direction = direction;
    try {
      this.#context = instance.allocate((exports) => exports.huff_context_create());
      this.#block = instance.allocate((exports) => exports.malloc(blockSize));
      for (const { name, option, value } of settings) {
        if (instance.call((c) => c.huff_context_set(this.#context, option, value)) !== ok) {
          throw new HuffError("invalid_argument", `${name} is out of range`);
        }
      }
    } catch (error) {
      this.free();
      throw error;
    }
  }

  /** Takes all of `input`, and yields what comes of it. Set `isLast` if no more input follows.
   * Each piece is a view of the module's memory: copy it before any `await`, or the next piece. */
  *push(input: Uint8Array, isLast: boolean): Generator<Uint8Array<ArrayBuffer>, void> {
    // An array whose buffer is transferred away meanwhile reports a length of 0.
    const size = input.length;
    let offset = 0;
    do {
      if (input.length !== size) {
        throw new HuffError("invalid_argument", "the data's buffer has changed while in use");
      }
      const piece = input.subarray(offset, offset + pieceSize);
      offset += piece.length;
      this.#instance.bytesAt(this.#block + inputAt, piece.length).set(piece);
      yield* this.#pushCopied(piece.length, isLast && offset === size);
    } while (offset < size);
  }

  /** Calling it again does no harm. */
  free(): void {
    this.#instance.release((exports) => {
      exports.huff_context_free(this.#context);
      exports.free(this.#block);
    });
    this.#context = this.#block = 0;
  }

  *#pushCopied(size: number, isLast: boolean): Generator<Uint8Array<ArrayBuffer>, void> {
    const instance = this.#instance;
    const block = this.#block;
    for (let used = 0; ;) {
      const status = instance.call((exports) =>
        exports[`huff_context_${this.#direction}_stream`](
          this.#context,
          block + inputAt + used,
          size - used,
          block + inputUsedAt,
          block + outputAt,
          pieceSize,
          block + outputSizeAt,
          Number(isLast),
        ),
      );
      used += instance.numbers.getUint32(block + inputUsedAt, true);
      const written = instance.numbers.getUint32(block + outputSizeAt, true);
      if (written > 0) {
        yield instance.bytesAt(block + outputAt, written);
      }
      if (status !== ok && status !== again) {
        throw this.#errorFor(status);
      }
      if (status === ok || (!isLast && used === size && written < pieceSize)) {
        return;
      }
    }
  }

  #errorFor(status: number): HuffError {
    const error = this.#instance.errorFor(status);
    // Each option was accepted by itself, so the C interface's own message would mislead.
    return error.code === "invalid_argument"
      ? new HuffError(error.code, "the options do not go together")
      : error;
  }
}
