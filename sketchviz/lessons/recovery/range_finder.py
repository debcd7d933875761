"""Which singular vectors a sketch of the unknowns finds, and how much of A it misses."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import INK, NEUTRAL, THEORY, Style
from sketchviz.lessons.common import embedding
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.recovery import ERROR_AXIS, SUBSPACES, recovered_ridge
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, nu_rule, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.problems.problem import Problem

SIZES = range(2, 65)
_OPENING = SIZES.index(40)


@dataclass(frozen=True)
class Settings(ProblemSettings):
    n: int = 256
    d: int = 128
    decay: float = 0.9
    nu: float = 0.1
    noise: float = 0.01


@dataclass(frozen=True)
class Found:
    """One kind of sketch. That of size m is the first m columns of `S`."""

    S: Array
    shares: Array  # of the columns' squared length that lies along v₁ … v_j [j]
    missed: Array  # ‖A − AQQᵀ‖ [size]
    errors: Array  # ‖Sα − x*‖/‖x*‖ [size]


@dataclass(frozen=True)
class Result:
    problem: Problem
    sketches: dict[str, Found]

    @property
    def shares(self) -> Array:
        """As in `Found`, for x*."""
        return _shares((self.problem.solution @ self.problem.V)[:, None])

    @property
    def above_nu(self) -> int:
        return int(np.sum(self.problem.sigma > self.problem.nu))


def _shares(coordinates: Array) -> Array:
    return np.cumsum(np.sum(coordinates**2, axis=1)) / np.sum(coordinates**2)


def _measured(problem: Problem, S: Array) -> Found:
    sigma, solution, basis = problem.sigma, problem.solution @ problem.V, problem.V.T @ S
    # The columns of Q after the first m span what the sketch leaves out.
    weighted = sigma[:, None] * np.linalg.qr(basis, mode="complete")[0]
    gram = weighted.T @ weighted
    missed = np.sqrt([np.linalg.eigvalsh(gram[m:, m:])[-1] for m in SIZES])
    found = recovered_ridge(basis, sigma, problem.nu, solution, SIZES)
    errors = np.linalg.norm(found - solution, axis=1) / norm(solution)
    return Found(S, _shares(basis), missed, errors)


def run(settings: Settings) -> Result:
    problem, rng = build(settings), trial_rng(settings.seed)
    oblivious = rng.standard_normal((settings.d, SIZES[-1]))
    adaptive = problem.A.T @ rng.standard_normal((settings.n, SIZES[-1]))
    return Result(
        problem,
        {"oblivious": _measured(problem, oblivious), "adaptive": _measured(problem, adaptive)},
    )


def _curves(result: Result, x: Any, reading: str, scale: float = 1.0) -> list[Series]:
    looks = {kind: SUBSPACES[kind] for kind in result.sketches}
    return [
        Series(name, x, scale * getattr(result.sketches[kind], reading), style, "line", width=3)
        for kind, (name, style) in looks.items()
    ]


def draw_shares(result: Result) -> Chart:
    problem, j = result.problem, np.arange(1, result.problem.sigma.size + 1)
    answer = Series("x*", j, 100 * result.shares, Style(INK), "line", width=3)
    shares = Panel(
        "Where the squared length lies",
        INDEX_AXIS,
        Axis("Share along v<sub>1</sub> to v<sub>j</sub> (%)", low=0, high=105),
        [*_curves(result, j, "shares", 100), answer],
        [Rule(f"j = {result.above_nu}", "x", result.above_nu, along=0.0)],
        width=1.5,
    )
    values = [Series("σ<sub>j</sub>", j, problem.sigma, NEUTRAL, "points", size=5)]
    return Chart([spectrum_panel(problem.sigma, problem.nu, series=values), shares])


def draw_sizes(result: Result) -> Chart:
    problem, sizes = result.problem, list(SIZES)
    x, handle = replace(embedding.SIZE_AXIS, scale="linear", low=0), embedding.size_handle(sizes)
    best = Series("σ<sub>m+1</sub>", sizes, problem.sigma[sizes], THEORY, "theory")
    missed = Panel(
        "",
        x,
        Axis("Missed part ‖A − AQQᵀ‖", "log", high=2),
        [*_curves(result, sizes, "missed"), best],
        [nu_rule(problem.nu, "y", along=0.0), handle],
    )
    floor = 100 * np.sqrt(1 - np.array(sizes) / problem.sigma.size)
    errors = Panel(
        "",
        x,
        replace(ERROR_AXIS, title="Recovery error (%)", scale="linear", low=0),
        [
            *_curves(result, sizes, "errors", 100),
            Series("√(1 − m/d)", sizes, floor, THEORY, "theory"),
        ],
        [handle],
    )
    return Chart([missed, errors], player=embedding.size_player(sizes, [""] * len(sizes), _OPENING))


def numbers(result: Result, frame: int) -> dict[str, Any]:
    m, count = SIZES[frame], result.above_nu
    quoted = {"m": m, "best": result.problem.sigma[m]}
    for kind, found in result.sketches.items():
        quoted |= {kind: found.errors[frame], f"{kind}_missed": found.missed[frame]}
        quoted[f"{kind}_share"] = found.shares[count - 1]
    return quoted | {"count": count, "answer_share": result.shares[count - 1]}


SHARES = View(Settings, run, draw_shares, numbers=numbers)
BY_SIZE = View(Settings, run, draw_sizes, numbers=numbers)
