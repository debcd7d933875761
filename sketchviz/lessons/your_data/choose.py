"""The error on held-out rows against ν."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import GREY, INK, ORANGE, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import SettingsError, factored, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import NU_AXIS, nu_rule, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.your_data import penalties
from sketchviz.lessons.your_data.data import Settings, dataset
from sketchviz.problems.centring import centred
from sketchviz.problems.dataset import Dataset

_FOLDS = 5
_GRID = 28
_AT_ONCE = 10  # values of ν between reports of progress
_DEEPEST = 1e-5  # the smallest ν, over σ₁


@dataclass(frozen=True)
class Result:
    """Errors are root mean squares, in the target's units, one for each ν."""

    rows: tuple[int, int]  # fitted and held out
    sigma: Array  # of the fitted rows
    nus: Array
    fitted: Array
    held_out: Array
    best: int


def split(n: int, seed: int) -> tuple[Indices, Indices]:
    """The rows to fit, and those to hold out."""
    if n < _FOLDS:
        raise SettingsError(f"Holding out a fifth of the rows takes at least {_FOLDS} of them.")
    order = trial_rng(seed).permutation(n)
    return order[n // _FOLDS :], order[: n // _FOLDS]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    from sketchviz.solvers.path import solve_path

    yield Progress(0.0)
    data = dataset(settings)
    A, y = data.dense(), data.y
    fit, held = split(len(y), settings.seed)
    problem = centred(
        A[fit], y[fit], intercept=settings.intercept, standardise=settings.standardise
    )
    sigma = factored(Dataset.of(problem.A.array, problem.y, data.names)).sigma
    lowest = max(sigma[sigma > 0][-1] / 10, _DEEPEST * sigma[0])
    grid = np.array([float(f"{nu:.2g}") for nu in np.geomspace(lowest, 10 * sigma[0], _GRID)])
    nus = penalties.frames(grid, settings.nu)
    # A ν off the grid is solved apart, so that it changes no other frame.
    batches = [*np.split(grid, range(_AT_ONCE, _GRID, _AT_ONCE)), *np.setdiff1d(nus, grid)[:, None]]
    errors = np.empty((2, nus.size))
    for done, batch in enumerate(batches, start=1):
        yield Progress(done / (len(batches) + 1))
        path = solve_path(problem.A, problem.y, batch, tol=1e-14, rng=0)
        slopes, intercepts = problem.coefficients(np.column_stack([each.x for each in path]))
        squares = np.square(A @ slopes + intercepts - y[:, None])
        means = [squares[rows].mean(axis=0) for rows in (fit, held)]
        errors[:, np.searchsorted(nus, batch)] = np.sqrt(means)
    best = int(np.where(np.isin(nus, [0.0, *grid]), errors[1], np.inf).argmin())
    yield Progress(1.0, Result((fit.size, held.size), sigma, nus, errors[0], errors[1], best))


def _sentence(result: Result, frame: int) -> str:
    nu, best, errors = result.nus[frame], result.best, result.held_out
    here = (
        f"ν = {number(nu)} lies below {np.count_nonzero(result.sigma > nu):,} of "
        f"{counted(result.sigma.size, 'singular value')}, and gives a held-out error of "
        f"**{number(errors[frame], 3)}**"
    )
    if errors[frame] <= errors[best]:
        return f"{here}: the **lowest** of those tried."
    return f"{here}. The best is {number(errors[best], 3)}, at ν = {number(result.nus[best])}."


def draw(result: Result) -> Chart:
    nus, best = result.nus, result.best
    places = np.maximum(nus, nus[1] / 2)  # a logarithmic axis has no 0
    errors = Panel(
        "Prediction error",
        NU_AXIS,
        Axis("Root mean square error"),
        [
            Series("Fitted rows", nus[1:], result.fitted[1:], Style(GREY), "line"),
            Series("Held-out rows", nus[1:], result.held_out[1:], Style(ORANGE), "line"),
            Series(
                "Best ν", places[[best]], result.held_out[[best]], Style(INK), "points", size=12
            ),
        ],
        [nu_rule(places)],
    )
    sentences = [_sentence(result, frame) for frame in range(nus.size)]
    player = Player("ν", nus.tolist(), sentences=sentences, best=("best", float(nus[best])))
    note = "{:,} rows are fitted and {:,} held out. ν = 0 is drawn at the low end of its axis."
    panels = [spectrum_panel(result.sigma, nus), errors]
    return Chart(panels, player=player, notes=[note.format(*result.rows)])


VIEW = View(Settings, run, draw, swept="nu")

FEATURES = {"data": "features"}


TAB = Tab(
    "Choose ν",
    "The penalty ν damps the fit along the singular vectors whose **singular values** lie below "
    "it. Too little can let the fit follow noise, and too much damps the signal, so judge it on "
    "**held-out** rows, which the fit never saw. Drag the line: the coefficients and the race use "
    "your ν.",
    ["data", "nu", "intercept", "standardise"],
    title="Which ν predicts best?",
    presets=[
        Preset(
            "Fitting the noise",
            "With 1,024 features, ν = 0 fits its own rows best, yet a larger ν predicts better.",
            FEATURES,
        )
    ],
)
