// What callers may pass, and the checks that TypeScript cannot make for a caller in JavaScript.
import { HuffError } from "./error.ts";

/** An `ArrayBuffer`, or any view of one, such as a `Uint8Array` or Node's `Buffer`. */
export type Bytes = ArrayBufferLike | ArrayBufferView;

export interface CompressOptions {
  /** From 1, the fastest, to 10, the smallest. The default is 3. */
  level?: number | undefined;
  /** The size of the data's records, 2 to 256. 0, the default, detects it; 1 says it has none. */
  stride?: number | undefined;
  /** `false` turns the search for repeats off. */
  matches?: boolean | undefined;
  /** Write only what the release of this format reads: 1, 2 or 3. Level 10 needs format 3. */
  format?: number | undefined;
  /** How many bytes far copies can draw on; 0 for none. The default is 64 MiB. */
  window?: number | undefined;
}

export interface DecompressOptions {
  /** Fail with `output_limit` rather than give more bytes. Set it for data that you do not trust. */
  maxOutput?: number | undefined;
  /** Fail with `window_limit` rather than decode with a larger window. The default is 128 MiB. */
  windowLimit?: number | undefined;
}

export type Direction = "compress" | "decompress";

/** An option as huff_context_set() takes it. */
export interface Setting {
  name: string;
  option: number;
  value: bigint;
}

/** The numbers are the `huff_option` values of huff.h. */
const optionNumbers: Record<Direction, Map<string, number>> = {
  compress: new Map(Object.entries({ level: 1, stride: 3, matches: 4, format: 6, window: 7 })),
  decompress: new Map(Object.entries({ maxOutput: 5, windowLimit: 8 })),
};

function invalid(message: string): HuffError {
  return new HuffError("invalid_argument", message);
}

function valueOf(name: string, value: unknown): bigint {
  if (name === "matches") {
    if (typeof value !== "boolean") {
      throw invalid("matches must be true or false");
    }
    return BigInt(value);
  }
  if (typeof value !== "number" || value < 0 || Math.floor(value) !== value) {
    throw invalid(`${name} must be a whole number, and not negative`);
  }
  // A limit may be Infinity.
  return BigInt(Math.min(value, Number.MAX_SAFE_INTEGER));
}

export function settingsOf(direction: Direction, options: unknown): Setting[] {
  if (typeof options !== "object" || options === null) {
    throw invalid("the options must be an object, such as { level: 6 }");
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.map(([name, value]) => {
    const option = optionNumbers[direction].get(name);
    // A misspelt limit must not pass for no limit.
    if (option === undefined) {
      throw invalid(`${direction} has no option called ${name}`);
    }
    return { name, option, value: valueOf(name, value) };
  });
}

export function viewOf(bytes: unknown): Uint8Array {
  // `instanceof` would refuse a buffer from another frame or sandbox.
  const isBuffer = Object.prototype.toString.call(bytes).endsWith("ArrayBuffer]");
  if (!isBuffer && !ArrayBuffer.isView(bytes)) {
    throw invalid("the data must be an ArrayBuffer or a view of one; for text, use a TextEncoder");
  }
  try {
    return ArrayBuffer.isView(bytes)
      ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : new Uint8Array(bytes as ArrayBufferLike);
  } catch {
    throw invalid("the data's buffer is detached");
  }
}
