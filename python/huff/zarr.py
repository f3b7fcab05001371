"""The codec with the name "huff", for arrays in Zarr's format 3."""

from __future__ import annotations

import asyncio
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

try:
    from zarr.abc.codec import BytesBytesCodec
    from zarr.dtype import ZDType  # noqa: F401 - Releases before 3.1 describe types differently.
    from zarr.registry import register_codec
except ImportError as error:
    raise ImportError(
        "huff.zarr needs Zarr 3.1 or later; with older ones, use huff.numcodecs.Huff"
    ) from error

from . import compress, decompress
from ._codec_options import checked_options

if TYPE_CHECKING:
    from zarr.abc.buffer import Buffer
    from zarr.core.array_spec import ArraySpec


@dataclass(frozen=True)
class HuffCodec(BytesBytesCodec):  # type: ignore[misc]
    """The arguments are those of huff.compress(). Zarr stores them with the array.

    It uses one thread, since Zarr and Dask work on several chunks at once.
    """

    is_fixed_size = False

    level: int = 3
    stride: int = 0
    format: int | None = None

    def __post_init__(self) -> None:
        options = checked_options(self.level, self.stride, self.format)
        for name, value in zip(("level", "stride", "format"), options):
            object.__setattr__(self, name, value)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> HuffCodec:
        if data.get("name") != "huff":
            raise ValueError(f"the codec is called {data.get('name')!r}, and not 'huff'")
        return cls(**data.get("configuration", {}))

    def to_dict(self) -> dict[str, Any]:
        options = {"level": self.level, "stride": self.stride, "format": self.format}
        return {"name": "huff", "configuration": options}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size depends on the data")

    def _encode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        data = chunk_bytes.as_numpy_array()
        # Zarr hands over plain bytes. Seen as items again, they give huff its hint.
        dtype = chunk_spec.dtype.to_native_dtype()
        if not dtype.hasobject and dtype.itemsize > 1 and data.size % dtype.itemsize == 0:
            data = data.view(f"V{dtype.itemsize}")
        packed = compress(data, self.level, stride=self.stride, format=self.format)
        return chunk_spec.prototype.buffer.from_bytes(packed)

    def _decode_sync(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return chunk_spec.prototype.buffer.from_bytes(decompress(chunk_bytes.as_numpy_array()))

    async def _encode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_bytes, chunk_spec)

    async def _decode_single(self, chunk_bytes: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._decode_sync, chunk_bytes, chunk_spec)


# The entry point does the same for a program that never imports this module.
register_codec("huff", HuffCodec)
