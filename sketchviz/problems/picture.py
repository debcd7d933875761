"""Restoring a real photograph from simulated blurred measurements."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sketchviz.arrays import Array
from sketchviz.problems.shipped import shipped_file

CREDIT = (
    "The measurements are simulated. Photograph by danielbuechele on Flickr, CC BY 2.0, "
    "cropped and made grey."
)
NOISE = 1e-4
_CROP = (20, 20, 400, 400)
_NARROWEST = 0.03  # of the side
_FAINTEST = 1e-8  # fainter tails become zero, since subnormal numbers slow products to a crawl


def photograph(side: int) -> Array:
    """scikit-learn's china.jpg as side² grey values from 0 to 1, row by row."""
    from PIL import Image

    with Image.open(shipped_file("images/china.jpg")) as image:
        small = image.convert("L").crop(_CROP).resize((side, side), Image.Resampling.LANCZOS)
    return np.asarray(small, dtype=float).ravel() / 255


@dataclass(frozen=True, eq=False)
class Blur:
    """Measurement i is a weighted average of the pixels under a spot, plus noise.

    Row i of A is the outer product of `down[i]` and `across[i]`, so products with A need no A.
    The spots differ in place and width, so no FFT applies. A is scaled to σ₁ ≈ 1.
    """

    down: Array
    across: Array
    truth: Array
    noise: Array

    @classmethod
    def simulate(cls, side: int, count: int) -> Blur:
        """Always the same draw."""
        rng = np.random.default_rng(0)
        places = rng.uniform(0, 1, (2, count, 1))
        widths = _NARROWEST * rng.uniform(1, 2, (count, 1))
        spots = np.exp(-0.5 * (((np.arange(side) + 0.5) / side - places) / widths) ** 2)
        spots[spots < _FAINTEST] = 0.0
        down, across = spots / spots.sum(axis=2, keepdims=True)
        noise = NOISE * rng.standard_normal(count)
        return cls(down * side / math.sqrt(count), across, photograph(side), noise)

    @property
    def side(self) -> int:
        return self.down.shape[1]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.down), self.side**2

    @cached_property
    def y(self) -> Array:
        return self.times(self.truth) + self.noise

    @cached_property
    def blurred(self) -> Array:
        """What the data look like: at each pixel, the average of the measurements that cover it."""
        return self.transposed_times(self.y) / self.transposed_times(
            self.times(np.ones_like(self.truth))
        )

    def matrix(self) -> Array:
        return (self.down[:, :, None] * self.across[:, None, :]).reshape(self.shape)

    def times(self, x: Array) -> Array:
        return np.einsum("ij,ij->i", self.down @ x.reshape(self.side, self.side), self.across)

    def transposed_times(self, values: Array) -> Array:
        return ((self.down.T * values) @ self.across).ravel()

    def mixed(self, m: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """SA and Sy, where S deals the measurements out to m mixtures, with random signs."""
        n = len(self.down)
        dealt = np.arange(m * math.ceil(n / m)).reshape(-1, m).T
        rows = rng.permutation(n)[dealt % n]
        weights = rng.choice([-1.0, 1.0], dealt.shape) * (dealt < n)
        weighted = self.down[rows] * weights[:, :, None]
        SA = (weighted.transpose(0, 2, 1) @ self.across[rows]).reshape(len(rows), -1)
        return SA, np.sum(self.y[rows] * weights, axis=1)

    def distance(self, x: Array) -> Array:
        """From the photograph, relative to its norm, for x or each of its rows."""
        return np.linalg.norm(x - self.truth, axis=-1) / np.linalg.norm(self.truth)
