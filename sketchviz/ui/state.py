"""One visitor's state on one page, kept in step with the URL."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sketchviz.charts.chart import Chart
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import links, upload
from sketchviz.ui.controls import Control, Values
from sketchviz.ui.lesson import Lesson
from sketchviz.ui.links import Link
from sketchviz.ui.shared_controls import LARGEST_SEED


@dataclass
class PageState:
    lesson: Lesson
    link: Link
    query: dict[str, str] = field(default_factory=dict)  # as last written to the URL
    touched: bool = False  # by a widget, since the last run
    inherited: list[str] = field(default_factory=list)  # keys that another page set
    in_challenge: bool = False
    pins: dict[str, tuple[Chart, Values]] = field(default_factory=dict)  # by view
    widgets: dict[str, tuple[int, Any]] = field(default_factory=dict)  # edition and value shown

    @property
    def values(self) -> dict[str, Any]:
        return self.link.values

    def widget_key(self, key: str) -> str:
        """A widget is replaced when something else changes its value.

        Writing to its session state instead is lost if another run follows at once.
        """
        edition, shown = self.widgets.get(key, (0, self.values[key]))
        edition += shown != self.values[key]
        self.widgets[key] = edition, self.values[key]
        return f"{self.lesson.name}.{key}.{edition}"

    def report(self, key: str, widget_key: str, value: Any) -> None:
        """Take a value from its own widget.

        A request sent during a slow run still lists widgets that the run took away, and Streamlit
        reports their old values as changes. Those would undo a preset.
        """
        edition, shown = self.widgets[key]
        if widget_key.endswith(f".{edition}") and value != shown:
            self.widgets[key] = edition, value
            self.set(key, value)

    def set(self, key: str, value: Any) -> None:
        self.values[key] = value
        self.touched, self.link.ignored = True, []
        if self.lesson.by_key[key].carried:
            _problem()[key] = self.lesson.by_key[key].spell(value)
            self.inherited = [other for other in self.inherited if other != key]

    def start_from(self, values: Values, *, challenge: bool = False) -> None:
        """The lesson's defaults with `values` on top. Controls hidden by the link stay fixed."""
        fixed = {key: self.values[key] for key in self.link.hidden}
        self.link.values = {**self.lesson.defaults, **values, **fixed}
        self.touched, self.in_challenge, self.link.ignored = True, challenge, []
        self.share_problem()

    def allows(self, values: Values, free: Sequence[str] = ()) -> bool:
        """Whether a preset, question or challenge can do without the controls that are hidden."""
        wanted = {**self.lesson.defaults, **values}
        return all(wanted[key] == self.values[key] and key not in free for key in self.link.hidden)

    def reset(self) -> None:
        self.start_from({"view": self.values["view"]})
        self.pins.clear()

    def new_draw(self) -> None:
        self.set(
            "seed", (self.values["seed"] + random.randint(1, LARGEST_SEED)) % (LARGEST_SEED + 1)
        )

    def share_problem(self) -> None:
        """Offer other pages whatever differs from this lesson's own problem."""
        self.inherited = []
        for control in self._carried():
            _problem().pop(control.key, None)
            if self.values[control.key] != self.lesson.defaults[control.key]:
                _problem()[control.key] = control.spell(self.values[control.key])

    def adopt_problem(self) -> None:
        """Take over what other pages changed, where this page's controls allow the value."""
        offered = {c.key: _problem()[c.key] for c in self._carried() if c.key in _problem()}
        read = links.read(self.lesson, offered).values
        keys = [c.key for c in self._carried() if c.key not in self.link.hidden]
        self.inherited = [key for key in keys if read[key] != self.lesson.defaults[key]]
        self.values.update({key: read[key] for key in keys})

    def _carried(self) -> list[Control]:
        return [control for control in self.lesson.controls if control.carried]


def load(lesson: Lesson) -> PageState:
    """This page's state. The URL wins whenever something other than a widget changed it."""
    session, query = st.session_state, st.query_params.to_dict()
    previous: PageState | None = session.get("current_page")
    state: PageState = session.setdefault(
        f"page.{lesson.name}", PageState(lesson, links.read(lesson, {}))
    )
    state.lesson = lesson
    arriving = state is not previous
    if arriving and not query:
        state.adopt_problem()
        state.link.present = bool(previous and previous.link.present)
    elif arriving or (query != state.query and not state.touched):
        state.link = links.read(lesson, query)
        state.share_problem()
    if state.values.get("data") == UPLOAD and upload.current().data is None:
        state.values["data"] = lesson.defaults["data"]
    session["current_page"], state.touched = state, False
    state.query = links.write(lesson, state.link, complete="v" in query)
    if state.query != query:
        st.query_params.from_dict(state.query)
    return state


def _problem() -> dict[str, str]:
    return st.session_state.setdefault("problem", {})
