import numpy as np
import pytest


@pytest.fixture(scope="session")
def with_spectrum():
    """Build an n×d matrix with the given singular values, and n random signs as labels."""

    def build(singular_values, n, d):
        rng = np.random.default_rng(0)
        left, right = (
            np.linalg.qr(rng.standard_normal((size, len(singular_values))))[0] for size in (n, d)
        )
        return left * singular_values @ right.T, rng.choice([-1.0, 1.0], n)

    return build


@pytest.fixture(scope="session")
def spectrum():
    return 8 * np.exp(-0.2 * np.arange(1, 65))


@pytest.fixture(scope="session")
def wide(with_spectrum, spectrum):
    return with_spectrum(spectrum, 64, 128)
