/** Why a call failed. Later releases may add more. */
export type HuffErrorCode =
  | "empty_input"
  | "not_huff"
  | "newer_format"
  | "truncated"
  | "damaged"
  | "trailing_data"
  | "output_limit"
  | "window_limit"
  | "invalid_argument"
  | "out_of_memory"
  | "unsupported"
  | "internal_error";

/** Every failure of this package, for bad data and bad arguments alike. */
export class HuffError extends Error {
  override readonly name = "HuffError";
  readonly code: HuffErrorCode;

  constructor(code: HuffErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
