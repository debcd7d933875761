"""What a page declares. Each `values` lists only what differs from the lesson's defaults."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sketchviz.lessons.common.view import Views
from sketchviz.ui.controls import Choice, Control, Values


@dataclass(frozen=True)
class Preset:
    label: str
    note: str  # what to look for, and how a paper's experiment was scaled
    values: Values


@dataclass(frozen=True)
class Question:
    """A prediction. `answer` is one of `options`; `values` set up the run that shows it."""

    prompt: str
    options: Sequence[str]
    answer: str
    why: str
    values: Values


@dataclass(frozen=True)
class Challenge:
    """Starts at `values`, and only the controls in `free` may change.

    `judge` takes the view's result and returns whether it wins, with a line of feedback.
    `solution` is one winning change, which the tests play.
    """

    task: str
    values: Values
    free: Sequence[str]
    judge: Callable[[Any], tuple[bool, str]]
    solution: Values


@dataclass(frozen=True)
class Lesson:
    """`name` is that of the page's file, of its module in `figures`, and its URL path.

    A view shows the controls that are fields of its settings: those listed for it in `main`
    beside the chart, and the others in the closed section.
    """

    name: str
    title: str
    intro: str
    views: Views
    controls: Sequence[Control]
    main: Mapping[str, Sequence[str]]
    presets: Sequence[Preset] = ()
    questions: Sequence[Question] = ()
    challenge: Challenge | None = None
    mathematics: str = ""
    source: str = ""
    view_intros: Mapping[str, str] = field(default_factory=dict)  # in place of `intro`
    above_controls: Callable[[], None] | None = None
    below_chart: Callable[[], None] | None = None

    @cached_property
    def defaults(self) -> dict[str, Any]:
        merged: dict[str, Any] = {"view": next(iter(self.views))}
        for view in self.views.values():
            merged = view.defaults | merged
        return {key: merged[key] for key in self.by_key}

    @cached_property
    def by_key(self) -> dict[str, Control]:
        switch = Choice("view", "View", {key: view.label for key, view in self.views.items()})
        return {control.key: control for control in [switch, *self.controls]}

    def applicable(self, values: Values) -> list[Control]:
        """The controls that have an effect on the current view, the main ones first."""
        main, fields = self.main[values["view"]], self.views[values["view"]].defaults
        ordered = [self.by_key[key] for key in main]
        ordered += [control for control in self.controls if control.key not in main]
        return [c for c in ordered if c.key in fields and (c.when is None or c.when(values))]

    def differences(self, values: Values, other: Values) -> list[str]:
        """Keys that matter to the view in `values` and are not the same in `other`."""
        keys = ["view", *(control.key for control in self.applicable(values))]
        return [key for key in keys if values[key] != other[key]]

    def describe(self, values: Values, keys: Sequence[str]) -> str:
        controls = [self.by_key[key] for key in keys]
        return "; ".join(f"{c.label.split(':')[0]}: {c.describe(values[c.key])}" for c in controls)
