"""The work of PCG at each sketch size, in the two main terms that can be counted by hand."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, RED, THEORY, Style
from sketchviz.lessons.best_size.sizing import PARTS, SET_UP, TOTAL
from sketchviz.lessons.common.embedding import size_handle, size_player
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.tracing import MOST_STEPS, trace
from sketchviz.lessons.common.view import View

SIZES = (200, 300, 400, 600, 1000, 1600, 2400, 4000, 6400)
_SIZE_AXIS = Axis("Sketch size m (log scale)", "log", 170, 9000)


@dataclass(frozen=True)
class Settings:
    n: int = 10_000
    d: int = 100
    digits: int = 10
    seed: int = 0


@dataclass(frozen=True)
class Result:
    """Work is in units of one step, 4nd operations."""

    settings: Settings
    sizes: Array
    steps: Array  # that each run took to reach the target

    @property
    def predicted(self) -> Array:
        return self.settings.digits / np.log10(self.sizes / self.settings.d)

    @property
    def set_up(self) -> Array:
        return self.sizes * self.settings.d / (4 * self.settings.n)

    @property
    def total(self) -> Array:
        return self.set_up + self.steps

    @property
    def best(self) -> int:
        return int(self.total.argmin())


def run(s: Settings) -> Result:
    problem = build(ProblemSettings("polynomial", n=s.n, d=s.d, nu=0.0, seed=s.seed))
    sizes, steps, target = [m for m in SIZES if m < s.n], [], 10.0**-s.digits
    for m in sizes:
        options = {"sketch": "countsketch", "sketch_size": m, "rng": trial_rng(s.seed, m)}
        done = trace(problem, "pcg", max_iter=MOST_STEPS, target=target, **options).reached(target)
        steps.append(done.iteration if done else np.nan)
    return Result(s, np.array(sizes), np.array(steps))


def draw(result: Result) -> Chart:
    s, sizes, best = result.settings, result.sizes, [result.best]
    handle, shape = size_handle(sizes.tolist()), f"n = {s.n:,}, d = {s.d}, {s.digits} digits"
    taken = Series("Steps", sizes, result.steps, PARTS["Steps"])
    formula = Series("Formula", sizes, result.predicted, THEORY, "theory")
    steps = Panel(shape, _SIZE_AXIS, Axis("Steps t", low=0), [taken, formula], [handle])
    star = Style(RED, "star")
    series = [
        Series("Set-up", sizes, result.set_up, SET_UP),
        taken,
        Series("Total", sizes, result.total, TOTAL),
        Series("Cheapest", sizes[best], result.total[best], star, "points", size=20),
    ]
    rules = [
        handle,
        Rule("Direct", "y", s.d / 4, style=METHOD_STYLES["direct"]),
        Rule("m = 4d", "x", 4 * s.d),
    ]
    work = Panel(shape, _SIZE_AXIS, Axis("Work (one step = 1)", low=0), series, rules)
    player = size_player(sizes.tolist(), [""] * sizes.size, result.best)
    return Chart([steps, work], player=player)


def numbers(result: Result, frame: int) -> dict[str, Any]:
    return {
        "m": int(result.sizes[frame]),
        "t": result.steps[frame],
        "predicted": result.predicted[frame],
        "set_up": result.set_up[frame],
        "total": result.total[frame],
        "cheapest": int(result.sizes[result.best]),
    }


VIEW = View(Settings, run, draw, numbers=numbers)
