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
