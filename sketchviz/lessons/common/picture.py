"""The picture problem as all visitors share it. Nothing returned here may be written to."""

import hashlib
import math
from collections.abc import Sequence
from threading import Condition

import numpy as np
from cachetools import cached
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Picture
from sketchviz.lessons.common.stored import stored
from sketchviz.problems.picture import Blur
from sketchviz.problems.problem import Problem

# Pixels along a side, and the number of measurements at each. Only LARGE is too large for an SVD.
TINY, SMALL, LARGE = 32, 48, 64
MEASUREMENTS = {TINY: 2048, SMALL: 4096, LARGE: 8192}
SHARP_NU = 1e-3
_STEERING_ROWS = 1536


@cached({}, condition=Condition())
def blur(side: int) -> Blur:
    """The photograph, its measurements, and products with A. Takes milliseconds."""
    return Blur.simulate(side, MEASUREMENTS[side])


@cached({}, condition=Condition())
def directions(side: int) -> tuple[Array, Array]:
    """σ, largest first, and V. They come from AᵀA, so σ under 10⁻⁷ is only roughly right."""

    def decompose() -> Array:
        A = blur(side).matrix()
        squares, V = np.linalg.eigh(A.T @ A)
        return np.vstack([np.sort(np.sqrt(np.abs(squares))), V])[:, ::-1].copy()

    both = stored(_file("directions", side), decompose)
    return both[0], both[1:]


@cached({}, condition=Condition())
def picture_problem(side: int) -> Problem:
    """With its SVD, at ν = SHARP_NU. The first call on a machine takes seconds."""
    A, (sigma, V) = blur(side).matrix(), directions(side)

    def left_vectors() -> Array:
        Q, R = np.linalg.qr(A @ V)
        return np.ascontiguousarray(Q * np.copysign(1, R.diagonal()))

    return Problem(A, blur(side).y, SHARP_NU, stored(_file("left", side), left_vectors), sigma, V)


@cached({}, condition=Condition())
def exact_answer(side: int) -> Array:
    """x* at ν = SHARP_NU, by SciPy's CG, so that it owes nothing to the solvers it judges."""

    def solve() -> Array:
        from scipy.sparse.linalg import LinearOperator, cg

        data, penalty = blur(side), SHARP_NU**2
        SA = data.mixed(_STEERING_ROWS, np.random.default_rng(0))[0]
        inverse = np.linalg.inv(SA @ SA.T + penalty * np.eye(len(SA)))
        H, steering = (
            LinearOperator((side**2, side**2), product, dtype=float)
            for product in (
                lambda x: data.transposed_times(data.times(x)) + penalty * x,
                lambda z: z - inverse @ (SA @ z) @ SA,
            )
        )
        x, unfinished = cg(H, data.transposed_times(data.y), rtol=1e-11, maxiter=500, M=steering)
        assert not unfinished
        return x

    return stored(_file(f"answer-{SHARP_NU}", side), solve)


def _file(kind: str, side: int) -> str:
    """Named after all that the stored array depends on."""
    data = blur(side)
    parts = (data.down, data.across, *([data.y] if kind.startswith("answer") else []))
    digest = hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()
    return f"picture-{kind}-{digest[:16]}"


def picture(name: str, vectors: ArrayLike, caption: str | Sequence[str] = "") -> Picture:
    """A vector of pixels, or one a frame, from black at 0 to white at 1."""
    return Picture(name, _squares(vectors), caption=caption)


def pattern(name: str, vectors: ArrayLike, caption: str | Sequence[str] = "") -> Picture:
    """Likewise for directions, which have signs and no scale: grey at 0, each at full contrast."""
    values = np.asarray(vectors, dtype=float)
    reach = np.quantile(np.abs(values), 0.99, axis=-1, keepdims=True)
    return Picture(name, _squares(values / np.where(reach > 0, reach, 1)), -1.0, 1.0, caption)


def _squares(vectors: ArrayLike) -> Array:
    values = np.asarray(vectors, dtype=float)
    side = math.isqrt(values.shape[-1])
    return values.reshape(*values.shape[:-1], side, side)
