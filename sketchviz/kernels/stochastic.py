"""One pass of single-row stochastic gradient steps on (1/n) Σ ℓ(a_iᵀx + o_i, y_i) + ½λ‖x‖²."""

import math

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel

SQUARED, LOGISTIC, RELU = range(3)
LOSS_CODES = {"squared": SQUARED, "logistic": LOGISTIC, "relu": RELU}


@kernel
def _loss_slope(loss_code: int, prediction: float, label: float) -> float:
    if loss_code == LOGISTIC:
        # The tanh form of the sigmoid cannot overflow.
        return 0.5 * (math.tanh(0.5 * prediction) - label)
    if loss_code == RELU:
        return max(prediction, 0.0) - label
    return prediction - label


@kernel
def stochastic_pass(
    A: Array,
    offset: Array,
    labels: Array,
    loss_code: int,
    lam: float,
    step: float,
    rows: Indices,
    anchor_slopes: Array,
    anchor_gradient: Array,
    x: Array,
) -> None:
    """Update x in place, once for each of `rows`. Zero anchors make SVRG's step plain SGD."""
    shrink = 1.0 - step * lam
    for i in rows:
        row = A[i]
        prediction = offset[i]
        for j in range(len(x)):
            prediction += row[j] * x[j]
        slope = _loss_slope(loss_code, prediction, labels[i]) - anchor_slopes[i]
        for j in range(len(x)):
            x[j] = shrink * x[j] - step * (slope * row[j] + anchor_gradient[j])
