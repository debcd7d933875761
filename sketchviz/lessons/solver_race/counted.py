"""Direct, CG and PCG against the operations that they spend, which no clock can disturb."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.race import ERROR_AXIS, TARGET_RULE, WORK_AXIS, by_frame, curve, flops
from sketchviz.lessons.common.tracing import Trace, trace
from sketchviz.lessons.common.view import View
from sketchviz.theory.costs import product_flops
from sketchviz.theory.dimension import condition_number

WIDTH = 160  # of the frame, in steps of CG
CASES: dict[str, dict[str, Any]] = {
    "Small d": {"d": 32, "decay": 0.8, "m": 128},
    "Small κ": {"d": 256, "decay": 0.998, "m": 1024},
    "Large d and κ": {},
}


@dataclass(frozen=True)
class Settings(ProblemSettings):
    d: int = 512
    decay: float = 0.9
    nu: float = 1e-3
    m: int = 256


@dataclass(frozen=True)
class Result:
    settings: Settings
    condition: float
    effective_dimension: float
    traces: dict[str, Trace]  # by method

    @property
    def step_flops(self) -> float:
        return product_flops(self.settings.n, self.settings.d)

    def work(self, method: str) -> Array:
        return flops(self.traces[method], self.settings.n, self.settings.d)


def pcg(settings: Settings, sketch: str = "countsketch") -> Trace:
    options = {"sketch": sketch, "sketch_size": settings.m, "rng": trial_rng(settings.seed)}
    return trace(build(settings), "pcg", max_iter=WIDTH, **options)


def run(settings: Settings) -> Result:
    problem = build(settings)
    # CG goes on until it has left the frame.
    traces = {method: trace(problem, method, max_iter=WIDTH + 2) for method in ("direct", "cg")}
    condition = condition_number(problem.sigma, problem.nu)
    return Result(settings, condition, problem.effective_dimension, traces | {"pcg": pcg(settings)})


def run_cases(settings: Settings) -> list[Result]:
    return [run(replace(settings, **changes)) for changes in CASES.values()]


def draw_operations(result: Result) -> Chart:
    series = [curve(own, result.work(method) / 1e6) for method, own in result.traces.items()]
    work = replace(WORK_AXIS, high=WIDTH * result.step_flops / 1e6)
    return Chart([Panel("", work, ERROR_AXIS, series, [TARGET_RULE])])


def _in_steps(results: Sequence[Result]) -> Panel:
    series = [
        by_frame([curve(r.traces[method], r.work(method) / r.step_flops) for r in results])
        for method in results[0].traces
    ]
    work = Axis("Work, in units of 4nd operations", low=0, high=WIDTH)
    return Panel("", work, ERROR_AXIS, series, [TARGET_RULE])


def draw_units(result: Result) -> Chart:
    series = [
        curve(own, result.work(method) / result.step_flops) for method, own in result.traces.items()
    ]
    return Chart([replace(_in_steps([result]), series=series)])


def draw_cases(results: Sequence[Result]) -> Chart:
    player = Player("Problem", range(len(results)), list(CASES), start=1)
    return Chart([_in_steps(results)], player=player)


def numbers(result: Result, _frame: int) -> dict[str, Any]:
    """The leading terms of each cost, in millions of operations and in units of 4nd."""
    n, d, m, d_e = (
        result.settings.n,
        result.settings.d,
        result.settings.m,
        result.effective_dimension,
    )
    factor, steps = m * d * min(m, d), len(result.traces["pcg"].steps)
    finished = [method for method, own in result.traces.items() if own.reached()]
    winner = min(finished, key=lambda method: result.work(method)[-1])
    return {
        "d": d,
        "m": m,
        "d_e": round(d_e),
        "kappa": float(f"{result.condition:.1g}"),
        "winner": result.traces[winner].label,
        "t": steps,
        "direct": round(n * d * d / 1e6),
        "step": result.step_flops / 1e6,
        "sketch": round(2 * n * d / 1e6),
        "factor": round(factor / 1e6),
        "direct_units": d // 4,
        "cg_units": float(f"{6 * math.sqrt(result.condition):.2g}"),
        "pcg_units": round(factor / result.step_flops + 10 / math.log10(m / d_e)),
    }


def case_numbers(results: Sequence[Result], frame: int) -> dict[str, Any]:
    return numbers(results[frame], 0)


IN_OPERATIONS = View(Settings, run, draw_operations, numbers=numbers)
IN_UNITS = View(Settings, run, draw_units, numbers=numbers)
BY_CASE = View(Settings, run_cases, draw_cases, numbers=case_numbers)
