"""One visitor's state on one page, kept in step with the URL."""

import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sketchviz.lessons.common.controls import Control, Values
from sketchviz.lessons.common.lesson import Lesson, Tab
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.shared_controls import LARGEST_SEED
from sketchviz.lessons.common.view import POSITION, View
from sketchviz.ui import links, upload
from sketchviz.ui.drawing import Drawing
from sketchviz.ui.links import Link
from sketchviz.ui.widgets import Widgets

_OWN_DATA = ("drawn", "typed", UPLOAD)
_OWN_SPECTRA = ("shape", "typed")
_LATE_SECONDS = 10.0  # for which a browser may still send an address that has been replaced


@dataclass
class PageState:
    lesson: Lesson
    link: Link = field(default_factory=Link)
    opened: Values = field(default_factory=dict)  # what the link chose when it was opened
    replaced: Values = field(default_factory=dict)  # values that the last action changed unasked
    touched: bool = False  # by a widget, since the last run
    challenged: str | None = None  # the view whose challenge was started
    pins: dict[str, Drawing] = field(default_factory=dict)  # by view
    options: dict[str, Any] = field(default_factory=dict)  # chosen under Share and Take home
    widgets: Widgets = field(default_factory=Widgets)
    query: dict[str, str] = field(default_factory=dict)  # as last read from or written to the URL
    _seen: dict[str, Any] = field(default_factory=dict)  # each value as an earlier view showed it
    _outrun: list[tuple[float, dict[str, str]]] = field(default_factory=list)  # when, and which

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

    @property
    def fixed(self) -> tuple[str, ...]:
        """The settings that the link hides. `at` stands for the player of whichever view."""
        hidden = self.link.hidden
        return (*hidden, self.view.swept) if POSITION in hidden else hidden

    def binding(self, control: Control, value: Any, name: str = "") -> dict[str, Any]:
        """The keywords that tie a widget showing `value` to the control's setting."""

        def take(shown: Any) -> None:
            self.set(control.key, control.from_widget(shown))

        name = f"{self.lesson.name}.{name or control.key}"
        return self.widgets.bind(name, value, take, control.from_widget) | {"help": control.help}

    def set(self, key: str, value: Any) -> None:
        if key in self.fixed:
            return
        if key == "view":
            self._switch_to(value)
        else:
            self._choose({**self.link.chosen, key: value})

    def set_from_figure(self, places: Values) -> None:
        """Take what a figure reports. It comes from the browser, so it is read as a link is."""
        for key, place in places.items():
            with suppress(KeyError, ValueError):
                if key in self.view.defaults:
                    self.set(key, self.lesson.by_key[key].parse(str(place)))

    def start_from(self, values: Values, *, challenge: bool = False, keep: bool = True) -> None:
        """The open view's defaults with `values` on top. Hidden controls stay as they are.

        The visitor's own data can be put back. With `keep`, a drawn or typed spectrum also stays
        behind its choice in the menu.
        """
        before, chosen = self.values, self.link.chosen
        own = {key: chosen[key] for key in _OWN_SPECTRA if key in chosen and keep}
        self._choose({**own, **values, **self._held(), "view": self.view_name})
        self.challenged = self.view_name if challenge else None
        if before.get("data") in _OWN_DATA and "data" in self.view.defaults:
            self._note_changes(before, ["data", *(key for key in _OWN_SPECTRA if key in chosen)])

    def put_back(self) -> None:
        self._choose({**self.link.chosen, **self.replaced})

    def wanted(self, values: Values) -> dict[str, Any]:
        """Every value, for a preset or challenge of the open view."""
        return self.lesson.filled({**values, "view": self.view_name})

    def allows(self, values: Values, free: Sequence[str] = ()) -> bool:
        """Whether a preset or challenge can do without the controls that are hidden."""
        wanted, now = self.wanted(values), self.values
        return all(wanted[key] == now[key] and key not in free for key in self.fixed)

    @property
    def resets_past_link(self) -> bool:
        """At the values of a link that is no exercise, Reset goes on to the view's defaults."""
        now, linked = self.values, self.wanted(self._as_opened())
        at_link = not self.lesson.differences(now, linked)
        past = at_link and not self.link.hidden and now.get("data") != UPLOAD
        return past and bool(self.lesson.differences(now, self.wanted({})))

    def reset(self) -> None:
        """Back to the values that the page was opened with. An upload stays in use."""
        if self.resets_past_link:
            self.opened = {}
        kept = {"data": UPLOAD} if self.values.get("data") == UPLOAD else {}
        self.start_from({**self._as_opened(), **kept}, keep=False)
        self.pins.clear()

    def new_draw(self) -> None:
        self.set(
            "seed", (self.values["seed"] + random.randint(1, LARGEST_SEED)) % (LARGEST_SEED + 1)
        )

    def follow_address(self, query: dict[str, str], *, arriving: bool) -> None:
        """The URL wins, unless it is one that this page has replaced and the browser is late."""
        now, went_back = monotonic(), _went_back()
        self._outrun = [(when, old) for when, old in self._outrun if now - when < _LATE_SECONDS]
        late = not went_back and (self.touched or any(old == query for _, old in self._outrun))
        if arriving or (query != self.query and not late):
            link = links.read(self.lesson, query)
            if not (went_back and self.opened and link.hidden == self.link.hidden):
                self.opened, self.options = dict(link.chosen), {}
            self.link, self.query, self.touched = link, query, False
            self.replaced, self._seen, self._outrun = {}, {}, []
        if upload.current().data is None:
            self.opened = links.without_upload(self.opened)
            self.link.chosen = links.without_upload(self.link.chosen)

        # An address that already means this state stays, or Back would never get past it.
        meant, written = (
            links.write(self.lesson, link, complete=False)
            for link in (links.read(self.lesson, self.query), self.link)
        )
        now_own = went_back and links.OWN in written
        if self.query != written and (self.touched or meant != written or now_own):
            self._outrun.append((now, self.query))
            self.query = written
        if query != self.query:
            st.query_params.from_dict(self.query)
        self.touched = False

    def _choose(self, chosen: dict[str, Any]) -> None:
        self.link.chosen, self.link.ignored, self.link.lost_upload = chosen, [], False
        self.touched, self.replaced = True, {}

    def _switch_to(self, view: str) -> None:
        """Settings left at their defaults take the new view's, which `replaced` then announces."""
        now = self.values
        self._seen |= {c.key: now[c.key] for c in self.lesson.applicable(now) if c.key != POSITION}
        chosen = {**self.link.chosen, **self._held(), "view": view}
        chosen.pop(POSITION, None)  # each view's player has a scale of its own
        if POSITION in self.link.hidden:
            chosen[POSITION] = self._as_opened(view).get(POSITION)
        self._choose(chosen)
        shown = [control.key for control in self.lesson.applicable(self.values)]
        self._note_changes(self._seen, [key for key in shown if key in self._seen])

    def _held(self) -> dict[str, Any]:
        """The hidden settings that have a value so far."""
        now, settled = self.values, {*self.view.defaults, *self.link.chosen}
        return {key: now[key] for key in self.fixed if key in settled}

    def _as_opened(self, view: str | None = None) -> dict[str, Any]:
        same = self.lesson.filled(self.opened)["view"] == (view or self.view_name)
        return {key: value for key, value in self.opened.items() if same or key != POSITION}

    def _note_changes(self, before: Values, keys: Sequence[str]) -> None:
        now = self.values
        self.replaced = {key: before[key] for key in keys if before[key] not in (now[key], None)}


def load(lesson: Lesson) -> PageState:
    """This page's state. Pages share nothing but the upload."""
    session = st.session_state
    state: PageState = session.setdefault(f"page.{lesson.name}", PageState(lesson))
    state.lesson = lesson
    state.follow_address(
        st.query_params.to_dict(), arriving=state is not session.get("current_page")
    )
    session["current_page"] = state
    return state


def leave() -> None:
    """For a page without a `PageState`, so that the next link is opened afresh."""
    st.session_state.pop("current_page", None)


def _went_back() -> bool:
    """Whether Back or Forward caused this run. If Streamlit does not tell, any run may be one."""
    return getattr(get_script_run_ctx(), "is_history_navigation", True)
