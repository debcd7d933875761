"""Words and panels for the views that compare sketches by their error."""

from collections.abc import Mapping, Sequence

from sketchviz.charts import Axis, Panel, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.parts import Kind
from sketchviz.charts.text import listed
from sketchviz.lessons.wide_ridge.algorithm import Path
from sketchviz.lessons.wide_ridge.setting import Compared
from sketchviz.sketches import SKETCHES

_HIGHEST = 1e3
ERROR = Axis("Error ‖x − x*‖ / ‖x*‖", "log", high=_HIGHEST)
_MEASURES = {
    "solution": ("The error", ERROR),
    "objective": (
        "The objective’s error",
        Axis("f(x) / f(x*) − 1", "log", high=_HIGHEST),
    ),
}


def short_label(kind: str) -> str:
    return SKETCHES[kind].label.removesuffix(" sampling").replace("-", " ")


def spoken(kind: str) -> str:
    return short_label(kind).lower() if SKETCHES[kind].samples_rows else short_label(kind)


def outcomes(paths: Mapping[str, Path], step: int) -> str:
    """Of the best two and the worst, so that the sentence stays short."""
    ranked = sorted(paths, key=lambda kind: paths[kind].at(step))
    named = dict.fromkeys([*ranked[:2], ranked[-1]])
    return listed([f"{spoken(kind)} {paths[kind].verdict(step)}" for kind in named])


def advice(paths: Sequence[Mapping[str, Path]], step: int) -> list[str]:
    grows = any(path.growing(step) for case in paths for path in case.values())
    words = "If an error grows, raise m or ν, or choose a sketch that suits the columns."
    return [words] if grows else []


def measures(settings: Compared) -> list[tuple[str, tuple[str, Axis]]]:
    """The fields of a Path to draw, each with its title and axis."""
    return list(_MEASURES.items())[: 1 + settings.objective]


def sweep_panels(
    settings: Compared, x: Axis, places: Sequence[float], paths: Sequence[Mapping[str, Path]]
) -> list[Panel]:
    """The last error of the runs at each place."""
    panels = []
    for measure, (title, y) in measures(settings):
        series = []
        for kind in paths[0]:
            last = [getattr(case[kind], measure)[-1] for case in paths]
            # Lone points are each marked as leaving, where a line that never enters is not.
            mode: Kind = "points" if min(last) > _HIGHEST else "measured"
            series.append(Series(short_label(kind), places, last, SKETCH_STYLES[kind], mode))
        handle = Rule("", "x", places, handle=True)
        panels.append(
            Panel(f"{title} at step {settings.steps}, one run a point", x, y, series, [handle])
        )
    return panels
