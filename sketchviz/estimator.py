"""The solvers behind scikit-learn's interface."""

import math
import warnings
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted, validate_data

from sketchviz import checks
from sketchviz.arrays import Array
from sketchviz.problems.centring import centred
from sketchviz.solvers import solve


class SketchedRidge(MultiOutputMixin, RegressorMixin, BaseEstimator):
    """Ridge regression: minimise ‖Xw + b − y‖² + alpha·‖w‖², with b not penalised.

    `method` and `tol` are those of `sketchviz.solve`. Sparse X is never made dense. After `fit`,
    `coef_` and `intercept_` are shaped as in `Ridge`, and `result_` is what `solve` returned.
    """

    def __init__(
        self,
        alpha: float = 1.0,
        fit_intercept: bool = True,
        random_state: Any = None,
        *,
        method: str = "auto",
        tol: float = 1e-20,
    ) -> None:
        self.alpha = alpha
        self.fit_intercept = fit_intercept
        self.random_state = random_state
        self.method = method
        self.tol = tol

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Self:
        nu = math.sqrt(checks.number("alpha", self.alpha))
        X, y = validate_data(
            self, X, y, accept_sparse="csr", dtype=np.float64, multi_output=True, y_numeric=True
        )
        y = checks.real_array("y", y, [1, 2])
        weights = None if sample_weight is None else _checked_weights(sample_weight, len(y))
        problem = centred(
            checks.real_matrix("X", X), y, intercept=self.fit_intercept, weights=weights
        )
        self.result_ = solve(
            problem.A, problem.y, nu, method=self.method, tol=self.tol, rng=self.random_state
        )
        if not self.result_.converged:
            warnings.warn(self.result_.message, ConvergenceWarning, stacklevel=2)
        slopes, intercept = problem.coefficients(self.result_.x)
        self.coef_ = slopes.T if y.ndim == 2 and y.shape[1] > 1 else slopes.ravel()
        self.intercept_ = intercept if self.fit_intercept else 0.0
        return self

    def predict(self, X: Any) -> Array:
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse=["csr", "csc", "coo"], reset=False)
        return X @ self.coef_.T + self.intercept_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def _checked_weights(sample_weight: Any, rows: int) -> Array:
    weights = checks.real_array("sample_weight", sample_weight, [0, 1])
    if weights.ndim and weights.size != rows:
        raise ValueError(f"sample_weight must have {rows} entries; got {weights.size}.")
    checks.require_finite("sample_weight", weights)
    if weights.min() < 0 or weights.max() == 0:
        raise ValueError("sample_weight must be at least 0, and not all weights may be zero.")
    return weights * np.ones(rows)
