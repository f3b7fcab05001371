// Transform streams, in the manner of CompressionStream.
//
// They are not built on TransformStream, which holds back only between one chunk and the next. A
// kilobyte of input can give a gigabyte, so these also wait for the reader within a chunk.
import {
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  type Direction,
  settingsOf,
  viewOf,
} from "./arguments.ts";
import { Instance } from "./module.ts";
import { pieceSize, Transfer } from "./transfer.ts";

type Output = Uint8Array<ArrayBuffer>;

class HuffStream {
  readonly readable: ReadableStream<Output>;
  readonly writable: WritableStream<Bytes>;

  #output!: ReadableStreamDefaultController<Output>;
  #input!: WritableStreamDefaultController;
  #transfer: Transfer | undefined;
  /** Why the stream has ended early, once it has. */
  #stopped: { reason: unknown } | undefined;
  /** Lets a write go on that waits for the reader. */
  #wake: (() => void) | undefined;

  constructor(direction: Direction, options: object) {
    const settings = settingsOf(direction, options);
    this.readable = new ReadableStream<Output>(
      {
        start: (controller) => {
          this.#output = controller;
        },
        pull: () => this.#wake?.(),
        cancel: (reason) => {
          this.#stop(reason);
        },
      },
      { highWaterMark: pieceSize, size: (chunk) => chunk.length },
    );
    this.writable = new WritableStream<Bytes>({
      start: (controller) => {
        this.#input = controller;
        // A sink's abort() would be called only after a waiting write had ended.
        controller.signal.addEventListener("abort", () => {
          queueMicrotask(() => {
            this.#stop(controller.signal.reason);
          });
        });
        return this.#stopOnFailure(async () => {
          const instance = await Instance.get();
          this.#throwIfStopped();
          this.#transfer = new Transfer(instance, direction, settings);
        });
      },
      write: (chunk) => this.#stopOnFailure(() => this.#push(viewOf(chunk), false)),
      close: () =>
        this.#stopOnFailure(async () => {
          await this.#push(new Uint8Array(), true);
          this.#transfer?.free();
          this.#output.close();
        }),
    });
  }

  async #push(input: Uint8Array, isLast: boolean): Promise<void> {
    this.#throwIfStopped();
    for (const piece of this.#transfer?.push(input, isLast) ?? []) {
      this.#output.enqueue(piece.slice());
      while (!this.#stopped && (this.#output.desiredSize ?? 0) <= 0) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
      this.#throwIfStopped();
    }
  }

  async #stopOnFailure(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.#stop(error);
      throw error;
    }
  }

  /** Ends both sides, whichever of them has failed. */
  #stop(reason: unknown): void {
    this.#stopped ??= { reason };
    this.#transfer?.free();
    this.#input.error(reason);
    this.#output.error(reason);
    this.#wake?.();
  }

  #throwIfStopped(): void {
    if (this.#stopped) {
      throw this.#stopped.reason;
    }
  }
}

/** Writes the same bytes as `compress`, however the input is divided. */
export class HuffCompressionStream extends HuffStream {
  constructor(options: CompressOptions = {}) {
    super("compress", options);
  }
}

/** Gives no byte before its checksum holds, and fails if the input is cut short. */
export class HuffDecompressionStream extends HuffStream {
  constructor(options: DecompressOptions = {}) {
    super("decompress", options);
  }
}
