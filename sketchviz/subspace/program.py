"""The one form that the full problem and all of its restrictions share."""

from dataclasses import dataclass

from sketchviz.arrays import Array
from sketchviz.checks import choice
from sketchviz.subspace.checks import finite_array, positive, vector
from sketchviz.subspace.losses import SMOOTH_LOSSES, SmoothLoss


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise F(x) = f(Ax + offset) + ½λ‖x‖², with A n×d. Build one with `smooth_program`."""

    A: Array
    loss: SmoothLoss
    lam: float
    offset: Array | float = 0.0

    def predictions(self, x: Array) -> Array:
        return self.A @ x + self.offset

    def value(self, x: Array) -> float:
        return self.loss.value(self.predictions(x)) + self.lam * float(x @ x) / 2

    def gradient(self, x: Array) -> Array:
        return self.A.T @ self.loss.gradient(self.predictions(x)) + self.lam * x

    def dual_map(self, predictions: Array) -> Array:
        """−Aᵀ∇f(w)/λ, which sends the optimal predictions to x*."""
        return self.A.T @ self.loss.gradient(predictions) / -self.lam


def smooth_program(A: Array, labels: Array, lam: float, loss: str = "logistic") -> Program:
    """Check the data and pose min f(Ax) + ½λ‖x‖², for A n×d and n labels."""
    choice("loss", loss, SMOOTH_LOSSES)
    A = finite_array("A", A, 2)
    return Program(A, SMOOTH_LOSSES[loss](vector("labels", labels, len(A))), positive("lam", lam))
