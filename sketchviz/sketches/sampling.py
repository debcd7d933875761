"""Sketches that keep m rows of A, drawn with replacement and rescaled."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.sketches.hashing import SparseSketch
from sketchviz.sketches.protocol import Draw, Family
from sketchviz.sketches.scores import leverage_scores


def sampler(scores: Array, rng: np.random.Generator) -> Draw:
    """Draw row i with probability p_i ∝ scores[i], and weigh it by 1/√(m·p_i).

    Algorithm 2 of Chowdhury, Yang and Drineas, "An Iterative, Sketching-based Framework for
    Ridge Regression".
    """
    n, total = scores.size, scores.sum()
    probabilities = scores / total if total > 0 else np.full(n, 1 / n)

    def draw(m: int) -> SparseSketch:
        kept = rng.choice(n, m, p=probabilities)
        return SparseSketch(np.arange(m), kept, 1 / np.sqrt(m * probabilities[kept]), m)

    return draw


def _copying_flops(n: int, d: int, m: int, nonzeros: int) -> float:
    """Once the scores are known."""
    return float(m * d)


UNIFORM = Family(
    "Uniform sampling",
    lambda A, options, rng: sampler(np.ones(A.shape[0]), rng),
    description="Each row of SA is one row of A, and all rows are equally likely.",
    flops=_copying_flops,
    samples_rows=True,
)
LEVERAGE = Family(
    "Leverage sampling",
    lambda A, options, rng: sampler(leverage_scores(A, 0.0, options.scores, rng), rng),
    description="Each row of SA is one row of A; rows of high leverage are picked more often.",
    flops=_copying_flops,
    samples_rows=True,
    reads_data=True,
)
RIDGE_LEVERAGE = Family(
    "Ridge-leverage sampling",
    lambda A, options, rng: sampler(leverage_scores(A, options.nu, options.scores, rng), rng),
    description="Each row of SA is one row of A; with ν = 0 this is leverage sampling.",
    flops=_copying_flops,
    samples_rows=True,
    reads_data=True,
)
