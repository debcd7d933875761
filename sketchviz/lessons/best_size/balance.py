"""A larger sketch costs more and saves steps. The real solver's steps, priced in arithmetic."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.charts.text import counted, number
from sketchviz.lessons.best_size.sizing import PARTS, SET_UP, TOTAL, Shape
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle, size_ladder
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import LOST, cg_limit
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import trace
from sketchviz.lessons.common.view import View
from sketchviz.theory import costs

_MOST_ROWS = 8192
_MOST_STEPS = 400


@dataclass(frozen=True)
class Settings(Shape):
    n: int = 4096
    d: int = 256
    digits: float = 10.0
    seed: int = 0


@dataclass(frozen=True)
class Result:
    """Work is in units of one direct solve."""

    settings: Settings
    sizes: list[int]
    errors: list[Array]  # after each step, for each size
    set_up: Array
    stepping: Array
    cg: float | None  # None if it was stopped, having lost to Direct
    notes: tuple[str, ...]

    @property
    def total(self) -> Array:
        return self.set_up + self.stepping

    @property
    def best(self) -> int:
        return int(self.total.argmin())

    def standings(self, k: int) -> dict[str, float | None]:
        return {"the sketch": self.total[k], "Direct": 1.0, "CG": self.cg}


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = replace(settings, n=min(max(settings.n, 8 * settings.d), _MOST_ROWS))
    notes = [f"This ran with n = {s.n:,}."] if s.n != settings.n else []
    problem = build(ProblemSettings("polynomial", n=s.n, d=s.d, nu=0.0, seed=s.seed))
    direct, product = costs.factor_flops(s.d, s.n), costs.product_flops(s.n, s.d)
    ladder, errors, work = size_ladder(1.25 * s.d, 0.75 * s.n, 9), {}, {}
    for m in ladder[3:] + ladder[2::-1]:  # the smallest take the most steps, so they come last
        options = {"sketch": s.sketch, "sketch_size": m, "rng": trial_rng(s.seed, m)}
        steps = trace(problem, "pcg", max_iter=_MOST_STEPS, target=s.eps, **options).accepted()
        errors[m] = steps[2]
        set_up = costs.sketch_flops(s.sketch, s.n, s.d, m, 0) + costs.factor_flops(s.d, m)
        work[m] = set_up, (errors[m].size - 1) * (product + costs.precondition_flops(s.d, m))
        sizes = sorted(errors)
        set_ups, stepping = np.array([work[m] for m in sizes]).T / direct
        result = Result(s, sizes, [errors[m] for m in sizes], set_ups, stepping, None, tuple(notes))
        yield Progress(0.9 * len(sizes) / len(ladder), result)
    cg = trace(problem, "cg", max_iter=cg_limit(direct, s.n, s.d), target=s.eps).reached(s.eps)
    if not cg:
        notes.append(f"CG was stopped unfinished at {LOST} times the work of Direct.")
    cg_work = cg.iteration * product / direct if cg else None
    yield Progress(1.0, replace(result, cg=cg_work, notes=tuple(notes)))


def _sentence(result: Result, k: int) -> str:
    return (
        f"The set-up for **m = {result.sizes[k]:,}** of n = {result.settings.n:,} rows "
        f"costs {number(result.set_up[k])}, and its "
        f"**{counted(result.errors[k].size - 1, 'step')}** cost {number(result.stepping[k])}. "
        f"In work, {standing(result.standings(k), number)}"
    )


def draw(result: Result) -> Chart:
    sizes, eps = result.sizes, result.settings.eps
    longest = max(errors.size for errors in result.errors)
    paths = [np.pad(e, (0, longest - e.size), constant_values=np.nan) for e in result.errors]
    path = Series("Steps", np.arange(longest), paths, PARTS["Steps"], "path", legend=False, size=6)
    error = Axis("Error left (1 at the start)", "log", eps / 100, 3)
    steps = Panel(
        "PCG with this sketch", Axis("Step", low=0), error, [path], [Rule("target", "y", eps)]
    )
    work = [
        Series("Set-up", sizes, result.set_up, SET_UP),
        Series("Steps", sizes, result.stepping, PARTS["Steps"]),
        Series("Total", sizes, result.total, TOTAL),
    ]
    rules = [
        size_handle(sizes),
        Rule("Direct", "y", 1.0, 0.6, METHOD_STYLES["direct"]),
    ]
    rules += [Rule("CG", "y", result.cg, 0.3, METHOD_STYLES["cg"])] if result.cg else []
    bill = Panel(
        "The work at every size",
        SIZE_AXIS,
        Axis("Operations (Direct = 1)", low=0),
        work,
        rules,
    )
    player = Player(
        SIZE_AXIS.title,
        sizes,
        [f"m = {m:,}" for m in sizes],
        result.best,
        sentences=[_sentence(result, k) for k in range(len(sizes))],
        best=("cheapest", sizes[result.best]),
    )
    notes = ["Work counts arithmetic operations; the last tab uses a clock.", *result.notes]
    return Chart([steps, bill], player=player, notes=notes)


VIEW = View(Settings, run, draw)


def judge(result: Result, frame: int) -> tuple[bool, str]:
    work, m = result.total[frame], result.sizes[frame]
    return bool(work < 0.47), f"With m = {m:,} the work is {work:.0%} of a direct solve."


TAB = Tab(
    "The balance",
    "A larger sketch is a better preconditioner, but each extra row adds to the set-up and saves "
    "less than the last. The total work is least in between.",
    ["sketch", "d", "digits"],
    presets=[
        Preset(
            "Few unknowns",
            "With 32 unknowns, a direct solve costs less than any sketch with its steps.",
            {"d": 32},
        ),
        Preset(
            "A dense sketch",
            "Applying a Gaussian sketch costs more than the whole direct solve.",
            {"sketch": "gaussian", "n": 1024, "d": 64},
        ),
    ],
    challenge=Challenge(
        "Keep ten digits, and solve with under 47% of a direct solve’s work.",
        {},
        ["n", "d", "sketch"],
        judge,
    ),
)
