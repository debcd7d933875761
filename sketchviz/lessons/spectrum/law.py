"""The eigenvalues of C_S for a Gaussian S, with their predicted edges, as m or ν grows."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import ORANGE, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common import distortion, embedding
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.theory.laws import marchenko_pastur_edges

SIZES = (200, 256, 320, 400, 512, 640, 800, 1024, 1280, 1600)
PENALTIES = (1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3)
OPENING_SIZE = 512
_GAUSSIAN, _EDGE = SKETCH_STYLES["gaussian"], Style(ORANGE)


@dataclass(frozen=True)
class Settings(ProblemSettings):
    d: int = 128
    decay: float = 0.93


@dataclass(frozen=True)
class Result:
    settings: Settings
    frames: list[distortion.Frame]
    dimensions: list[float]  # d, or d_e, in each frame


def _rows_times_basis(settings: Settings, count: int) -> Array:
    """GU for a count×n matrix G of standard normals. The first m rows over √m are SU."""
    G = trial_rng(settings.seed).standard_normal((count, settings.n), dtype=np.float32)
    return (G @ build(settings).U.astype(np.float32)).astype(float)


def run_sizes(settings: Settings) -> Result:
    GU, ones = _rows_times_basis(settings, SIZES[-1]), np.ones(settings.d)
    frames = []
    for m in SIZES:
        found = embedding.eigenvalues(GU[:m] / np.sqrt(m))
        frames.append(
            distortion.frame_of("gaussian", found, settings.n, ones, m, "marchenko_pastur")
        )
    return Result(settings, frames, [settings.d] * len(SIZES))


def run_penalties(settings: Settings) -> Result:
    m, problem = OPENING_SIZE, build(settings)
    SU = _rows_times_basis(settings, m) / np.sqrt(m)
    problems = [replace(problem, nu=nu) for nu in PENALTIES]
    frames = [distortion.Frame(m, embedding.eigenvalues(SU, p.weights)) for p in problems]
    return Result(settings, frames, [round(p.effective_dimension) for p in problems])


def _predicted_edges(result: Result) -> Array:
    """[lower or upper, frame]"""
    pairs = zip(result.dimensions, result.frames, strict=True)
    return np.transpose([marchenko_pastur_edges(round(d), frame.m) for d, frame in pairs])


def _histogram(result: Result, opening: int, *, regularised: bool) -> Panel:
    drawn = distortion.Drawn("Eigenvalues", _GAUSSIAN, result.frames, "Marchenko–Pastur law")
    panel, _ = distortion.distortion_panel([drawn], regularised=regularised, opening=opening)
    lower, upper = _predicted_edges(result)
    rules = [
        Rule(name, "x", at, style=_EDGE, labels=[f"{symbol} = {edge:.2f}" for edge in at])
        for name, symbol, at in (
            ("Lower edge", "λ<sub>−</sub>", lower),
            ("Upper edge", "λ<sub>+</sub>", upper),
        )
    ]
    x, y = replace(panel.x, high=2.5 if regularised else 3.4), replace(panel.y, high=1.4)
    return replace(panel, x=x, y=y, rules=rules)


def draw_sizes(result: Result) -> Chart:
    opening = SIZES.index(OPENING_SIZE)
    lower, upper = _predicted_edges(result)
    smallest, largest = np.transpose([frame.edges for frame in result.frames])
    edges = Panel(
        "",
        replace(embedding.SIZE_AXIS, title="Sketch size m (log scale)"),
        replace(distortion.EIGENVALUE_AXIS, low=0),
        [
            Series("Largest", SIZES, largest, _GAUSSIAN._replace(marker="triangle-up"), "points"),
            Series(
                "Smallest", SIZES, smallest, _GAUSSIAN._replace(marker="triangle-down"), "points"
            ),
            Series("λ<sub>+</sub>", SIZES, upper, _EDGE, "theory"),
            Series("λ<sub>−</sub>", SIZES, lower, _EDGE, "theory"),
        ],
        [Rule("No distortion", "y", 1.0, style=THEORY), embedding.size_handle(SIZES)],
    )
    player = embedding.size_player(SIZES, [""] * len(SIZES), opening)
    return Chart([_histogram(result, opening, regularised=False), edges], player=player)


def draw_penalties(result: Result) -> Chart:
    opening = PENALTIES.index(0.1)
    panel = _histogram(result, opening, regularised=True)
    captions = [f"ν = {number(nu)}" for nu in PENALTIES]
    player = Player("Penalty ν", PENALTIES, captions, opening)
    return Chart([replace(panel, title="The bar at 1 may run off the top")], player=player)


def numbers(result: Result, frame: int) -> dict[str, Any]:
    shown, (lower, upper) = result.frames[frame], _predicted_edges(result)[:, frame]
    return {
        "m": shown.m,
        "low": shown.edges.lower,
        "high": shown.edges.upper,
        "lower": lower,
        "upper": upper,
        "kappa": upper / lower,
        "dimension": result.dimensions[frame],
    }


BY_SIZE = View(Settings, run_sizes, draw_sizes, numbers=numbers)
BY_PENALTY = View(Settings, run_penalties, draw_penalties, numbers=numbers)
