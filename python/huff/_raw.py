"""The unbuffered halves of a HuffFile. Neither closes the file that it is given."""

from __future__ import annotations

import errno
import io
import threading
from typing import IO, TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


class RawReader(io.RawIOBase):
    """Decodes from front to back, which needs no index, until a seek turns to the index.

    The BufferedReader around it lets in one thread at a time.
    """

    def __init__(self, file: IO[bytes], options: _native.Decompression) -> None:
        self._file = file
        self._options = options
        # Unlike read(), read1() returns what a pipe has so far.
        self._read_file = getattr(file, "read1", file.read)
        self._seekable = hasattr(file, "seekable") and file.seekable()
        self._start = file.tell() if self._seekable else 0
        self._position = 0
        self._decoder: _native.Decoder | None = _native.new_decoder(options)
        self._index: tuple[_native.Reader, int] | None = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._seekable

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: WriteableBuffer) -> int:
        try:
            if self._decoder is not None:
                size = _native.decode(self._decoder, self._read_file, buffer)
            else:
                reader, _ = self._load_index()
                size = _native.read_at(reader, self._read_file_at, self._position, buffer)
        except _native.HuffError as error:
            raise self._with_name(error) from None
        self._position += size
        return size

    def readall(self) -> bytes:
        # The inherited method would go in steps of 8 KiB.
        everything = io.BytesIO()
        piece = memoryview(bytearray(1 << 18))
        while size := self.readinto(piece):
            everything.write(piece[:size])
        return everything.getvalue()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_CUR:
            offset += self._position
        elif whence == io.SEEK_END:
            offset += self._size()
        elif whence != io.SEEK_SET:
            raise ValueError(f"invalid whence: {whence}")
        if offset == self._position:
            return offset
        if offset <= 0:
            self._file.seek(self._start)
            self._position, self._decoder = 0, _native.new_decoder(self._options)
        else:
            self._position, self._decoder = min(offset, self._size()), None
        return self._position

    def close(self) -> None:
        self._decoder = self._index = None
        super().close()

    def _size(self) -> int:
        try:
            return self._load_index()[1]
        except _native.HuffError as error:
            raise self._with_name(error) from None

    def _load_index(self) -> tuple[_native.Reader, int]:
        if self._index is None:
            decoders_place = self._file.tell()
            try:
                self._file.seek(0, io.SEEK_END)
                size = max(self._file.tell() - self._start, 0)
                self._index = _native.new_reader(self._read_file_at, size)
            finally:
                self._file.seek(decoders_place)
        return self._index

    def _read_file_at(self, offset: int, size: int) -> bytes:
        self._file.seek(self._start + offset)
        return self._file.read(size)

    def _with_name(self, error: _native.HuffError) -> _native.HuffError:
        name = getattr(self._file, "name", None)
        return _native.HuffError(f"{name}: {error}") if isinstance(name, str) else error


class RawWriter:
    """After a failure it writes no more, so that a stream with a gap never looks complete."""

    def __init__(self, file: IO[bytes], encoder: _native.Encoder) -> None:
        self._file = file
        self._encoder: _native.Encoder | None = encoder
        self._lock = threading.RLock()
        self.position = 0

    def write(self, data: ReadableBuffer) -> int:
        with self._lock:
            size = _native.size_of(data)
            encoder = self._take_encoder()
            done = 0
            while done < size:
                output, done = _native.encode(encoder, data, done)
                self._write_file(output)
            self.position += size
            self._encoder = encoder
            return size

    def flush(self) -> None:
        with self._lock:
            encoder = self._take_encoder()
            self._write_file(_native.flush(encoder))
            self._encoder = encoder
            if hasattr(self._file, "flush"):
                self._file.flush()

    def close(self) -> None:
        with self._lock:
            self._write_file(_native.finish(self._take_encoder()))

    def _take_encoder(self) -> _native.Encoder:
        """A step puts it back only if it succeeds."""
        encoder, self._encoder = self._encoder, None
        if encoder is None:
            raise OSError("the compressed file is incomplete, since a write did not finish")
        return encoder

    def _write_file(self, output: bytes) -> None:
        if isinstance(self._file, io.RawIOBase):  # It may take only a part.
            while output:
                size = self._file.write(output)
                if size is None:
                    raise BlockingIOError(errno.EAGAIN, "the file must be in blocking mode")
                output = output[size:]
        elif output:
            self._file.write(output)
