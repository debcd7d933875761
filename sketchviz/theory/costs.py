"""Floating-point operations of the parts of a sketched solver, for a dense n×d matrix."""

import math


def product_flops(n: int, d: int) -> float:
    """Aᵀ(Av)."""
    return 4.0 * n * d


def sketch_flops(kind: str, n: int, d: int, m: int, nonzeros: int) -> float:
    match kind:
        case "gaussian" | "rademacher":
            return 2.0 * m * n * d
        case "haar":
            return 2.0 * m * n * (d + m)
        case "srht":
            return n * d * (1 + math.log2(m))
        case "countsketch":
            return 2.0 * n * d
        case "sjlt":
            return 2.0 * n * d * min(nonzeros, m)
    return float(m * d)  # row sampling, once the scores are known


def factor_flops(d: int, m: int) -> float:
    """A Gram matrix and its Cholesky factor, on the shorter side of SA."""
    short = min(m, d)
    return m * d * short + short**3 / 3


def precondition_flops(d: int, m: int) -> float:
    """One solve with H_S."""
    return 2.0 * d * d if m >= d else 4.0 * m * d + 2.0 * m * m
