import { type Instance, ok, type ReadAt } from "./module.ts";

/** The original size, as the ends of the input's streams claim it. It decodes nothing, and throws
 * if the input is cut or is not in huff format. `readAt` must not throw. */
export function originalSize(instance: Instance, inputSize: number, readAt: ReadAt): number {
  const result = instance.allocate((exports) => exports.malloc(8));
  instance.readAt = readAt;
  try {
    const status = instance.call((c) => c.huff_web_original_size(BigInt(inputSize), result));
    if (status !== ok) {
      throw instance.errorFor(status);
    }
    return Number(instance.numbers.getBigUint64(result, true));
  } finally {
    instance.readAt = undefined;
    instance.release((exports) => {
      exports.free(result);
    });
  }
}
