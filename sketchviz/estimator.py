"""The solvers behind scikit-learn's interface."""

import warnings
from dataclasses import replace
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted, validate_data

from sketchviz import checks
from sketchviz.arrays import Array
from sketchviz.labels import labels_of, paired
from sketchviz.problems.centring import Centred, centred
from sketchviz.solvers import solve
from sketchviz.solvers.path import solve_each
from sketchviz.solvers.result import Result, joined


class SketchedRidge(MultiOutputMixin, RegressorMixin, BaseEstimator):
    """Ridge regression: minimise ‖Xw + b − y‖² + alpha·‖w‖², with b not penalised.

    `alpha` is one number, or one for each target. A pandas y or `sample_weight` is paired with
    the rows of a data frame X by label.

    `method` and `tol` are those of `sketchviz.solve`. Sparse X is never made dense. After `fit`,
    `coef_` and `intercept_` are shaped as in `Ridge`, and `result_` is what `solve` returned.
    """

    def __init__(
        self,
        alpha: Any = 1.0,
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
        nus = np.sqrt(checks.numbers("alpha", self.alpha))
        fit_intercept = checks.flag("fit_intercept", self.fit_intercept)
        y, sample_weight, notes = _paired(X, y, sample_weight)
        # Looking for NaN would cost a pass over X, and the solver's first pass finds it anyway.
        X, y = validate_data(
            self,
            X,
            y,
            accept_sparse="csr",
            dtype=[np.float64, np.float32],
            ensure_all_finite=False,
            multi_output=True,
            y_numeric=True,
        )
        X, y = checks.real_matrix("X", X, keep_single=True), checks.real_array("y", y, [1, 2])
        weights = None if sample_weight is None else _checked_weights(sample_weight, len(y))
        with np.errstate(invalid="ignore"):
            spare = self.method == "auto"  # some methods read the stored rows
            problem = centred(X, y, intercept=fit_intercept, weights=weights, spare_memory=spare)
        try:
            result = self._solve(problem, nus)
        except ValueError:
            checks.require_finite("X", X)
            raise
        self.result_ = replace(result, message=" ".join([result.message, *notes]))
        if not self.result_.converged:
            warnings.warn(self.result_.message, ConvergenceWarning, stacklevel=2)
        slopes, intercept = problem.coefficients(self.result_.x)
        self.coef_ = slopes.T if y.ndim == 2 and y.shape[1] > 1 else slopes.ravel()
        self.intercept_ = intercept if fit_intercept else 0.0
        return self

    def predict(self, X: Any) -> Array:
        check_is_fitted(self)
        checks.require_unmasked("X", X)
        X = validate_data(self, X, accept_sparse=["csr", "csc", "coo"], reset=False)
        return X @ self.coef_.T + self.intercept_

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R², with rows paired as in `fit`."""
        y, sample_weight, _ = _paired(X, y, sample_weight)
        return super().score(X, y, sample_weight)

    def _solve(self, problem: Centred, nus: Array) -> Result:
        options = {"method": self.method, "tol": self.tol, "rng": self.random_state}
        if nus.size == 1:
            return solve(problem.A, problem.y, nus[0], **options)
        targets = problem.y.size // len(problem.y)
        if nus.size != targets:
            raise ValueError(
                f"alpha must be one number, or one for each of the {targets} targets; "
                f"got {nus.size}."
            )
        tasks = list(enumerate(nus.tolist()))
        found = solve_each(problem.A, problem.y, tasks, **options)
        return joined([found[task] for task in tasks])

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def _paired(X: Any, y: Any, sample_weight: Any) -> tuple[Any, Any, list[str]]:
    """y and the weights in the order of X's rows, before scikit-learn drops labels and masks."""
    for name, value in (("X", X), ("y", y), ("sample_weight", sample_weight)):
        checks.require_unmasked(name, value)
    labels = labels_of(X)
    y, y_note = paired("y", y, labels)
    weights, note = paired(
        "sample_weight", sample_weight, labels_of(y) if labels is None else labels
    )
    return y, weights, [text for text in (y_note, note) if text]


def _checked_weights(sample_weight: Any, rows: int) -> Array:
    weights = checks.real_array("sample_weight", sample_weight, [0, 1])
    if weights.ndim and weights.size != rows:
        raise ValueError(f"sample_weight must have {rows} entries; got {weights.size}.")
    checks.require_finite("sample_weight", weights)
    if weights.min() < 0 or weights.max() == 0:
        raise ValueError("sample_weight must be at least 0, and not all weights may be zero.")
    return weights * np.ones(rows)
