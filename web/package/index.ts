export type { Bytes, CompressOptions, DecompressOptions } from "./arguments.ts";
export { compress, decompress } from "./buffers.ts";
export { HuffError, type HuffErrorCode } from "./error.ts";
export { HuffCompressionStream, HuffDecompressionStream } from "./streams.ts";
