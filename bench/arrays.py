"""Measures the Python package on arrays: beside Blosc, and beside huff's own C library.

usage: arrays.py LIBHUFF_C FILE:DTYPE[:HEADER_BYTES]...
"""

import ctypes
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numcodecs
import numpy as np
from numpy.typing import NDArray

import huff
from huff.numcodecs import Huff

Array = NDArray[Any]
Job = Callable[[], object]

CHUNK_BYTES = 1 << 20  # About what Zarr chooses for a large array.
CODECS = {
    "huff-3": Huff(),
    "blosc-zstd-1": numcodecs.Blosc("zstd", 1, numcodecs.Blosc.SHUFFLE),
    "blosc-zstd-5": numcodecs.Blosc("zstd", 5, numcodecs.Blosc.SHUFFLE),
    "blosc-lz4-5": numcodecs.Blosc("lz4", 5, numcodecs.Blosc.SHUFFLE),  # Zarr's default.
}


def load(argument: str) -> tuple[str, Array]:
    name, dtype, *header = argument.split(":")
    content = Path(name).read_bytes()[int(header[0]) if header else 0:]
    count = len(content) // np.dtype(dtype).itemsize
    return Path(name).name, np.frombuffer(content, dtype, count)


def best_seconds(jobs: list[Job], turns: int) -> list[float]:
    """The jobs take turns, so that noise hits them alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(turns):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def encode_all(codec: Any, chunks: list[Array]) -> None:
    for chunk in chunks:
        codec.encode(chunk)


def decode_all(codec: Any, packed: list[bytes], chunks: list[Array]) -> None:
    for source, target in zip(packed, chunks):
        codec.decode(source, out=target)


def beside_blosc(name: str, array: Array) -> None:
    step = CHUNK_BYTES // array.itemsize
    chunks = [array[start:start + step] for start in range(0, array.size, step)]
    jobs: list[Job] = []
    sizes = []
    for codec in CODECS.values():
        packed = [codec.encode(chunk) for chunk in chunks]
        restored = [np.zeros_like(chunk) for chunk in chunks]
        decode_all(codec, packed, restored)
        if b"".join(part.tobytes() for part in restored) != array.tobytes():
            raise SystemExit(f"{codec} does not restore {name}")
        sizes.append(sum(map(len, packed)))
        jobs += [partial(encode_all, codec, chunks), partial(decode_all, codec, packed, restored)]
    speeds = [array.nbytes / seconds / 1e6 for seconds in best_seconds(jobs, turns=5)]
    for label, size, encoding, decoding in zip(CODECS, sizes, speeds[::2], speeds[1::2]):
        share = 100 * size / array.nbytes
        print(f"{name:<26} {label:<14} {share:>6.1f}% {encoding:>8.0f} {decoding:>8.0f}")


def beside_c(library: ctypes.CDLL, name: str, array: Array) -> None:
    """The C library reuses its context and its buffers, while Python returns new bytes."""
    data = array.tobytes()[:1_000_000]
    packed = huff.compress(data)
    library.huff_context_create.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.huff_context_create())
    out = ctypes.create_string_buffer(2 * len(data))
    size = ctypes.c_size_t()

    def in_c(function: Any, source: bytes) -> Job:
        lengths = ctypes.c_size_t(len(source)), ctypes.c_size_t(len(out))
        job = partial(function, context, source, lengths[0], out, lengths[1], ctypes.byref(size))
        if job() != 0:
            raise SystemExit(f"the C library fails on {name}")
        return job

    c_encoding, encoding = best_seconds(
        [in_c(library.huff_context_compress, data), partial(huff.compress, data)], turns=40
    )
    c_decoding, decoding = best_seconds(
        [in_c(library.huff_context_decompress, packed), partial(huff.decompress, packed)], turns=40
    )
    library.huff_context_free(context)
    print(f"{name:<26} {c_encoding / encoding:>8.2f} {c_decoding / decoding:>8.2f}")


def main() -> None:
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    numcodecs.blosc.use_threads = False
    arrays = [load(argument) for argument in sys.argv[2:]]
    print(f"{'MB/s on one thread':<41} {'size':>7} {'encode':>8} {'decode':>8}")
    for name, array in arrays:
        beside_blosc(name, array)
    print(f"\n{'Python against C, to 1 MB':<26} {'encode':>8} {'decode':>8}")
    for name, array in arrays:
        beside_c(ctypes.CDLL(sys.argv[1]), name, array)


if __name__ == "__main__":
    main()
