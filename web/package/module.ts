// Loads the WebAssembly module, and turns its failures into errors.
import wasmBytes from "huff.wasm";
import { HuffError, type HuffErrorCode } from "./error.ts";

/** An offset in the module's memory. */
export type Pointer = number;

/** A `huff_status` of huff.h. */
type Status = number;
export const ok: Status = 0;
export const again: Status = 100;

const failures: Partial<Record<Status, HuffErrorCode>> = {
  1: "empty_input",
  2: "not_huff",
  3: "newer_format",
  4: "truncated",
  5: "damaged",
  6: "trailing_data",
  8: "output_limit",
  11: "invalid_argument",
  12: "window_limit",
  64: "out_of_memory",
};

type StreamingCall = (
  context: Pointer,
  input: Pointer,
  inputSize: number,
  inputUsed: Pointer,
  output: Pointer,
  capacity: number,
  outputSize: Pointer,
  last: number,
) => Status;

/** What native/CMakeLists.txt exports. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(start: Pointer): void;
  huff_status_message(status: Status): Pointer;
  huff_context_create(): Pointer;
  huff_context_free(context: Pointer): void;
  huff_context_set(context: Pointer, option: number, value: bigint): Status;
  huff_context_compress_stream: StreamingCall;
  huff_context_decompress_stream: StreamingCall;
  huff_web_original_size(inputSize: bigint, originalSize: Pointer): Status;
}

/** Fills the front of `buffer` from `offset` of some input, and returns how much. */
export type ReadAt = (offset: number, buffer: Uint8Array) => number;

/** An instance's memory never shrinks. Past this size, new work goes to a new instance, so that the
 * old one can be collected. It leaves room for the default window. */
const maxReusedMemory = 160 << 20;

/** A running copy of the module. Calls and streams share one, since each takes gigabytes of address
 * space, and a browser has only so much of that. */
export class Instance {
  static #compiled: Promise<WebAssembly.Module> | undefined;
  static #shared: Instance | undefined;

  /** The input that huff_web_original_size() is reading. */
  readAt: ReadAt | undefined;
  readonly #exports: Exports;
  #isBroken = false;

  static async get(): Promise<Instance> {
    let module: WebAssembly.Module;
    try {
      module = await (Instance.#compiled ??= WebAssembly.compile(wasmBytes));
    } catch (cause) {
      const message = "WebAssembly with SIMD and exceptions is missing or forbidden here";
      throw new HuffError("unsupported", message, { cause });
    }
    return (Instance.#shared ??= new Instance(module));
  }

  private constructor(module: WebAssembly.Module) {
    try {
      this.#exports = new WebAssembly.Instance(module, this.#imports())
        .exports as unknown as Exports;
    } catch (cause) {
      throw outOfMemory(cause);
    }
    this.call((exports) => {
      exports._initialize();
    });
  }

  /** Every call into the module goes through here. */
  call<Result>(action: (exports: Exports) => Result): Result {
    if (this.#isBroken) {
      throw new HuffError("internal_error", "an earlier call has failed inside huff");
    }
    try {
      return action(this.#exports);
    } catch (cause) {
      // The C interface reports by status. Anything thrown has left its memory in an unknown state.
      this.#isBroken = true;
      throw new HuffError("internal_error", "an unexpected failure inside huff", { cause });
    } finally {
      const isLarge = this.#exports.memory.buffer.byteLength > maxReusedMemory;
      if (Instance.#shared === this && (this.#isBroken || isLarge)) {
        Instance.#shared = undefined;
      }
    }
  }

  /** For functions that return NULL when there is no memory. */
  allocate(action: (exports: Exports) => Pointer): Pointer {
    // JavaScript sees the upper 2 GiB as negative.
    const start = this.call(action) >>> 0;
    if (start === 0) {
      throw outOfMemory();
    }
    return start;
  }

  /** For functions that free memory, which a broken instance has no need of. */
  release(action: (exports: Exports) => void): void {
    if (!this.#isBroken) {
      this.call(action);
    }
  }

  /** A view lasts only until the next call, since memory may grow in it. */
  bytesAt(start: Pointer, size: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#exports.memory.buffer, start >>> 0, size);
  }

  get numbers(): DataView {
    return new DataView(this.#exports.memory.buffer);
  }

  errorFor(status: Status): HuffError {
    const start = this.call((exports) => exports.huff_status_message(status));
    const text = new Uint8Array(this.#exports.memory.buffer, start);
    const message = new TextDecoder().decode(text.subarray(0, text.indexOf(0)));
    return new HuffError(failures[status] ?? "internal_error", message);
  }

  #imports(): WebAssembly.Imports {
    // The C library refers to files and the environment, of which the module has none.
    const notImplemented = (): number => 52; // This is ENOSYS in WASI.
    return {
      huff: {
        read_at: (offset: bigint, buffer: Pointer, size: number): number =>
          this.readAt?.(Number(offset), this.bytesAt(buffer, size)) ?? 0,
      },
      env: { emscripten_notify_memory_growth: (): void => undefined },
      wasi_snapshot_preview1: {
        clock_time_get: (_clock: number, _precision: bigint, nanoseconds: Pointer): number => {
          this.numbers.setBigUint64(nanoseconds, BigInt(Math.round(performance.now() * 1e6)), true);
          return 0;
        },
        environ_get: notImplemented,
        environ_sizes_get: notImplemented,
        fd_close: notImplemented,
        fd_read: notImplemented,
        fd_seek: notImplemented,
        fd_write: notImplemented,
        proc_exit: (): never => {
          throw new Error("the module has aborted");
        },
      },
    };
  }
}

export function outOfMemory(cause?: unknown): HuffError {
  return new HuffError("out_of_memory", "out of memory", { cause });
}
