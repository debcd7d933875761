"""The picture problem as all visitors share it. Nothing returned here may be written to."""

import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from threading import Condition

import numpy as np
from cachetools import LRUCache, cached
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Picture
from sketchviz.lessons.common.controls import Toggle
from sketchviz.lessons.common.stored import stored
from sketchviz.problems.picture import CREDIT, SIMULATED, Blur, Photo, photograph
from sketchviz.problems.problem import Problem

# Pixels along a side, and the number of measurements at each. Only LARGE is too large for an SVD.
TINY, SMALL, LARGE = 32, 48, 64
MEASUREMENTS = {TINY: 2048, SMALL: 4096, LARGE: 8192}
SHARP_NU = 1e-3
_PROFILES, _LEADING = 44, 1536
COLOUR = Toggle("colour", "Colour", help="Red, green and blue are three right-hand sides y.")


@dataclass(frozen=True)
class PhotoSettings:
    """For a view that can show the visitor's own `photo` in place of the bundled one."""

    colour: bool = True
    photo: Photo | None = None

    def blur(self, side: int) -> Blur:
        """With one channel or three."""
        return _blur_of(side, self.photo, self.colour)


def credit(photo: Photo | None) -> str:
    return SIMULATED if photo else CREDIT


@cached(LRUCache(8), condition=Condition())
def _blur_of(side: int, photo: Photo | None, colour: bool) -> Blur:
    return replace(blur(side), truth=photograph(side, photo, colour))


@cached({}, condition=Condition())
def blur(side: int) -> Blur:
    """The photograph, its measurements, and products with A. Takes milliseconds."""
    return Blur.simulate(side, MEASUREMENTS[side])


@cached({}, condition=Condition())
def singular_pairs(side: int) -> tuple[Array, Array]:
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
    A, (sigma, V) = blur(side).matrix(), singular_pairs(side)

    def left_vectors() -> Array:
        Q, R = np.linalg.qr(A @ V)
        return np.ascontiguousarray(Q * np.copysign(1, R.diagonal()))

    return Problem(A, blur(side).y, SHARP_NU, stored(_file("left", side), left_vectors), sigma, V)


@cached({}, condition=Condition())
def leading(side: int) -> tuple[Array, Array]:
    """The largest σ and their columns of V, for a side too large for all of them.

    The spots are smooth, so a few profiles along each side span nearly all of A's rows.
    """

    def decompose() -> Array:
        data = blur(side)
        profiles = np.linalg.eigh(data.across.T @ data.across)[1][:, -_PROFILES:]
        A = replace(data, down=data.down @ profiles, across=data.across @ profiles).matrix()
        squares, W = (part[..., ::-1][..., :_LEADING] for part in np.linalg.eigh(A.T @ A))
        V = profiles @ _squares(W.T) @ profiles.T
        return np.vstack([np.sqrt(np.abs(squares)), V.reshape(len(V), -1).T])

    both = stored(_file(f"leading-{_PROFILES}-{_LEADING}", side), decompose)
    return both[0], both[1:]


def ridge_answer(data: Blur, nu: float = SHARP_NU) -> Array:
    """x*, shaped as `data.truth`, by SciPy's CG, so that it owes nothing to the solvers it judges.

    The preconditioner belongs to A alone, so it serves every photograph and every ν.
    """
    from scipy.sparse.linalg import LinearOperator, cg

    (sigma, V), shape, size = leading(data.side), data.truth.shape, data.truth.size
    kept = sigma**2 / (sigma**2 + nu**2)

    def on_channels(product: Callable[[Array], Array]) -> LinearOperator:
        return LinearOperator((size, size), lambda x: product(x.reshape(shape)), dtype=float)

    H = on_channels(lambda x: data.transposed_times(data.times(x)) + nu**2 * x)
    M = on_channels(lambda z: z - (kept * (z @ V)) @ V.T)
    x, unfinished = cg(H, data.transposed_times(data.y).ravel(), rtol=1e-12, maxiter=500, M=M)
    assert not unfinished
    return x.reshape(shape)


@cached({}, condition=Condition())
def exact_answer(side: int) -> Array:
    """x* of the bundled photograph in grey, at ν = SHARP_NU."""
    return stored(_file(f"answer-{SHARP_NU}", side), lambda: ridge_answer(blur(side)))


def _file(kind: str, side: int) -> str:
    """Named after all that the stored array depends on."""
    data = blur(side)
    parts = (data.down, data.across, *([data.y] if kind.startswith("answer") else []))
    digest = hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()
    return f"picture-{kind}-{digest[:16]}"


def picture(name: str, vectors: ArrayLike, caption: str | Sequence[str] = "") -> Picture:
    """A vector of pixels, or one a frame, from black at 0 to white at 1."""
    return Picture(name, _squares(vectors), caption=caption)


def in_channels(name: str, channels: ArrayLike, caption: str | Sequence[str] = "") -> Picture:
    """Likewise for [channel, pixel] or [frame, channel, pixel]: grey if there is one channel."""
    values = np.asarray(channels, dtype=float)
    if values.shape[-2] == 1:
        return picture(name, values[..., 0, :], caption)
    return Picture(name, np.moveaxis(_squares(values), -3, -1), caption=caption, colour=True)


def pattern(name: str, vectors: ArrayLike, caption: str | Sequence[str] = "") -> Picture:
    """Vectors with signs and no scale: grey at 0, each at full contrast."""
    values = np.asarray(vectors, dtype=float)
    reach = np.quantile(np.abs(values), 0.99, axis=-1, keepdims=True)
    return Picture(name, _squares(values / np.where(reach > 0, reach, 1)), -1.0, 1.0, caption)


def _squares(vectors: ArrayLike) -> Array:
    values = np.asarray(vectors, dtype=float)
    side = math.isqrt(values.shape[-1])
    return values.reshape(*values.shape[:-1], side, side)
