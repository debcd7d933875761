"""Restoring a real photograph from simulated blurred measurements."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sketchviz.arrays import Array
from sketchviz.problems.shipped import shipped_file

SIMULATED = "The measurements are simulated."
CREDIT = f"{SIMULATED} Photograph by danielbuechele on Flickr, CC BY 2.0, cropped and altered."
PHOTO_SIDE = 64
NOISE = 1e-4
_CROP = (20, 20, 400, 400)
_NARROWEST = 0.03  # of the side
_FAINTEST = 1e-8  # fainter tails become zero, since subnormal numbers slow products to a crawl


@dataclass(frozen=True)
class Photo:
    """Someone's own photograph: PHOTO_SIDE² pixels of three bytes. Equal pixels make equal ones."""

    rgb: bytes = field(repr=False)  # settings are logged when a run fails


def photograph(side: int, photo: Photo | None = None, colour: bool = False) -> Array:
    """[channel, pixel] from 0 to 1, row by row. Without `photo` it is scikit-learn's china.jpg."""
    from PIL import Image

    if photo:
        square = Image.frombytes("RGB", (PHOTO_SIDE, PHOTO_SIDE), photo.rgb)
    else:
        with Image.open(shipped_file("images/china.jpg")) as image:
            square = image.crop(_CROP)
    small = square.convert("RGB" if colour else "L").resize((side, side), Image.Resampling.LANCZOS)
    return np.asarray(small, dtype=float).reshape(side**2, -1).T / 255


@dataclass(frozen=True, eq=False)
class Blur:
    """Measurement i is a weighted average of the pixels under a spot, plus noise.

    Row i of A is the outer product of `down[i]` and `across[i]`, so products with A need no A.
    The spots differ in place and width, so no FFT applies. A is scaled to σ₁ ≈ 1.
    `truth` is a vector or has a row for each channel, and so does y: each channel is a right-hand
    side of the same A, with the same noise.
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
        return cls(down * side / math.sqrt(count), across, photograph(side)[0], noise)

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

    def row(self, i: int) -> Array:
        return np.outer(self.down[i], self.across[i]).ravel()

    def times(self, x: Array) -> Array:
        squares = x.reshape(*x.shape[:-1], self.side, self.side)
        return np.einsum("...ij,ij->...i", self.down @ squares, self.across)

    def transposed_times(self, values: Array) -> Array:
        squares = (self.down.T * values[..., None, :]) @ self.across
        return squares.reshape(*values.shape[:-1], -1)

    def sketched(self, m: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """SA and Sy, where S adds each measurement to one of m rows, with a random sign."""
        n = len(self.down)
        dealt = np.arange(m * math.ceil(n / m)).reshape(-1, m).T
        rows = rng.permutation(n)[dealt % n]
        weights = rng.choice([-1.0, 1.0], dealt.shape) * (dealt < n)
        weighted = self.down[rows] * weights[:, :, None]
        SA = (weighted.transpose(0, 2, 1) @ self.across[rows]).reshape(len(rows), -1)
        return SA, np.sum(self.y[..., rows] * weights, axis=-1)

    def distance(self, x: Array) -> Array:
        """From the photograph, relative to its norm, for a picture x or a stack of them."""
        axes = tuple(range(-self.truth.ndim, 0))
        return np.sqrt(np.sum((x - self.truth) ** 2, axis=axes)) / np.linalg.norm(self.truth)
