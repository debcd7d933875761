"""Kernels in units of one BLAS product A @ v, and whether their loops vectorise."""

import re
from functools import partial
from typing import Any

import numba
import numpy as np
from scipy import linalg, sparse

from benchmarks.timing import heading, quickest, ratio, row
from sketchviz import apply_sketch
from sketchviz.kernels import hadamard, products, quantized, sparse_sketch, survey
from sketchviz.kernels.warm import warm_kernels

N, D, M = 16384, 4000, 2048


def run() -> None:
    rng = np.random.default_rng(0)
    C, v = rng.standard_normal((N, D)), rng.standard_normal(D)
    matrices = (C, np.asfortranarray(C))
    cases = {
        "Aᵀ(Av), fused": lambda A: products.normal_product(A, v),
        "Aᵀ(Av), BLAS": lambda A: A.T @ (A @ v),
        "CountSketch": lambda A: apply_sketch("countsketch", A, M, 0),
        "CountSketch, SciPy": lambda A: linalg.clarkson_woodruff_transform(A, M, 0),
        "SRHT": lambda A: apply_sketch("srht", A, M, 0),
    }
    heading(f"Kernels at {N}×{D}, m = {M}", ["Kernel", "C order", "Fortran order"])
    row(["A @ v", *(f"{1000 * quickest(partial(np.dot, A, v)):.1f} ms" for A in matrices)])
    for name, work in cases.items():
        ratios = [ratio(partial(work, A), partial(np.dot, A, v)) for A in matrices]
        row([name, *(f"{value:.2f}" for value in ratios)])
    _sparse_scaling()
    _vectorisation()


def _sparse_scaling() -> None:
    heading("CountSketch of a sparse 1,000,000×500 matrix", ["Non-zeros", "Time", "Each"])
    for density in (0.004, 0.04):
        A = sparse.random_array((1_000_000, 500), density=density, format="csr", rng=0)
        took = quickest(partial(apply_sketch, "countsketch", A, M, 0))
        row([f"{A.nnz:,}", f"{1000 * took:.0f} ms", f"{1e9 * took / A.nnz:.0f} ns"])


def _vectorisation() -> None:
    heading("Widest floating-point vector in each compiled kernel", ["Kernel", "Numbers"])
    warm_kernels()
    hadamard._transform(np.ones(4), 1)
    quantized.quantized(np.ones((4, 4))).normal_product(np.ones(4))
    kernels: list[Any] = [products._by_rows, products._by_strips, survey._scan]
    kernels += [sparse_sketch._gather_rows, hadamard._transform, quantized._normal_product]
    for kernel in kernels:
        # Code loaded from the cache cannot be inspected, so it is compiled afresh.
        source, signature = kernel.py_func, kernel.signatures[0]
        fresh = numba.jit(**kernel.targetoptions)(source)
        fresh.compile(signature)
        widths = re.findall(
            r"f(?:add|mul)[\w ]* <(\d+) x (?:double|float)>", fresh.inspect_llvm(signature)
        )
        row([f"{source.__module__}.{source.__name__}", max(map(int, widths), default=1)])
