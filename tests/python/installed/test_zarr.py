"""These need the package to be installed: they find the codec through its entry point."""

import json
import os
import subprocess
import sys

import dask.array
import numcodecs
import numpy as np
import pytest
import zarr
from distributed import Client, LocalCluster

import huff


def codec(**options):
    return numcodecs.get_codec({"id": "huff", **options})


def test_the_configuration_round_trips():
    chosen = codec(level=5, stride=8)
    assert numcodecs.get_codec(json.loads(json.dumps(chosen.get_config()))) == chosen != codec()
    with pytest.raises(huff.HuffError, match="level"):
        codec(level=99)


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
    stored = zarr.array(grid, chunks=(64, 128), order=order, compressor=codec())
    assert np.array_equal(stored[:], grid)
    assert np.array_equal(stored[60:70, 100:200], grid[60:70, 100:200])


def test_a_program_that_never_imports_huff_reads_the_array(tmp_path, signal):
    zarr.array(signal, store=str(tmp_path), compressor=codec())
    script = "import sys, zarr; print(zarr.open(sys.argv[1], 'r')[:].sum(dtype='i8'))"
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path])
    assert int(printed) == signal.sum(dtype="i8")


def test_a_cluster_writes_and_reads(tmp_path, signal):
    grid = signal.reshape(800, 1000)
    store = str(tmp_path / "array.zarr")
    with LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(tmp_path),
    ) as cluster, Client(cluster) as client:
        workers = client.run(os.getpid)
        assert len(set(workers.values()) - {os.getpid()}) == 2
        dask.array.from_array(grid, chunks=(100, 500)).to_zarr(store, compressor=codec())
        assert np.array_equal(dask.array.from_zarr(store).compute(), grid)
        sums = client.run(lambda: zarr.open(store, "r")[:].sum(dtype="i8"))
        assert list(sums.values()) == [grid.sum(dtype="i8")] * 2

    stored = zarr.open(store, "r")
    assert stored.compressor.codec_id == "huff"
    assert stored.nbytes_stored < grid.nbytes / 2
    assert np.array_equal(stored[:], grid)
