"""Accelerated coordinate descent on Σ φ_i*(u_i) + ½‖Cᵀu − t‖², at the cost of one row a step.

The method is that of Allen-Zhu, Qu, Richtárik and Yuan, "Even Faster Accelerated Coordinate
Descent Using Non-Uniform Sampling". As they write it, each step mixes two whole vectors:

    x = τv + (1 − τ)u;   u = x − (∂_i/L_i)e_i;   v = (v + ηx − (η/p_i)∂_i e_i)/(1 + η).

The mixing leaves one blend of u and v alone and multiplies v − u by a constant. So the kernel keeps
`steady` and `fading`, with v − u = fade·fading, and mixes by changing the one number `fade`.
"""

import math

import numpy as np

from sketchviz.arrays import EPSILON, Array, Indices
from sketchviz.kernels.compile import kernel

_FAINTEST_FADE = 1e-30
_NEWTON_STEPS = 60


@kernel
def _logistic_slope(u: float, scale: float, anchor: float, delta: float) -> float:
    """φ*′(u), the t at which φ′(t) = u, for a logistic loss shifted to the margin `anchor`."""
    peak = 0.25 + delta
    wanted = u * peak / scale + 0.5 * math.tanh(0.5 * anchor) + delta * anchor
    # The slope is concave on the root's side of zero, so Newton's method cannot overshoot.
    margin = math.copysign(max(abs(wanted) / peak, (abs(wanted) - 0.5) / delta), wanted)
    for _ in range(_NEWTON_STEPS):
        tanh = math.tanh(0.5 * margin)
        change = (wanted - 0.5 * tanh - delta * margin) / (0.25 * (1 - tanh * tanh) + delta)
        margin += change
        if change * change <= EPSILON:
            break
    return scale * (margin - anchor)


@kernel
def conjugate_slopes(u: Array, scales: Array, margins: Array, delta: float) -> Array:
    """Each φ_i*′(u_i). φ_i is ½t² if δ = 0, and else a δ-regularised logistic loss."""
    slopes = u.copy()
    if delta > 0:
        for i in range(len(u)):
            slopes[i] = _logistic_slope(u[i], scales[i], margins[i], delta)
    return slopes


@kernel
def coordinate_steps(
    starts: Indices,
    columns: Indices,
    values: Array,
    scales: Array,
    margins: Array,
    delta: float,
    smoothness: Array,
    picks: Indices,
    dual: Array,
    images: Array,
) -> None:
    """One step for each of `picks`, which are drawn with p_i ∝ √smoothness_i.

    C is in sorted CSR form. The rows of `dual` are u and v, and those of `images` are Cᵀu − t and
    Cᵀv − t. Both are updated in place.
    """
    roots = smoothness**0.5
    total = roots.sum()
    tau = 2 / (1 + math.sqrt(4 * total * total + 1))
    eta = 1 / (tau * total * total)
    decay = (1 - tau) / (1 + eta)
    lag = tau * (1 + eta) / (tau + eta)  # u = steady − lag·(v − u)
    pull = eta * total / (1 + eta)

    fading, fading_image = dual[1] - dual[0], images[1] - images[0]
    steady, steady_image = dual[0] + lag * fading, images[0] + lag * fading_image
    fade, d = 1.0, np.uintp(len(steady_image))
    for i in picks:
        fade *= decay
        if fade < _FAINTEST_FADE:
            fading *= fade
            fading_image *= fade
            fade = 1.0
        behind = lag * fade
        first, last = np.uintp(starts[i]), np.uintp(starts[i + 1])  # unsigned: no wrap-around test
        slope = steady[i] - behind * fading[i]
        if delta > 0:
            slope = _logistic_slope(slope, scales[i], margins[i], delta)
        full = last - first == d  # needs no look-ups, so its loops vectorise
        if full:
            for j in range(d):
                slope += values[first + j] * (steady_image[j] - behind * fading_image[j])
        else:
            for k in range(first, last):
                slope += values[k] * (steady_image[columns[k]] - behind * fading_image[columns[k]])

        u_change = -slope / smoothness[i]
        gap_change = -slope * pull / roots[i] - u_change
        steady_change, fading_change = u_change + lag * gap_change, gap_change / fade
        steady[i] += steady_change
        fading[i] += fading_change
        if full:
            for j in range(d):
                steady_image[j] += steady_change * values[first + j]
                fading_image[j] += fading_change * values[first + j]
        else:
            for k in range(first, last):
                steady_image[columns[k]] += steady_change * values[k]
                fading_image[columns[k]] += fading_change * values[k]

    for i in range(len(steady)):
        dual[0, i] = steady[i] - lag * fade * fading[i]
        dual[1, i] = dual[0, i] + fade * fading[i]
    for j in range(d):
        images[0, j] = steady_image[j] - lag * fade * fading_image[j]
        images[1, j] = images[0, j] + fade * fading_image[j]
