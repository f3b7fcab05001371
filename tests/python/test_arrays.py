"""Arrays whose bytes mislead: those of pointers, and those in Fortran order."""

import ctypes
import io
import warnings

import numpy as np
import pytest
from pointers import ARRAYS_OF_POINTERS

import huff

STORES = {
    "compress": huff.compress,
    "write": lambda array: huff.open(io.BytesIO(), "w").write(array),
    "HuffCompressor": lambda array: huff.HuffCompressor().compress(array),
}


class Named(ctypes.Structure):
    _fields_ = [("number", ctypes.c_int), ("name", ctypes.c_char_p)]


POINTERS = {
    **ARRAYS_OF_POINTERS,
    "memoryview": lambda: memoryview(ARRAYS_OF_POINTERS["hidden field"]()),
    "py_object": lambda: (ctypes.py_object * 2)("a", "b"),
    "c_wchar_p": lambda: (ctypes.c_wchar_p * 2)("a", "b"),
    "POINTER": lambda: (ctypes.POINTER(ctypes.c_int) * 2)(),
    "CFUNCTYPE": lambda: (ctypes.CFUNCTYPE(None) * 2)(),
    "Structure": lambda: (Named * 2)(),
}


@pytest.mark.parametrize("kind", POINTERS)
def test_pointers_are_neither_stored_nor_overwritten(kind):
    array = POINTERS[kind]()
    junk = huff.compress(b"\x01" * 8)
    for use in [
        *STORES.values(),
        huff.decompress,
        huff.HuffDecompressor().decompress,
        lambda array: huff.decompress_into(junk, array),
        huff.open(io.BytesIO(junk)).readinto,
    ]:
        with pytest.raises(TypeError, match="addresses"):
            use(array)


@pytest.mark.parametrize(
    "dtype", ["c8", "c16", "G", "U3", "m8[s]", "M8[D],f4", [("Oz&XZ", "i4")], [("a:O", "i4")]]
)
def test_types_that_only_look_like_pointers_are_stored(dtype):
    array = np.ones(5, dtype)
    restored = np.zeros(5, dtype)
    huff.decompress_into(huff.compress(array), restored)
    assert np.array_equal(restored, array)


@pytest.mark.parametrize("use", [*STORES, "decompress_into"])
@pytest.mark.parametrize("dtype", ["f4", "M8[s]"])
def test_fortran_order_warns_at_the_callers_line(use, dtype):
    call = STORES.get(use, lambda array: huff.decompress_into(huff.compress(b""), array))
    array = np.zeros((3, 4), dtype, order="F")
    with pytest.warns(huff.FortranOrderWarning, match="ascontiguousarray") as warned:
        call(array)
    assert [warning.filename for warning in warned] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for harmless in (np.ascontiguousarray(array), array.T, array[:, :1], array[:0]):
            call(harmless)


def test_fortran_order_is_kept():
    array = np.asfortranarray(np.arange(12).reshape(3, 4))
    with pytest.warns(huff.FortranOrderWarning):
        packed = huff.compress(array)
    assert packed == huff.compress(array.T)
    assert huff.decompress(packed) == array.tobytes("F")
