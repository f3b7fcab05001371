"""These need the package to be installed: they find the codec through its entry point."""

import json
import subprocess
import sys

import dask.array
import numcodecs
import numpy as np
import pytest
import zarr
from cluster import local_cluster
from pointers import ARRAYS_OF_POINTERS

import huff

# Zarr 3 writes format 2 only when it is told to.
FORMAT_2 = {} if zarr.__version__.startswith("2.") else {"zarr_format": 2}


def codec(**options):
    return numcodecs.get_codec({"id": "huff", **options})


def created(array, **options):
    options = {"compressor": codec(), **FORMAT_2, **options}
    return zarr.create(array.shape, dtype=array.dtype, **options)


def test_the_configuration_round_trips():
    chosen = codec(level=5, stride=8)
    assert numcodecs.get_codec(json.loads(json.dumps(chosen.get_config()))) == chosen != codec()
    with pytest.raises(huff.HuffError, match="level"):
        codec(level=99)


def test_numpys_integers_are_stored_as_plain_ones(signal):
    chosen = codec(level=np.int64(5), stride=np.uint8(4), format=np.int32(2))
    assert json.dumps(chosen.get_config()) == json.dumps(
        {"id": "huff", "level": 5, "stride": 4, "format": 2}
    )
    assert created(signal, compressor=chosen).shape == signal.shape
    with pytest.raises(TypeError):
        codec(level=5.0)


def test_level_10_is_read_where_it_cannot_be_written(monkeypatch):
    def without_level_10(data, options, compress=huff._native.compress):
        assert options[0] != 10
        return compress(data, options)

    packed = codec(level=10).encode(b"sorted")
    monkeypatch.setattr(huff._native, "can_compress_max", lambda: False)
    monkeypatch.setattr(huff._native, "compress", without_level_10)
    assert codec(level=10).decode(packed) == b"sorted"


@pytest.mark.parametrize("kind", ARRAYS_OF_POINTERS)
def test_pointers_are_refused(kind):
    array = ARRAYS_OF_POINTERS[kind]()
    with pytest.raises(TypeError, match="object"):
        codec().encode(array)
    with pytest.raises(TypeError, match="object"):
        codec().decode(huff.compress(b"\x01" * array.nbytes), out=array)


def test_a_chunk_must_fill_its_array(signal):
    packed = codec().encode(signal)
    assert packed == huff.compress(signal)
    assert np.array_equal(codec().decode(packed, out=np.empty_like(signal)), signal)
    for size in (signal.size - 1, signal.size + 1):
        with pytest.raises(huff.HuffError):
            codec().decode(packed, out=np.empty(size, signal.dtype))


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", ["u1", ">i2", "f8", "c8", "M8[s]", "S5", "i2,f4"])
def test_zarr_stores_arrays(signal, dtype, order):
    grid = signal[:30_000].reshape(100, 300).astype(dtype)
    stored = created(grid, chunks=(64, 128), order=order)
    stored[:] = grid
    assert np.array_equal(stored[:], grid)
    assert np.array_equal(stored[60:70, 100:200], grid[60:70, 100:200])


def test_a_program_that_never_imports_huff_reads_the_array(tmp_path, signal):
    created(signal, store=str(tmp_path))[:] = signal
    script = "import sys, zarr; print(zarr.open(sys.argv[1], mode='r')[:].sum(dtype='i8'))"
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path])
    assert int(printed) == signal.sum(dtype="i8")


def test_a_cluster_writes_and_reads(tmp_path, signal):
    grid = signal.reshape(800, 1000)
    store = str(tmp_path / "array.zarr")
    with local_cluster(tmp_path) as client:
        target = created(grid, store=store, chunks=(100, 500))
        dask.array.from_array(grid, chunks=(100, 500)).store(target, lock=False)
        assert np.array_equal(dask.array.from_zarr(store).compute(), grid)
        sums = client.run(lambda: zarr.open(store, mode="r")[:].sum(dtype="i8"))
        assert list(sums.values()) == [grid.sum(dtype="i8")] * 2

    folder = tmp_path / "array.zarr"
    assert json.loads((folder / ".zarray").read_text())["compressor"]["id"] == "huff"
    assert sum(path.stat().st_size for path in folder.iterdir()) < grid.nbytes / 2
    assert np.array_equal(zarr.open(store, mode="r")[:], grid)
