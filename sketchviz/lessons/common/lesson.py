"""What a lesson declares. Each `values` lists only what differs from its view's defaults."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sketchviz.lessons.common.controls import Choice, Control, Position, Values
from sketchviz.lessons.common.view import POSITION, Views


@dataclass(frozen=True)
class Preset:
    label: str
    note: str  # what to look for, and how a paper's experiment was scaled
    values: Values


@dataclass(frozen=True)
class Challenge:
    """Starts at `values`, and only the settings in `free` may change.

    `judge` takes the view's result and the player's frame, and returns whether they win, with a
    line of feedback.
    """

    task: str
    values: Values
    free: Sequence[str]
    judge: Callable[[Any, int], tuple[bool, str]]


@dataclass(frozen=True)
class Tab:
    """The words of one view. `intro` may use **bold** and <sub>, but no LaTeX.

    The controls named in `main` stand beside the chart, and the view's others in a closed section.
    """

    label: str
    intro: str
    main: Sequence[str] = ()
    title: str = ""  # in place of the lesson's
    presets: Sequence[Preset] = ()
    challenge: Challenge | None = None
    from_paper: bool = False  # in the menu, not on the switch


@dataclass(frozen=True)
class Algorithm:
    """Steps in words, and the functions whose source carries them out."""

    name: str
    steps: Sequence[str]
    functions: Sequence[Callable[..., Any]]


@dataclass(frozen=True)
class Lesson:
    """`name` is that of the page's file, of its folder in `lessons`, and its URL path.

    The first of `tabs` opens by default.
    """

    name: str
    title: str
    views: Views
    tabs: Mapping[str, Tab]
    controls: Sequence[Control]
    builds_on: Sequence[str] = ()
    algorithms: Sequence[Algorithm] = ()
    mathematics: str = ""
    source: str = ""
    # These two draw with Streamlit, so the page attaches them.
    above_controls: Callable[[], None] | None = None
    below_chart: Callable[[], None] | None = None

    @cached_property
    def by_key(self) -> dict[str, Control]:
        switch = Choice("view", "View", {key: tab.label for key, tab in self.tabs.items()})
        position = Position(POSITION, "The player’s position")
        return {control.key: control for control in [switch, *self.controls, position]}

    def filled(self, chosen: Values) -> dict[str, Any]:
        """A value for every control: as chosen, or else the open view's default."""
        view = chosen.get("view", next(iter(self.tabs)))
        merged: dict[str, Any] = {"view": view, POSITION: None}
        for key in (view, *self.tabs):
            merged = self.views[key].defaults | merged
        return {key: chosen.get(key, merged[key]) for key in self.by_key}

    def applicable(self, values: Values) -> list[Control]:
        """The controls that have an effect on the open view, the main ones first."""
        main, fields = self.tabs[values["view"]].main, self.views[values["view"]].defaults
        ordered = [self.by_key[key] for key in dict.fromkeys([*main, *self.by_key])]
        return [c for c in ordered if c.key in fields and (c.when is None or c.when(values))]

    def differences(self, values: Values, other: Values) -> list[str]:
        """Keys that matter to the view in `values` and are not the same in `other`."""
        keys = ["view", *(control.key for control in self.applicable(values))]
        return [key for key in keys if values[key] != other[key]]

    def describe(self, values: Values, keys: Sequence[str]) -> str:
        controls = [self.by_key[key] for key in keys if values[key] is not None]
        return "; ".join(f"{c.label.split(':')[0]}: {c.describe(values[c.key])}" for c in controls)
