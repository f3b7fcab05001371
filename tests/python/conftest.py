import os

import numpy as np
import pytest


@pytest.fixture(scope="session")
def signal():
    """A noisy wave of 3.2 MB, which is four chunks."""
    noise = np.random.default_rng(1).normal(0, 3, 800_000)
    return (np.sin(np.arange(noise.size) / 500) * 10_000 + noise).astype(np.int32)


@pytest.fixture(scope="session")
def data(signal):
    return signal.tobytes()


def pytest_runtest_logreport(report):
    """Like note_skip in the C++ tests, this lets ./dev test list what was left out."""
    if report.skipped and "HUFF_SKIPS" in os.environ:
        with open(os.environ["HUFF_SKIPS"], "a") as skips:
            print(f'"{report.location[2]}": {report.longrepr[2]}', file=skips)
