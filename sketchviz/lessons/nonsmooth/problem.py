"""The problem that every view poses, and its solves."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts.palette import BLUE, ORANGE, RED, Style
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.subspace_trials import MatrixSettings, matrix, sizes_up_to, targets
from sketchviz.subspace import DualityGapError, NonsmoothProgram, nonsmooth_program

DUAL, EASY, TRIED = Style(BLUE), Style(RED, "x"), Style(ORANGE)


@dataclass(frozen=True)
class CornerSettings(MatrixSettings):
    decay: float = 0.85
    loss: str = "l1"
    lam: float = 1e-2
    trials: int = 2  # only one view repeats its draw, but version 1's scripts name this in all

    @property
    def sizes(self) -> list[int]:
        return sizes_up_to(self.spectrum_size * 3 // 4)


def pose(settings: CornerSettings) -> tuple[NonsmoothProgram, Array]:
    """With real targets, or their signs for the hinge loss; and the singular values."""
    (A, sigma, _), values = matrix(settings), targets(settings, signs=False)
    labels = np.where(values > 0, 1.0, -1.0) if settings.loss == "hinge" else values
    return nonsmooth_program(A, labels, settings.lam, settings.loss), sigma


@contextmanager
def refusing() -> Iterator[None]:
    """Around a solve that a view cannot do without."""
    try:
        yield
    except DualityGapError as error:
        raise SettingsError(f"The solution cannot be trusted: {error}. Raise ν.") from None
