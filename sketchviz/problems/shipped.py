"""Data that ship with scikit-learn, read as files: importing it would take over a second."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

from sketchviz.arrays import Array

DIABETES_NAMES = ("age", "sex", "bmi", "bp", "s1", "s2", "s3", "s4", "s5", "s6")


def shipped_file(name: str) -> Path:
    package = find_spec("sklearn")
    assert package and package.origin
    return Path(package.origin).parent / "datasets" / name


def diabetes() -> tuple[Array, Array]:
    """Ten measurements of 442 patients, unscaled, and how their disease progressed."""
    A, y = (shipped_file(f"data/diabetes_{part}.csv.gz") for part in ("data_raw", "target"))
    return np.loadtxt(A), np.loadtxt(y)
