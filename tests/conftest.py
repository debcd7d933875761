import os
from pathlib import Path

import pytest
from threadpoolctl import threadpool_limits


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """Test problems are small, and workers run side by side."""
    import scipy.linalg  # noqa: F401  (its own BLAS must be loaded to be limited)

    with threadpool_limits(1, "blas"):
        yield


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("SKETCHVIZ_REFERENCE_DATA")
    if not folder:
        pytest.skip("set SKETCHVIZ_REFERENCE_DATA to the folder of public reference data")
    return Path(folder)
