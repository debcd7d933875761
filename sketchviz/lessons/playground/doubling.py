"""The sizes that adaptive PCG tries with each sketch, beside d_e and the chosen m."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sketchviz.charts import Chart
from sketchviz.charts.palette import Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.doubling import doubling_panel, sketch_sizes, staircase
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import Trace
from sketchviz.lessons.playground import runs
from sketchviz.lessons.playground.coordinates import DEVIATION
from sketchviz.lessons.playground.experiment import Experiment, Outline, ladder, size_rule

QUESTION = "What size does doubling find?"
_MOST_STEPS = 200


@dataclass(frozen=True)
class Result:
    outline: Outline
    sizes: list[int]
    runs: list[tuple[str, Style, Trace]]


def compute(experiment: Experiment) -> Iterator[Progress[Result]]:
    space = experiment.space
    found: list[tuple[str, Style, Trace]] = []
    first = ladder(*space.problem.A.shape)[0]
    for family, style in experiment.sketches:
        yield Progress(len(found) / len(experiment.sketches))
        trace = runs.sketched(space, "adaptive_pcg", space.workspace(family, first), _MOST_STEPS)
        found.append((family.label, style, trace))
    yield Progress(1.0, Result(experiment.outline, experiment.sizes, found))


def _sentence(result: Result) -> str:
    outline = result.outline
    ends = {name: int(sketch_sizes(trace, outline.n)[-1]) for name, _, trace in result.runs}
    if len({*ends.values()}) == 1:
        stops = f"**{max(ends.values()):,} rows**"
    else:
        stops = listed([f"**{m:,}** ({name})" for name, m in ends.items()])
    if max(ends.values()) >= outline.n:
        return f"Adaptive PCG stops at {stops}. At {outline.n:,} it uses A itself."
    return f"Adaptive PCG stops at {stops}; d<sub>e</sub> is {number(outline.effective_dimension)}."


def draw(result: Result) -> Chart:
    outline, sizes = result.outline, result.sizes
    # Sketches often take the same stairs, so earlier ones are drawn wider, under the later.
    series = [
        replace(staircase(trace, outline.n, name, style)[0], reveal=None, width=1.8 + 1.4 * behind)
        for behind, (name, style, trace) in reversed(list(enumerate(reversed(result.runs))))
    ]
    rules = [outline.dimension_rule("y"), size_rule(sizes, "y")]
    note = (
        f"m doubles whenever a step misses the rate that the test requires, with ρ = {DEVIATION}."
    )
    panel = doubling_panel(series, rules, QUESTION)
    return outline.chart(panel, sizes, [_sentence(result)] * len(sizes), note)
