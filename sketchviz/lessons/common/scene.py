"""Compute a step's figure, and keep the parts of its chart that the step shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

from sketchviz.charts import Chart, Gallery, Panel
from sketchviz.charts.plot import Spec
from sketchviz.charts.spec import to_spec
from sketchviz.charts.text import label_html
from sketchviz.lessons.common.step import Figure
from sketchviz.lessons.common.view import POSITION
from sketchviz.problems.picture import Photo

_FADED_OPACITY, _BEFORE_OPACITY = 0.3, 0.7


@dataclass(frozen=True)
class Scene:
    """One draw of a figure. `numbers` has an entry for each frame of the chart."""

    figure: Figure
    values: dict[str, Any]
    result: Any
    chart: Chart
    numbers: list[dict[str, Any]]

    @property
    def opening(self) -> dict[str, Any]:
        return self.numbers[self.chart.player.start if self.chart.player else 0]

    def at(self, position: float) -> dict[str, Any]:
        """The numbers of the frame nearest to `position`."""
        return self.numbers[self.chart.player.nearest(position) if self.chart.player else 0]


def takes_photo(figure: Figure) -> bool:
    """A figure whose words hold only for the bundled photograph sets its "photo" to None."""
    return "photo" in figure.view.defaults and "photo" not in figure.values


def values_of(figure: Figure, seed: int, photo: Photo | None = None) -> dict[str, Any]:
    """`seed` counts on from the figure's own."""
    values = figure.view.defaults | dict(figure.values)
    if takes_photo(figure):
        values["photo"] = photo
    if unknown := values.keys() - figure.view.defaults.keys():
        raise ValueError(f"{', '.join(unknown)}: not a setting of {figure.view.draw.__module__}.")
    return values | {"seed": values["seed"] + seed} if "seed" in values else values


def scene(
    figure: Figure, values: dict[str, Any], result: Any, before: Chart | None = None
) -> Scene:
    """`result` is the view's, for `values`. The curves of `before` stay, faint."""
    view = figure.view
    whole = view.chart(result, values)
    panels = [whole.panels[k] for k in figure.panels]
    _check_names([*figure.hide, *figure.lit], panels)
    chart = replace(whole, panels=[_without(figure.hide, panel) for panel in panels])
    if before:
        chart = chart.with_pinned(before, "Before the change")
    settings = vars(view.settings_from(values))
    player, numbers = whole.player, []
    for frame, position in enumerate(player.values if player else [None]):
        sentence = player.sentences[frame] if player and player.sentences else whole.sentence
        place = {} if position is None else {POSITION: position, view.swept: position}
        own = view.numbers(result, frame) if view.numbers else {}
        numbers.append({**settings, **place, "sentence": sentence, **own})
    return Scene(figure, values, result, chart, numbers)


def chart_spec(scene: Scene) -> Spec:
    """The chart as the browser takes it, with all but the lit parts faded."""
    spec: Spec = {**to_spec(scene.chart), "sentences": [""]}
    for panel in spec["panels"]:
        for trace in panel.get("traces", ()):
            if trace["meta"].get("pinned"):  # what came before must be seen from the back row
                trace |= {"opacity": _BEFORE_OPACITY, "line": trace["line"] | {"width": 2}}
    lit = [label_html(name) for name in scene.figure.lit]
    for panel in spec["panels"] if lit else ():
        for rule in panel.get("rules", ()):
            rule["lit"] = _matches(rule["label"], lit)
        parts = [*panel.get("traces", ()), *panel.get("rules", ()), *panel.get("pictures", ())]
        for part in parts:
            name = part.get("name", part.get("label"))
            draggable = part.get("meta", part).get("handle")
            if name is not None and not (_matches(name, lit) or draggable):
                part |= {"faded": True, "opacity": min(part.get("opacity", 1), _FADED_OPACITY)}
    return spec


def _matches(name: str, patterns: Iterable[str]) -> bool:
    """A curve's band goes with it. Only * is special in a pattern."""
    names = name, name.removesuffix(", 10–90%")
    return any(fnmatchcase(n, p.replace("[", "[[]")) for p in patterns for n in names)


def _check_names(patterns: Sequence[str], panels: Sequence[Panel | Gallery]) -> None:
    names = [part.name for panel in panels for part in _parts(panel)]
    for pattern in patterns:
        if not any(_matches(name, [pattern]) for name in names):
            raise ValueError(f"{pattern!r} names nothing in this figure, which has {names}.")


def _without(patterns: Sequence[str], panel: Panel | Gallery) -> Panel | Gallery:
    def kept(parts: Sequence[Any]) -> list[Any]:
        return [part for part in parts if not _matches(part.name, patterns)]

    if isinstance(panel, Gallery):
        pictures = kept(panel.pictures)
        return replace(panel, pictures=pictures, columns=min(panel.columns or 0, len(pictures)))
    return replace(panel, series=kept(panel.series), rules=kept(panel.rules))


def _parts(panel: Panel | Gallery) -> Sequence[Any]:
    return panel.pictures if isinstance(panel, Gallery) else [*panel.series, *panel.rules]
