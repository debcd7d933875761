"""Dense problems with a known SVD, built in seconds from fast random rotations."""

import numpy as np
from scipy import fft

from sketchviz.arrays import Array


class Rotation:
    """The first k columns of a random orthogonal matrix: twice over, shuffle, flip and a DCT."""

    def __init__(self, n: int, k: int, rng: np.random.Generator) -> None:
        self._rounds = [
            (rng.permutation(n)[:size], rng.choice([-1.0, 1.0], (size, 1))) for size in (k, n)
        ]
        self._n = n

    def times(self, X: Array) -> Array:
        for places, signs in self._rounds:
            X *= signs
            spread = np.zeros((self._n, X.shape[1]))
            spread[places] = X
            X = fft.dct(spread, axis=0, norm="ortho", overwrite_x=True, workers=-1)
        return X

    def transposed_times(self, Y: Array) -> Array:
        for places, signs in self._rounds[::-1]:
            Y = signs * fft.idct(Y, axis=0, norm="ortho")[places]
        return Y


class Known:
    """A = U·diag(sigma)·Vᵀ, tall or wide. If `uneven`, d of its n rows hold 80% of the leverage."""

    def __init__(self, n: int, d: int, sigma: Array, uneven: bool = False) -> None:
        rng, long, short = np.random.default_rng(0), max(n, d), min(n, d)
        self.sigma, self._wide = sigma, n < d
        self._short, self._mix = Rotation(short, short, rng), Rotation(short, short, rng)
        heavy = short if uneven else 0
        self._long, self._order = Rotation(long - heavy, short, rng), rng.permutation(long)
        leverage = uneven / (1 + (np.arange(short)[:, None] / (0.9 * short)) ** 4)
        self._cos, self._sin = np.sqrt(leverage[:heavy]), np.sqrt(1 - leverage)
        core = self._short.times(np.diag(sigma)).T.copy()
        if uneven:
            core = self._mix.times(core)
        tall = np.empty((long, short))
        tall[self._order[:heavy]] = self._cos * core[:heavy]
        tall[self._order[heavy:]] = self._long.times(self._sin * core)
        self.A = np.ascontiguousarray(tall.T) if self._wide else tall

    def targets(self, k: int) -> Array:
        """Ax for a Gaussian x, with 10% noise."""
        rng = np.random.default_rng(k)
        signal = self.A @ rng.standard_normal((self.A.shape[1], k))
        return signal + 0.1 * signal.std() * rng.standard_normal(signal.shape)

    def left(self, Y: Array) -> Array:
        """UᵀY."""
        return self._along(Y, long=not self._wide)

    def error(self, Y: Array, nu: float | Array, X: Array) -> float:
        """The largest δ/δ(0) among the columns of X, each of which may have its own ν."""
        sigma, X = self.sigma[:, None], X.reshape(len(X), -1)
        roots, seen = np.hypot(sigma, nu), self._along(X, long=self._wide)
        truth = sigma / roots * self.left(Y)
        errors = np.square(roots * seen - truth).sum(axis=0)
        if self._wide:  # X may leave the row space
            errors += nu**2 * np.maximum(np.square(X).sum(axis=0) - np.square(seen).sum(axis=0), 0)
        return float((errors / np.square(truth).sum(axis=0)).max())

    def _along(self, Y: Array, long: bool) -> Array:
        Y, heavy = Y.reshape(len(Y), -1), len(self._cos)
        if not long:
            return self._short.transposed_times(Y)
        Z = self._sin * self._long.transposed_times(Y[self._order[heavy:]])
        return self._mix.transposed_times(Z + self._cos * Y[self._order[:heavy]]) if heavy else Z
