"""The rates of convergence that the extreme eigenvalues promise."""

from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.lessons.common.distortion import SAME, Frame
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.spectrum.sweep import Result, Settings, chart_of, run
from sketchviz.theory.laws import Edges
from sketchviz.theory.rates import conjugate_rate, descent_rate

_RATES = {"ihs": descent_rate, "pcg": conjugate_rate}


def rate(method: str, edges: Edges) -> float:
    return _RATES[method](edges.upper / edges.lower) if edges.lower > SAME * edges.upper else 1.0


def _says(frame: Frame) -> str:
    if (pcg := rate("pcg", frame.edges)) >= 0.995:
        return ", which promises no progress"
    return f", so in the long run a PCG step keeps at most **{pcg:.2f}** of the error"


def draw(result: Result) -> Chart:
    sizes, series = [frame.m for frame in result.frames], []
    for method in _RATES:
        name, style = method.upper(), METHOD_STYLES[method]
        measured = [rate(method, frame.edges) for frame in result.frames]
        series.append(Series(f"{name}, from measured edges", sizes, measured, style, "points"))
        if law := [rate(method, f.prediction.edges) for f in result.frames if f.prediction]:
            series.append(Series(f"{name}: {result.law_name}", sizes, law, style, "theory"))
    y = Axis("Error kept at each step", low=0, high=1.06)
    title = "What the edges promise (lower is faster)"
    return chart_of(result, [Panel(title, SIZE_AXIS, y, series, [size_handle(sizes)])], _says)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Rates of convergence",
    "As a preconditioner, the sketch speeds up two solvers, IHS and PCG. The closer the "
    "extreme eigenvalues of C<sub>S</sub>, the less error a step leaves.",
    ["sketch", "nonzeros", "regularised", "nu", "data"],
    title="How fast a solver do the eigenvalues promise?",
    from_paper=True,
)
