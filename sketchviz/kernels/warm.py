"""Compile the solvers' kernels ahead of use, so that no timing includes compilation."""

from functools import cache

import numpy as np

from sketchviz.kernels.gather import gather
from sketchviz.kernels.hadamard import hadamard_rows
from sketchviz.kernels.products import normal_product
from sketchviz.kernels.survey import survey


@cache
def warm_kernels() -> None:
    ones, rows = np.ones(4), np.arange(4)
    for A in (np.ones((4, 4)), np.ones((4, 4), order="F")):
        survey(A, ones)
        normal_product(A, ones)
        gather(np.arange(5), rows, ones, A)
        hadamard_rows(A, ones, rows)
