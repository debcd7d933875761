"""The problem that both views pose."""

from dataclasses import dataclass

import numpy as np

from sketchviz.charts.palette import BLUE, RED, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.subspace_trials import (
    MatrixSettings,
    matrix,
    sizes_up_to,
    targets,
)
from sketchviz.subspace import (
    GAP_LIMIT,
    DualityGapError,
    NonsmoothProgram,
    nonsmooth_program,
)

RESTRICTED, ARBITRARY = Style(BLUE), Style(RED, "x")


@dataclass(frozen=True)
class Settings(MatrixSettings):
    decay: float = 0.85
    n: int = 128
    d: int = 256
    loss: str = "l1"
    lam: float = 1e-2


def pose(settings: Settings) -> NonsmoothProgram:
    """Real targets, or their signs for the hinge loss."""
    A, values = matrix(settings)[0], targets(settings, signs=False)
    labels = np.where(values > 0, 1.0, -1.0) if settings.loss == "hinge" else values
    return nonsmooth_program(A, labels, settings.lam, settings.loss)


def sizes_for(settings: Settings) -> list[int]:
    return sizes_up_to(min(settings.n, settings.d) * 3 // 4)


def refusal(error: DualityGapError) -> SettingsError:
    return SettingsError(
        f"The duality gap stays at {error.gap:.0e}, too wide to trust the solution, so there is "
        "nothing to measure. Mapping back from the dual magnifies rounding by 1/λ: raise λ."
    )


def uncertified(sizes: list[int]) -> list[str]:
    if not sizes:
        return []
    return [
        f"At m = {listed([str(m) for m in sizes])} a duality gap stayed above {number(GAP_LIMIT)}, "
        "so those results are left out. Raise λ."
    ]
