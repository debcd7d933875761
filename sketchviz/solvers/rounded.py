"""PCG that reads a 16-bit copy of A, and A itself only to correct the gradient now and then."""

from collections.abc import Iterator

from sketchviz.arrays import Array, norm
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Preconditioner

ROUND_REDUCTION = 1e-6  # of δ̃; much further, and the copy's own error would dominate
_LEAST_TRUE_REDUCTION = 1e-3
_ENTRY_ERROR = 4e-5  # of a row's root mean square, if its largest entry is 4.5 times that


def suits_rounding(row_norms: Array, d: int, nu: float) -> bool:
    """Whether the copy's error, taken for a random matrix, is below a hundredth of ν."""
    return bool(_ENTRY_ERROR * (row_norms.max() + norm(row_norms) / d**0.5) < nu / 100)


def rounded_pcg(start: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
    """Plain PCG if the preconditioner holds no copy, or once a round shows the copy to be poor."""
    system, w, gradient = start

    def product(v: Array) -> Array:
        assert preconditioner.rounded is not None
        return preconditioner.rounded.normal_product(v) + system.nu**2 * v

    def decrement() -> float:
        return 0.5 * float(gradient @ preconditioner.solve(gradient))

    before = decrement() if preconditioner.rounded is not None else 0.0
    while before > 0:
        for step in conjugate_gradients(State(system, w, gradient), preconditioner, product):
            yield step
            w = step.w
            if step.decrement is not None and step.decrement < ROUND_REDUCTION * before:
                break
        gradient = system.gradient(w)
        after = decrement()
        if not after < _LEAST_TRUE_REDUCTION * before:
            preconditioner.rounded = None
            break
        before = after
    yield from conjugate_gradients(State(system, w, gradient), preconditioner)
