"""IHS on a sketch that is kept however poor it is: its error, and the Newton decrement."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, METHOD_STYLES, ORANGE, THEORY, Style
from sketchviz.lessons.common import embedding
from sketchviz.lessons.common.distortion import EIGENVALUE_AXIS
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.theory import rates

RHO = 0.25  # so that a good sketch has eigenvalues within 1 ± ½, and μ = ¾
SIZES = (32, 48, 64, 96, 128, 192, 256, 512)
STEPS = 12
DECREMENT, LIMIT = "Newton decrement", "Limit"
STYLE = METHOD_STYLES["adaptive_ihs"]
_ERROR_AXIS = Axis("Error δ, over its first value", "log", 1e-10, 1e3)


@dataclass(frozen=True)
class Settings(ProblemSettings):
    d: int = 128
    decay: float = 0.7


class Descent(NamedTuple):
    eigenvalues: Array  # of C_S, ascending
    errors: Array  # δ at the start and after each step
    decrements: Array  # δ̃ likewise


def descend(H: Array, H_S: Array, gap: Array, steps: int) -> Descent:
    """IHS with μ = 1 − RHO, from a start with x − x* = `gap`."""
    factor, values = linalg.cho_factor(H_S), []
    for _ in range(steps + 1):
        gradient = H @ gap
        direction = linalg.cho_solve(factor, gradient)
        values.append((gradient @ gap / 2, gradient @ direction / 2))
        gap = gap - (1 - RHO) * direction
    return Descent(linalg.eigvalsh(H_S, H), *np.transpose(values))


def run(settings: Settings) -> list[Descent]:
    """One for each of SIZES. The Gaussian sketch grows by adding rows."""
    problem = build(settings)
    A, ridge = problem.A, problem.nu**2 * np.eye(settings.d)
    GA = trial_rng(settings.seed).standard_normal((SIZES[-1], settings.n)) @ A
    H = A.T @ A + ridge
    return [descend(H, GA[:m].T @ GA[:m] / m + ridge, -problem.solution, STEPS) for m in SIZES]


def draw(runs: list[Descent]) -> Chart:
    low, high = np.transpose([each.eigenvalues[[0, -1]] for each in runs])
    quality = Panel(
        "Cause: the distortion",
        embedding.SIZE_AXIS,
        Axis(EIGENVALUE_AXIS.title, low=0),
        [
            Series("Largest", SIZES, high, Style(BLUE, "triangle-up")),
            Series("Smallest", SIZES, low, Style(BLUE, "triangle-down")),
        ],
        [
            Rule("3/2", "y", 1.5, 0.0, Style(ORANGE)),
            Rule("1/2", "y", 0.5, 0.0, Style(ORANGE)),
            embedding.size_handle(SIZES),
        ],
    )
    t, first = np.arange(STEPS + 1), runs[0].errors[0]
    series = [
        Series("Error", t, np.array([each.errors for each in runs]) / first, Style(GREY)),
        Series(DECREMENT, t, np.array([each.decrements for each in runs]) / first, STYLE),
        Series("(1/4)<sup>t</sup>", t, RHO**t, THEORY, "theory"),
    ]
    effect = Panel("Effect: the rate", Axis("Step t", low=0), _ERROR_AXIS, series)
    alone = Panel(
        "", effect.x, Axis("Size, in units of the first error", "log", 1e-10, 1e3), series
    )
    player = embedding.size_player(SIZES, [""] * len(SIZES), SIZES.index(64))
    return Chart([quality, effect, alone], player=player)


def numbers(runs: list[Descent], frame: int) -> dict[str, Any]:
    low, high = runs[frame].eigenvalues[[0, -1]]
    good = max(1 - low, high - 1) <= RHO**0.5
    return {"m": SIZES[frame], "low": low, "high": high, "verdict": "good" if good else "not good"}


@dataclass(frozen=True)
class TinySettings:
    limit_up_to: int = 1  # the last step whose limit is drawn


def run_tiny(settings: TinySettings) -> tuple[TinySettings, Descent]:
    """Two unknowns, with eigenvalues 1 and 0.4 and a first decrement of 112 + 16."""
    eigenvalues = np.array([1.0, 0.4])
    gap = np.sqrt(2 * eigenvalues * [112, 16])
    return settings, descend(np.eye(2), np.diag(eigenvalues), gap, 3)


def draw_tiny(result: tuple[TinySettings, Descent]) -> Chart:
    settings, descent = result
    t, guarantee = range(settings.limit_up_to + 1), rates.ihs_guarantee(RHO)
    limits = [descent.decrements[0] * rates.progress_threshold(guarantee, RHO, k) for k in t]
    series = [
        Series(LIMIT, t, limits, THEORY, "theory"),
        Series(DECREMENT, range(4), descent.decrements, STYLE, size=11),
    ]
    axes = Axis("Step t with this sketch", low=0, high=4), Axis(DECREMENT, "log", 2, 500)
    return Chart([Panel("", *axes, series)])


def tiny_numbers(result: tuple[TinySettings, Descent], _frame: int) -> dict[str, Any]:
    return {f"after_{t}": value for t, value in enumerate(result[1].decrements)}


BY_SIZE = View(Settings, run, draw, numbers=numbers)
TINY = View(TinySettings, run_tiny, draw_tiny, numbers=tiny_numbers)
