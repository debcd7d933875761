"""One visitor's state on one page, kept in step with the URL."""

import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sketchviz.charts import Chart
from sketchviz.lessons.common.controls import Control, Values
from sketchviz.lessons.common.lesson import Lesson, Tab
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.shared_controls import LARGEST_SEED
from sketchviz.lessons.common.view import POSITION, View
from sketchviz.ui import links, upload
from sketchviz.ui.links import Link
from sketchviz.ui.widgets import Widgets


@dataclass
class PageState:
    lesson: Lesson
    link: Link = field(default_factory=Link)
    query: dict[str, str] = field(default_factory=dict)  # as last seen in the URL
    touched: bool = False  # by a widget, since the last run
    inherited: list[str] = field(default_factory=list)  # keys that another page set
    challenged: str | None = None  # the view whose challenge was started
    pins: dict[str, tuple[Chart, Values]] = field(default_factory=dict)  # by view
    widgets: Widgets = field(default_factory=Widgets)

    @property
    def values(self) -> dict[str, Any]:
        return self.lesson.filled(self.link.chosen)

    @property
    def view_name(self) -> str:
        return self.link.chosen.get("view", next(iter(self.lesson.tabs)))

    @property
    def view(self) -> View[Any, Any]:
        return self.lesson.views[self.view_name]

    @property
    def tab(self) -> Tab:
        return self.lesson.tabs[self.view_name]

    def binding(self, control: Control, value: Any, name: str = "") -> dict[str, Any]:
        """The keywords that tie a widget showing `value` to the control's setting."""

        def take(shown: Any) -> None:
            self.set(control.key, control.from_widget(shown))

        name = f"{self.lesson.name}.{name or control.key}"
        return self.widgets.bind(name, value, take, control.from_widget) | {"help": control.help}

    def set(self, key: str, value: Any) -> None:
        self.link.chosen[key] = value
        self.touched, self.link.ignored = True, []
        if key == "view":
            self.link.chosen.pop(POSITION, None)
        if self.lesson.by_key[key].carried:
            _problem()[key] = self.lesson.by_key[key].spell(value)
            self.inherited = [other for other in self.inherited if other != key]

    def set_by_hand(self, places: Values) -> None:
        """Take what a figure reports. It comes from the browser, so it is read as a link is."""
        for key, place in places.items():
            with suppress(KeyError, ValueError):
                if key in self.view.defaults and key not in self.link.hidden:
                    self.set(key, self.lesson.by_key[key].parse(str(place)))

    def start_from(self, values: Values, *, challenge: bool = False) -> None:
        """The open view's defaults with `values` on top. Controls hidden by the link stay fixed."""
        fixed = {key: self.values[key] for key in self.link.hidden}
        self.link.chosen = {"view": self.view_name, **values, **fixed}
        self.touched, self.link.ignored = True, []
        self.challenged = self.view_name if challenge else None
        self.share_problem()

    def wanted(self, values: Values) -> dict[str, Any]:
        """Every value, for a preset, question or challenge of the open view."""
        return self.lesson.filled({"view": self.view_name, **values})

    def allows(self, values: Values, free: Sequence[str] = ()) -> bool:
        """Whether a preset, question or challenge can do without the controls that are hidden."""
        wanted, now = self.wanted(values), self.values
        return all(wanted[key] == now[key] and key not in free for key in self.link.hidden)

    def reset(self) -> None:
        self.start_from({})
        self.pins.clear()

    def new_draw(self) -> None:
        self.set(
            "seed", (self.values["seed"] + random.randint(1, LARGEST_SEED)) % (LARGEST_SEED + 1)
        )

    def share_problem(self) -> None:
        """Offer other pages whatever differs from this view's own problem."""
        self.inherited, usual, now = [], self.wanted({}), self.values
        for control in self._carried(lambda key: key in self.view.defaults):
            _problem().pop(control.key, None)
            if now[control.key] != usual[control.key]:
                _problem()[control.key] = control.spell(now[control.key])

    def adopt_problem(self) -> None:
        """Take over what other pages changed, where this page's controls allow the value."""
        offered = {}
        for control in self._carried(lambda key: key not in self.link.hidden):
            self.link.chosen.pop(control.key, None)
            with suppress(KeyError, ValueError):
                offered[control.key] = upload.parse(control, _problem()[control.key])
        # A view of one fixed problem stays as it is, unless the visitor brings a matrix.
        views = (self.view_name, *self.lesson.tabs) if "data" in offered else (self.view_name,)
        view = next((view for view in views if "data" in self.lesson.views[view].defaults), None)
        self.inherited = []
        if view:
            usual = self.lesson.filled({"view": view})
            self.inherited = [key for key in offered if offered[key] != usual[key]]
            self.link.chosen |= {"view": view, **offered}

    def write_address(self) -> None:
        """An address that already means this state stays, or Back would never get past it."""
        meant, written = (
            links.write(self.lesson, link, complete=False)
            for link in (links.read(self.lesson, self.query), self.link)
        )
        if meant != written or (self.touched and self.query != written):
            self.query = written
            st.query_params.from_dict(written)
        self.touched = False

    def _carried(self, wanted: Callable[[str], bool]) -> list[Control]:
        return [c for c in self.lesson.controls if c.carried and wanted(c.key)]


def load(lesson: Lesson) -> PageState:
    """This page's state. The URL wins whenever something other than a widget changed it."""
    session, query = st.session_state, st.query_params.to_dict()
    previous: PageState | None = session.get("current_page")
    state: PageState = session.setdefault(f"page.{lesson.name}", PageState(lesson))
    state.lesson = lesson
    arriving = state is not previous
    if arriving and not query:
        state.adopt_problem()
        state.link.present = bool(previous and previous.link.present)
    elif arriving or (query != state.query and not state.touched):
        state.link = links.read(lesson, query)
        state.share_problem()
    if state.link.chosen.get("data") == UPLOAD and upload.current().data is None:
        del state.link.chosen["data"]
    session["current_page"], state.query = state, query
    state.write_address()
    return state


def _problem() -> dict[str, str]:
    return st.session_state.setdefault("problem", {})
