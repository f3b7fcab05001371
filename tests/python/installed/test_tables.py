"""fsspec and pandas."""

import fsspec
import numpy as np
import pandas as pd
import pytest

import huff


@pytest.fixture
def table(signal):
    huff.register()
    return pd.DataFrame({"a": signal[:5000], "b": -signal[:5000]}, dtype="int64")


def test_fsspec_knows_the_suffix(tmp_path, table):
    path = tmp_path / "table.csv.huff"
    with fsspec.open(str(path), "wt", compression="infer", newline="") as file:
        table.to_csv(file, index=False)
    assert huff.decompress(path.read_bytes()).decode() == table.to_csv(index=False)
    with fsspec.open(str(path), compression="infer") as file:
        assert pd.read_csv(file).equals(table)


def test_closing_a_file_systems_file_ends_it(tmp_path, table):
    path = tmp_path / "few.huff"
    with fsspec.filesystem("file").open(str(path), "wb", compression="infer") as file:
        file.write(b"a few bytes")
    assert huff.decompress(path.read_bytes()) == b"a few bytes"


@pytest.mark.parametrize("mode", ["b", "t"])
def test_pandas_takes_an_open_file(tmp_path, table, mode):
    with huff.open(tmp_path / "table.csv.huff", "w" + mode) as file:
        table.to_csv(file, index=False)
    with huff.open(tmp_path / "table.csv.huff", "r" + mode) as file:
        assert pd.read_csv(file).equals(table)


def test_the_array_of_a_table_warns_and_the_advice_works(table):
    with pytest.warns(huff.FortranOrderWarning):
        huff.compress(table.to_numpy())
    packed = huff.compress(np.ascontiguousarray(table.to_numpy()))
    assert np.array_equal(np.frombuffer(huff.decompress(packed), "int64").reshape(-1, 2), table)
