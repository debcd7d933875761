"""Whether sketching pays on the data."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sketchviz.arrays import Array
from sketchviz.charts import Chart
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import race, time_panel
from sketchviz.lessons.common.spectrum_panel import nu_rule
from sketchviz.lessons.common.standing import leaders, standing
from sketchviz.lessons.common.tracing import TARGET, Trace
from sketchviz.lessons.common.view import View
from sketchviz.lessons.your_data import penalties
from sketchviz.lessons.your_data.data import Settings, problem_of
from sketchviz.theory.dimension import effective_dimension

SKETCHED = ("pcg", "adaptive_pcg", "auto")
_MOST_ITERATIONS = 200


@dataclass(frozen=True)
class Result:
    shape: tuple[int, int]
    nu: float
    sigma: Array
    traces: tuple[Trace, ...] = ()

    @property
    def lacks_rank(self) -> bool:
        return any("numerical rank" in note for trace in self.traces for note in trace.notes)

    @property
    def seconds(self) -> dict[str, float | None]:
        return {trace.label: trace.seconds for trace in self.traces}

    def sketched(self, trace: Trace) -> bool:
        """A run that ended up factoring all of A did not sketch, whatever its name."""
        return bool(trace.steps) and 0 < (trace.steps[-1].sketch_size or 0) < max(self.shape)

    @property
    def pays(self) -> bool:
        """Whether the race has leaders, and all of them sketched."""
        first = leaders(self.seconds)
        return bool(first) and all(self.sketched(t) for t in self.traces if t.label in first)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem = problem_of(settings)
    result = Result((len(problem.U), len(problem.V)), problem.nu, problem.sigma)
    yield Progress(0.1)
    entrants = {"Direct": {"method": "direct"}} | {
        method: {"method": method} for method in SKETCHED
    }
    options: dict[str, Any] = {"deviation": 0.5, "rng": trial_rng(settings.seed)}
    for fraction, traces in race(
        problem, entrants, max_iter=_MOST_ITERATIONS, timed=True, **options
    ):
        assert traces
        if len(traces) > 1 and len(result.traces) == 1 and result.lacks_rank:
            return  # every other method would fall back to Direct
        ordered = sorted(traces.values(), key=lambda trace: trace.method not in ("direct", "cg"))
        result = replace(result, traces=tuple(ordered))
        yield Progress(0.1 + 0.9 * fraction, result)


def verdict(result: Result) -> str:
    if result.lacks_rank:
        return (
            "**Sketching does not pay here.** Some columns or rows depend on others, so at this ν "
            "only Direct finds the shortest solution. Try a larger ν."
        )
    if not any(t.reached() for t in result.traces if t.method in ("direct", "cg")):
        return (
            f"**No verdict:** A is too ill-conditioned to measure an error of {number(TARGET)}. "
            "Standardise the columns, or raise ν."
        )
    words = f"Sketching {'pays' if result.pays else 'does not pay'} here. "
    words += standing(result.seconds)
    if (last := result.traces[-1]).method == "auto":
        words += f" Automatic used {'a' if result.sketched(last) else 'no'} sketch."
    return words


def draw(result: Result) -> Chart:
    (n, d), nus = result.shape, penalties.span(result.sigma)
    inside = nus[0] <= result.nu <= nus[-1]
    rules = [nu_rule(result.nu, along=0.6)] if inside else []
    note = (
        f"{counted(n, 'row')} and {counted(d, 'column')}, with d<sub>e</sub> = "
        f"{number(effective_dimension(result.sigma, result.nu), 3)}, timed on this server."
    )
    panels = [penalties.count_panel(result.sigma, rules), time_panel(result.traces)]
    return Chart(panels, verdict(result), notes=[note])


VIEW = View(Settings, run, draw, timed=True)


TAB = Tab(
    "The race",
    "Often not: a small table is quick to solve directly. A sketched **preconditioner** pays "
    "when the table is large on both sides and its **effective dimension** d<sub>e</sub> is small, "
    "so that a small sketch will do. Upload a file, or try a bundled one.",
    ["data", "nu", "intercept", "standardise"],
    presets=[
        Preset(
            "Where it can pay",
            "CG stalls on this ill-conditioned matrix, and few of its thousand singular values "
            "exceed ν. So Automatic chooses to sketch.",
            {"data": "decaying", "nu": 1e-4},
        ),
        Preset(
            "Too easy",
            "Few singular values exceed ν, but the condition number is so small that CG needs "
            "no preconditioner. Automatic makes none.",
            {"data": "features", "nu": 3.0},
        ),
        Preset(
            "Dependent columns",
            "Three pixels are blank in every image, so without ν the solution is not unique.",
            {"data": "digits"},
        ),
    ],
)
