"""What sketched PCG costs against the sketch size m, and the sizes that minimise it.

Section 6 of Lacotte and Pilanci, "Faster Least Squares Optimization". `kind` is "srht" or
"gaussian", `eps` is the relative error wanted, and logarithms are natural.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from scipy import special

from sketchviz import checks
from sketchviz.theory import costs

KINDS = ("srht", "gaussian")


class Cost(NamedTuple):
    sketch: float
    factor: float
    iterate: float

    @property
    def total(self) -> float:
        return self.sketch + self.factor + self.iterate


def critical_size(kind: str, d: int) -> float:
    """The size below which the paper promises no progress."""
    return d * math.log(d) if checks.choice("kind", kind, KINDS) == "srht" else d


def classical_size(kind: str, d: int) -> float:
    return 4 * critical_size(kind, d)


def iterations(critical: float, m: float, eps: float) -> float:
    """The t at which the bound 4(critical/m)ᵗ of (3.4) and (3.5) is eps."""
    return math.log(4 / eps) / math.log(m / critical) if m > critical else math.inf


def paper_cost(kind: str, n: int, d: int, m: float, eps: float) -> Cost:
    """C(m), with every constant 1 and a Gaussian sketch free of charge."""
    steps = iterations(critical_size(kind, d), m, 4 * eps)  # the model drops the bound's 4
    return Cost(n * d * math.log(m) if kind == "srht" else 0.0, m * d * d, n * d * steps)


def flop_cost(kind: str, n: int, d: int, m: int, eps: float) -> Cost:
    """With the constants, and with the rate d/m that both sketches reach in practice."""
    step = costs.product_flops(n, d) + costs.precondition_flops(d, m)
    sketch = costs.sketch_flops(checks.choice("kind", kind, KINDS), n, d, m, nonzeros=0)
    return Cost(sketch, costs.factor_flops(d, m), step * iterations(d, m, eps))


def paper_size(kind: str, n: int, d: int, eps: float) -> float | None:
    """m* of Theorems 6.1 and 6.2, or None unless n > d². For a small d it can exceed n."""
    if n <= d * d:
        return None
    accuracy, height = math.log(1 / eps), math.log(n / d**2)
    if kind == "gaussian":
        return d * math.exp(special.lambertw(n / d**2 * accuracy).real)
    if math.sqrt(accuracy) < height:
        return math.exp(math.sqrt(accuracy)) * critical_size(kind, d)
    return n / d * max(math.log(d), accuracy / height)


def cheapest_size(cost: Callable[[int], Cost], sizes: range) -> int:
    """The minimiser of a cost that falls, perhaps from infinity, and then rises."""
    return sizes[bisect_left(sizes[:-1], True, key=lambda m: cost(m + 1).total > cost(m).total)]
