"""Floating-point operations of the parts of a sketched solver, for a dense n×d matrix."""

from sketchviz.sketches import family_of
from sketchviz.sketches.protocol import Family


def product_flops(n: int, d: int) -> float:
    """Aᵀ(Av)."""
    return 4.0 * n * d


def sketch_flops(kind: str | Family, n: int, d: int, m: int, nonzeros: int) -> float:
    """Forming SA."""
    return family_of(kind).flops(n, d, m, nonzeros)


def factor_flops(d: int, m: int) -> float:
    """A Gram matrix and its Cholesky factor, on the shorter side of SA."""
    short = min(m, d)
    return m * d * short + short**3 / 3


def precondition_flops(d: int, m: int) -> float:
    """One solve with H_S."""
    return 2.0 * d * d if m >= d else 4.0 * m * d + 2.0 * m * m
