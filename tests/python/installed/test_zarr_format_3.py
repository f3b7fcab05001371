"""These need the package to be installed, and Zarr 3."""

import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

pytest.importorskip("zarr", "3.1")

import dask.array  # noqa: E402
import xarray  # noqa: E402
import zarr  # noqa: E402
from cluster import local_cluster  # noqa: E402

import huff  # noqa: E402
from huff.zarr import HuffCodec  # noqa: E402

# Zarr warns of the types that its specification lacks so far.
pytestmark = pytest.mark.filterwarnings("ignore:The data type")


def stored_size(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def test_the_configuration_round_trips():
    chosen = HuffCodec(level=np.int64(5), stride=np.uint8(8), format=np.int32(2))
    written = json.loads(json.dumps(chosen.to_dict()))
    assert written == {"name": "huff", "configuration": {"level": 5, "stride": 8, "format": 2}}
    assert HuffCodec.from_dict(written) == pickle.loads(pickle.dumps(chosen)) == chosen
    assert HuffCodec.from_dict({"name": "huff"}) == HuffCodec() != chosen
    with pytest.raises(huff.HuffError, match="level"):
        HuffCodec(level=99)
    with pytest.raises(ValueError, match="zstd"):
        HuffCodec.from_dict({"name": "zstd"})


@pytest.mark.parametrize("shards", [None, (128, 256)])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", ["?", "u1", ">i2", "f8", "c8", "M8[s]", "U5", "i2,f4", "T"])
def test_zarr_stores_arrays(signal, dtype, order, shards):
    grid = signal[:30_000].reshape(100, 300).astype(dtype, order=order)
    stored = zarr.create_array(
        {}, data=grid, chunks=(64, 128), shards=shards, compressors=HuffCodec()
    )
    assert np.array_equal(stored[:], grid)
    stored[60:70, 100:200] = grid[60:70, 100:200] = grid[:10, :100]
    assert np.array_equal(stored[50:80, 90:], grid[50:80, 90:])


def test_a_chunk_is_a_huff_file_with_the_arrays_hint(tmp_path):
    weights = np.random.default_rng(1).normal(0, 1, (50, 1000)).astype("<f2")
    zarr.create_array(tmp_path, data=weights, chunks=(1, 1000), compressors=HuffCodec())
    chunks = [(tmp_path / "c" / str(row) / "0").read_bytes() for row in range(50)]
    assert chunks == [huff.compress(row) for row in weights]
    assert chunks != [huff.compress(row.tobytes()) for row in weights]


def test_a_cut_chunk_is_an_error(tmp_path, signal):
    stored = zarr.create_array(tmp_path, data=signal, chunks=signal.shape, compressors=HuffCodec())
    chunk = tmp_path / "c" / "0"
    chunk.write_bytes(chunk.read_bytes()[:-1])
    with pytest.raises(huff.TruncatedError):
        stored[:]


def test_a_program_that_never_imports_huff_writes_and_reads(tmp_path):
    write = "zarr.create_array(path, data=np.arange(9999), compressors={'name': 'huff'})"
    read = "assert zarr.open_array(path)[:].sum() == 9999 * 9998 // 2"
    for statement in (write, read):
        script = f"import sys, numpy as np, zarr; path = sys.argv[1]; {statement}"
        subprocess.run([sys.executable, "-c", script, tmp_path], check=True)
    assert np.frombuffer(huff.decompress((tmp_path / "c" / "0").read_bytes()), "<i8")[7] == 7


def test_xarray_and_a_cluster_write_and_read_shards(tmp_path, signal):
    grid = signal.reshape(800, 1000)
    days = np.arange(800).astype("M8[D]").astype("M8[ns]")
    waves = dask.array.from_array(grid, chunks=(200, 500))
    dataset = xarray.Dataset({"wave": (("day", "x"), waves)}, {"day": days})
    store = tmp_path / "data.zarr"
    encoding = {"wave": {"compressors": HuffCodec(), "chunks": (100, 250), "shards": (200, 500)}}
    with local_cluster(tmp_path) as client:
        dataset.to_zarr(store, encoding=encoding, consolidated=False)
        opened = xarray.open_zarr(store, consolidated=False)
        xarray.testing.assert_identical(opened.compute(), dataset.compute())
        sums = client.run(lambda: zarr.open_array(store / "wave")[:].sum(dtype="i8"))
        assert list(sums.values()) == [grid.sum(dtype="i8")] * 2
    stored = zarr.open_array(store / "wave")
    assert (stored.compressors, stored.shards) == ((HuffCodec(),), (200, 500))
    assert stored_size(store) < grid.nbytes / 2
