"""How near the best x in a random subspace comes to x*, for oblivious and adaptive sketches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Chart, Panel, Series
from sketchviz.charts.palette import GREY, INK, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import SIZE_AXIS
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import ERROR_AXIS, recovered_ridge
from sketchviz.lessons.playground.coordinates import Coordinates
from sketchviz.lessons.playground.experiment import Experiment, Outline, size_rule

QUESTION = "Oblivious or adaptive sketch?"
# Colours stand for the chosen sketches, and these two are always Gaussian.
_LOOKS = {"Oblivious": Style(GREY, "square"), "Adaptive": Style(INK)}
_EXACT = 1e-6  # the foot of the axis


@dataclass(frozen=True)
class Result:
    outline: Outline
    sizes: list[int]
    columns: int
    errors: dict[str, Array]  # ‖x − x*‖/‖x*‖ at each size


def spectrum(space: Coordinates) -> Array:
    """A singular value for each column of A."""
    return np.pad(space.sigma, (0, space.problem.A.shape[1] - space.d))


def bases(space: Coordinates, largest: int) -> dict[str, Array]:
    """VᵀS for a Gaussian S, and for S = AᵀS̃ with a Gaussian S̃. Leading columns make smaller ones.

    Rotating a Gaussian matrix leaves it Gaussian, so neither U nor V is needed.
    """
    sigma = spectrum(space)
    rank = int((sigma > 0).sum())
    oblivious, mixing = (
        trial_rng(space.seed, 0, k).standard_normal((min(largest, most), sigma.size)).T
        for k, most in enumerate((sigma.size, rank))
    )
    return {"Oblivious": oblivious, "Adaptive": sigma[:, None] * mixing}


def compute(experiment: Experiment) -> Iterator[Progress[Result]]:
    space, sizes = experiment.space, experiment.sizes
    errors: dict[str, Array] = {}
    sigma = spectrum(space)
    solution = np.pad(space.solution, (0, sigma.size - space.d))
    # Where many x fit equally well, a vanishing ν picks the shortest.
    nu = max(space.nu, 1e-8 * space.sigma[-1])
    for name, basis in bases(space, sizes[-1]).items():
        yield Progress(len(errors) / 2)
        # A graded basis loses its last directions to rounding unless it is orthonormalised.
        basis = np.linalg.qr(basis)[0] if name == "Adaptive" else basis
        found = recovered_ridge(
            basis, sigma, nu, solution, np.minimum(sizes, basis.shape[1]).tolist()
        )
        errors[name] = np.linalg.norm(found - solution, axis=1) / norm(solution)
    yield Progress(1.0, Result(experiment.outline, sizes, sigma.size, errors))


def _off(error: float) -> str:
    return "**exact** to six digits" if error < _EXACT else f"**{number(100 * error)}%** off"


def _sentence(result: Result, k: int) -> str:
    m, oblivious, adaptive = result.sizes[k], *(result.errors[name][k] for name in _LOOKS)
    if m >= result.columns:
        return (
            f"With m ≥ {result.columns:,} either sketch spans every direction, so both are exact."
        )
    return f"At m = {m:,}, adaptive is {_off(adaptive)} and oblivious {_off(oblivious)}."


def draw(result: Result) -> Chart:
    outline, sizes = result.outline, result.sizes
    smaller = np.where(np.array(sizes) < result.columns, 1.0, np.nan)  # than the whole space
    series = [
        Series(name, sizes, smaller * np.maximum(result.errors[name], 1e-17), style, "line")
        for name, style in _LOOKS.items()
    ]
    errors = np.concatenate([[0.1], *result.errors.values()])
    up = replace(
        ERROR_AXIS,
        title="Recovery error",
        low=errors[errors >= _EXACT].min() / 10,
        high=4 * max(1.0, errors.max()),
    )
    rules = [outline.dimension_rule("x"), size_rule(sizes, "x")]
    panel = Panel(QUESTION, SIZE_AXIS, up, series, rules)
    note = (
        "x minimises the objective over the range of S, which has m columns: Gaussian if "
        "oblivious, and Aᵀ times a Gaussian matrix if adaptive. The error is ‖x − x*‖/‖x*‖."
    )
    return outline.chart(panel, sizes, [_sentence(result, k) for k in range(len(sizes))], note)
