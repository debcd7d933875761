"""Compile the solvers' kernels ahead of use, so that no timing includes compilation."""

from functools import cache

import numpy as np

from sketchviz.kernels.block import block_product
from sketchviz.kernels.coordinate import conjugate_slopes, coordinate_steps
from sketchviz.kernels.hadamard import hadamard_rows
from sketchviz.kernels.products import normal_product, product
from sketchviz.kernels.small_systems import cholesky_solves, shifted_solves
from sketchviz.kernels.sparse_sketch import sparse_product
from sketchviz.kernels.survey import survey


@cache
def warm_kernels() -> None:
    ones, rows = np.ones(4), np.arange(4)
    for A in (np.ones((4, 4)), np.ones((4, 4), order="F")):
        survey(A, ones)
        for precision in (np.float64, np.float32):
            normal_product(A.astype(precision), ones)
            product(A.astype(precision), ones)
            sparse_product(rows, rows, ones, 4, A, precision)
        hadamard_rows(A, ones, rows)
    block_product(np.ones((4, 4)), np.ones((4, 2)))
    shifted_solves(np.eye(4), ones, np.ones((4, 4)))
    cholesky_solves(np.eye(4, dtype=np.float32), np.ones((1, 4)))
    losses, dual, images = (ones, ones, 0.0), np.ones((2, 4)), np.ones((2, 4))
    coordinate_steps(np.arange(5), rows, ones, *losses, 2 * ones, rows, dual, images)
    conjugate_slopes(ones, *losses)
