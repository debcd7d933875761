"""Bounds on recovering x* from a random subspace.

From Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for High-Dimensional
Optimization". Z is ‖A − AQQᵀ‖₂ or a bound on it, μ the smoothness of the loss and λ the weight of
½‖x‖². A bound is None where its assumptions fail. Spectra are the actual ones, not asymptotic.
"""

import math

import numpy as np

from sketchviz.arrays import Array
from sketchviz.theory.dimension import effective_dimension

GAUSSIAN_CONSTANT = 26.0
MINIMAX_CONSTANT = 1 / 4096
RISK = 0.1  # the chance δ that Theorem 6 fails


def spectral_residual(singular_values: Array, k: int) -> float:
    """R_k(A) = σ_(k+1) + √(Σ_(j>k) σ_j² / k), equation (19)."""
    _require_positive(k=k)
    tail = _descending(singular_values)[k:]
    return float(tail[0] + np.linalg.norm(tail) / math.sqrt(k)) if len(tail) else 0.0


def gaussian_residual_bound(singular_values: Array, m: int) -> float | None:
    """Lemma 1: Z ≤ 26 R_k with k = ⌊m/2⌋, except with probability 6 exp(−k)."""
    _require_positive(m=m)
    k = m // 2
    if 6 * math.exp(-k) >= 1 or m > np.count_nonzero(_descending(singular_values)):
        return None
    return GAUSSIAN_CONSTANT * spectral_residual(singular_values, k)


def srht_size(k: int, n: int) -> int:
    """The m at which Lemma 3 gives Z ≤ 5 R_k for an SRHT, except with probability 5/n."""
    _require_positive(k=k, n=n)
    return math.ceil(19 * (math.sqrt(k) + 4 * math.sqrt(math.log(n))) ** 2 * math.log(k * n))


def power_residual(singular_values: Array, k: int, power: int) -> float:
    """The scale (51) of Z for m = 2k after `power` iterations, without its unstated constant."""
    _require_positive(k=k)
    _require_non_negative(power=power)
    values = _descending(singular_values)
    if k > np.count_nonzero(values):
        return 0.0
    exponent = 2 * power + 1
    tail = np.linalg.norm((values[k:] / values[k - 1]) ** exponent) / math.sqrt(k)
    return float(values[k - 1] * (1 + tail) ** (1 / exponent))


def oblivious_residual(singular_values: Array, m: int, d: int) -> float:
    """Lemma 4's scale of Z for an oblivious Gaussian subspace, without its unstated constant.

    The cone is taken to be all of space, so that its image's Gaussian width is at most ‖A‖_F.
    """
    values = _descending(singular_values)
    beyond = math.sqrt(oblivious_zero_order_floor(m, d)) * values[0]
    return float(np.linalg.norm(values) / math.sqrt(d) + beyond)


def cone_width(n: int, kinks: int, *, unit_l1: bool) -> float:
    """A bound on the Gaussian width of the cone of moves open to a dual solution.

    In a box, the rows off a kink can move only one way. In the ℓ₁ ball they are zero, and this is
    the usual width for a sparse vector.
    """
    _require_non_negative(kinks=kinks)
    sparse = 2 * kinks * math.log(n / max(kinks, 1)) + 1.5 * kinks
    return math.sqrt(min(n, sparse) if unit_l1 else (n + kinks) / 2)


def cone_residual(singular_values: Array, m: int, n: int, width: float) -> float:
    """Lemma 2's scale of Z on a cone of Gaussian width `width`, without its unstated constant."""
    return (width + math.sqrt(m)) / math.sqrt(n) * spectral_residual(singular_values, m // 2)


def critical_residual(smoothness: float, lam: float) -> float:
    """The largest Z that meets Theorem 1's condition λ ≥ 2μZ²."""
    _require_positive(smoothness=smoothness, lam=lam)
    return math.sqrt(lam / (2 * smoothness))


def first_order_bound(
    residual: float, smoothness: float, lam: float, zero_order_error: float = 1.0
) -> float | None:
    """Theorems 1 and 3: the relative error is at most √(μ/2λ)·Z·min(1, zero-order error).

    With Lemma 1's bound as Z, this is Theorem 2.
    """
    _require_non_negative(residual=residual, zero_order_error=zero_order_error)
    if residual > critical_residual(smoothness, lam):
        return None
    return math.sqrt(smoothness / (2 * lam)) * residual * min(1.0, zero_order_error)


def refinement_bound(residual: float, smoothness: float, lam: float, rounds: int) -> float | None:
    """Theorem 7: the relative error after T rounds of Algorithm 2 is at most (μZ²/2λ)^(T/2)."""
    _require_non_negative(rounds=rounds)
    rate = first_order_bound(residual, smoothness, lam)
    return None if rate is None else rate**rounds


def oblivious_zero_order_floor(m: int, d: int) -> float:
    """Theorem 4: the mean *squared* relative error is at least 1 − m/d."""
    _require_positive(m=m, d=d)
    return max(0.0, 1 - m / d)


def oblivious_first_order_floor(
    m: int, d: int, top_singular_value: float, convexity: float, lam: float
) -> float:
    """Theorem 5: a floor on the mean *squared* relative error for the worst γ-convex loss.

    A given loss may do better. The squared loss (γ = 1/n) with labels along u₁ does not.
    """
    _require_positive(top_singular_value=top_singular_value, convexity=convexity, lam=lam)
    top = top_singular_value**2
    return oblivious_zero_order_floor(m, d) ** 3 * (top / (top + 2 * lam / convexity)) ** 2


def unbiased_size(singular_values: Array, d: int, smoothness: float, lam: float) -> int:
    """The least m that Theorem 6 covers."""
    return math.ceil(32 * _dimension(singular_values, smoothness, lam) * math.log(2 * d / RISK))


def unbiased_bound(
    singular_values: Array, m: int, d: int, smoothness: float, lam: float, k: int
) -> float | None:
    """Theorem 6: the unbiased oblivious first-order error, if x* lies in the top k directions."""
    needed = unbiased_size(singular_values, d, smoothness, lam)
    if m < needed:
        return None
    weakest = float(_descending(singular_values)[k - 1])
    return 2 * math.sqrt(needed / m) * (1 + math.sqrt(lam / smoothness) / weakest)


def typical_errors(
    singular_values: Array, m: int, smoothness: float, lam: float
) -> tuple[float, float] | None:
    """Table I: the first-order error's scale, adaptive and unbiased oblivious.

    The table assumes that m is at least twice the number of σ² above λ/μ.
    """
    strong = int(np.sum(_descending(singular_values) ** 2 > lam / smoothness))
    if m < 2 * max(1, strong):
        return None
    adaptive = math.sqrt(smoothness / lam) * spectral_residual(singular_values, m // 2)
    return adaptive, math.sqrt(_dimension(singular_values, smoothness, lam) / m)


def nonsmooth_bound(residual: float, lipschitz: float, lam: float, spread: float = 0.0) -> float:
    """Theorem 8: a dual's *absolute* error is at most √6·L·Z/λ, for every λ.

    With the diameter of Aᵀ∂f as `spread`, this is Corollary 1, for any subgradient.
    """
    _require_non_negative(residual=residual, spread=spread)
    _require_positive(lipschitz=lipschitz, lam=lam)
    return (math.sqrt(6) * lipschitz * residual + spread) / lam


def statistical_dimension(singular_values: Array, noise: float, n: int) -> int:
    """d_s, the least k ≥ 1 with σ²k/n ≥ σ²_(k+1), where σ is `noise`."""
    _require_positive(noise=noise, n=n)
    following = np.append(_descending(singular_values)[1:], 0.0)
    ranks = np.arange(1, len(following) + 1)
    return int(ranks[np.argmax(noise**2 * ranks / n >= following**2)])


def minimax_rate(singular_values: Array, noise: float, n: int) -> float:
    """σ²d_s/n, the best possible risk up to a constant, equation (59)."""
    return noise**2 * statistical_dimension(singular_values, noise, n) / n


def minimax_floor(
    singular_values: Array, noise: float, n: int, squared_bias: float
) -> float | None:
    """Theorem 9: risk ≥ σ²_(d_s+1)/4096, if d_s ≥ 4 and the squared bias is ≤ σ²_(d_s+1)/2."""
    _require_non_negative(squared_bias=squared_bias)
    dimension = statistical_dimension(singular_values, noise, n)
    level = float(np.append(_descending(singular_values), 0.0)[dimension]) ** 2
    return MINIMAX_CONSTANT * level if dimension >= 4 and squared_bias <= level / 2 else None


def _dimension(singular_values: Array, smoothness: float, lam: float) -> float:
    _require_positive(smoothness=smoothness, lam=lam)
    return effective_dimension(singular_values, math.sqrt(lam / smoothness))


def _descending(singular_values: Array) -> Array:
    values = np.asarray(singular_values, dtype=np.float64)
    if values.ndim != 1 or not values.size or not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError("singular_values must be a non-empty vector of finite numbers ≥ 0")
    return np.sort(values)[::-1]


def _require_positive(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 < value < math.inf:
            raise ValueError(f"{name} must be positive and finite, not {value!r}")


def _require_non_negative(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= value < math.inf:
            raise ValueError(f"{name} must be finite and at least 0, not {value!r}")
