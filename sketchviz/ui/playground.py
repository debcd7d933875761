"""The playground's page. The browser lays it out, and each plot is sent as soon as it is ready."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any

import streamlit as st
from streamlit.components import v2

from sketchviz.charts import Chart, Panel
from sketchviz.charts.spec import serialised
from sketchviz.charts.standalone import browser_text, joined
from sketchviz.charts.text import number, to_html
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Control, Slider, Text
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.playground.choices import PLAYGROUND, STARTS
from sketchviz.lessons.playground.plots import PLOTS, UNUSED, together
from sketchviz.lessons.playground.settings import Settings
from sketchviz.ui import course, jobs, page, plotly_files, toolbar, upload
from sketchviz.ui.chart import static_text
from sketchviz.ui.drawing import Drawing
from sketchviz.ui.jobs import Drawn
from sketchviz.ui.playground_jobs import Feed
from sketchviz.ui.playground_offer import LESSON_OF, offer
from sketchviz.ui.state import PageState, load

_KEY = "playground_relay"
_ASK_SECONDS = 1.0  # a job that nobody keeps asking for is dropped
_LOOKS_A_REDRAW = 60  # at the other jobs while waiting for one: 14 ms alone, 80 ms in a crowd
_STYLES = ("chart.css", "spectrum_editor.css", "playground.css")


@dataclass
class Visit:
    """What one visitor's playground holds besides its settings."""

    component: Callable[..., Any]
    relay: Callable[..., Any]
    carrier: Callable[..., Any]
    feeds: dict[str, Feed] = field(default_factory=lambda: {name: Feed(name) for name in UNUSED})
    pins: dict[str, Chart] = field(default_factory=dict)  # by plot
    acknowledged: str = ""  # the last report
    start: int | None = None  # the starting point last chosen
    refusal: str = ""
    leaving_for: str = ""
    serial: int = 0
    session: str = field(default_factory=lambda: secrets.token_hex(4))  # tells of a restart

    def drawing(self, state: PageState, view: str) -> Drawing | None:
        """The view's plots as they stand, if they are finished."""
        feeds = [self.feeds[name] for name in (PLOTS if view == "all" else [view])]
        charts = [feed.chart for feed in feeds if feed.chart]
        if len(charts) < len(feeds):
            return None
        chart, values = together(charts), {**state.values, "view": view}
        drawn = Drawn(None, chart, serialised(chart))
        return Drawing(PLAYGROUND, values, drawn, _settings(state).upload, upload.current().name)


def _visit() -> Visit:
    if "playground_visit" not in st.session_state:
        css = "".join(map(browser_text, _STYLES))
        st.session_state["playground_visit"] = Visit(
            v2.component(
                "sketchviz_playground", js=joined("playground.js"), css=css, isolate_styles=False
            ),
            v2.component("sketchviz_playground_relay", js=browser_text("relay.js")),
            v2.component("sketchviz_playground_feed", js=browser_text("playground_feed.js")),
        )
    return st.session_state["playground_visit"]


def _settings(state: PageState) -> Settings:
    values = state.values
    return state.view.settings_from(values | upload.setting(PLAYGROUND.name, values))


def show() -> None:
    course.require_navigation()
    visit = _visit()
    if name := visit.leaving_for:
        visit.leaving_for = ""
        present = st.session_state["current_page"].link.present
        query = f"v={versions.CURRENT}&step=1&present=1" if present else ""
        course.follow({"page": name, "query": query})
    state = load(PLAYGROUND)
    settings = _settings(state)
    if settings.m != state.values["m"]:  # the matrix is too short for it
        state.set("m", settings.m)
        visit.refusal = f"m is now {settings.m:,}: a sketch must be smaller than the matrix."
        state = load(PLAYGROUND)
    for feed in visit.feeds.values():
        feed.follow(settings)

    st.html(f"<style>{static_text('playground.css')}{static_text('nu.css')}</style>")
    with st.container(key="playground_faults"):
        page.show_link_faults(state)
    visit.serial += 1
    props = _props(state, visit, settings)
    # The large component never changes, so Streamlit does not send it again.
    visit.component(key="playground", data=offer())
    visit.relay(key=_KEY, data=props, on_report_change=lambda: _take_report(state, visit))
    with st.container(key="playground_tools", horizontal=True, gap="xsmall"):
        with (sharing := st.popover("Share", type="tertiary", key="share", on_change="rerun")):
            if sharing.open:
                toolbar.share(state, has_player=False)
        home = st.popover("Take home", type="tertiary", key="take_home", on_change="rerun")
    _send_plots(visit, settings)
    if home.open:
        with home:
            _show_downloads(state, visit)


def _send_plots(visit: Visit, settings: Settings) -> None:
    """Until every job has ended. A new report from the browser interrupts this, as any run."""
    with st.container(key="playground_feeds"):
        slots = {name: st.empty() for name in visit.feeds}
    unsent, asked, pause = set(visit.feeds), 0.0, 0.0
    while True:
        waiting = [feed for feed in visit.feeds.values() if feed.running]
        for name, feed in visit.feeds.items():
            if feed.has_news(visit.pins.get(name)) or (name in unsent and feed.message):
                with slots[name]:
                    visit.carrier(key=f"feed_{name}_{feed.serial}", data=feed.message)
            unsent.discard(name)
        if not waiting or _KEY not in st.session_state:  # Streamlit stops a run at this lookup
            return
        if monotonic() > asked + _ASK_SECONDS:
            asked, pause = monotonic(), jobs.redraw_seconds() / _LOOKS_A_REDRAW
            for feed in waiting:
                feed.follow(settings)
        if job := waiting[0].job:
            job.wait_for_news(job.drawn, pause)


def _show_downloads(state: PageState, visit: Visit) -> None:
    view, pin = state.view_name, state.pins.get("all")
    if pin and view != "all":
        drawn = Drawn(None, visit.pins[view], "")
        state.pins[view] = replace(pin, values={**pin.values, "view": view}, drawn=drawn)
    toolbar.take_home(state, visit.drawing(state, view))


def _props(state: PageState, visit: Visit, settings: Settings) -> dict[str, Any]:
    values, controls = state.values, PLAYGROUND.by_key
    shown = values | {"n": settings.n, "d": settings.d}
    used = {control.key for control in PLAYGROUND.applicable(values)}
    start = values if visit.start is None else state.wanted(STARTS[visit.start].values)
    captions = [f"m = {m:,}" for m in settings.sizes]
    return {
        "values": {key: controls[key].spell(v) for key, v in shown.items() if v is not None},
        "fixed": [key for key in ("n", "d", "rows") if key not in used],
        "hidden": list(state.fixed),
        "drawable": settings.data in GENERATED,
        "hasUpload": upload.current().data is not None,
        "player": {
            "label": "Sketch size",
            "values": settings.sizes,
            "captions": captions,
            "spoken": captions,
        },
        "frame": settings.sizes.index(settings.m),
        "jobs": {name: feed.number for name, feed in visit.feeds.items()},
        "unused": UNUSED,
        "start": visit.start,
        "atStart": not PLAYGROUND.differences(values, start),
        "resetLabel": "Reset to defaults" if state.resets_past_link else "Reset",
        "pinned": _pin_caption(state),
        "refusal": to_html(visit.refusal),
        "present": state.link.present,
        "plotlyUrls": plotly_files.urls(),
        "acknowledged": visit.acknowledged,
        "session": visit.session,
        "serial": visit.serial,
    }


def _pin_caption(state: PageState) -> str:
    if not (pin := state.pins.get("all")):
        return ""
    changed = [key for key in PLAYGROUND.differences(pin.values, state.values) if key != "view"]
    words = PLAYGROUND.describe(pin.values, changed)
    return to_html(f"Pinned, dotted: {words}." if words else "Pinned. Now change a setting.")


def _take_report(state: PageState, visit: Visit) -> None:
    """Act on a report. It comes from the browser, so it is read as a link is."""
    report = st.session_state[_KEY].get("report")
    if not isinstance(report, dict) or report.get("id") == visit.acknowledged:
        return
    visit.acknowledged, visit.refusal = str(report.get("id")), ""
    if report.get("start") in range(len(STARTS)):
        visit.start = int(report["start"])
        state.start_from(STARTS[visit.start].values)
        state.pins.clear()
    elif "start" in report:
        visit.start = None
        state.reset()
    if report.get("pin") is False:
        state.pins.clear()
    elif report.get("pin") and not state.pins:
        _pin(state, visit)
    if not state.pins:
        visit.pins = {}

    changes = report["set"] if isinstance(report.get("set"), dict) else {}
    for key, text in (changes | ({"m": report["frame"]} if report.get("frame") else {})).items():
        if control := PLAYGROUND.by_key.get(key):
            try:
                state.set(key, upload.parse(control, str(text)))
            except ValueError:
                visit.refusal = _refusal(control)
    if report.get("go") in (*LESSON_OF.values(), upload.HOME_PAGE):
        visit.leaving_for = report["go"]


def _pin(state: PageState, visit: Visit) -> None:
    if not (drawing := visit.drawing(state, "all")):
        visit.refusal = "Only finished plots can be pinned."
        return
    state.pins["all"], chart = drawing, drawing.chart
    for name, panel in zip(PLOTS, chart.panels, strict=True):
        assert isinstance(panel, Panel)
        # Lines at the old m and d_e would crowd a small plot, and the caption names what changed.
        visit.pins[name] = replace(chart, panels=[replace(panel, rules=())])


def _refusal(control: Control) -> str:
    if isinstance(control, Slider):
        kind = "a whole number" if isinstance(control.low, int) else "a number"
        ends = f"{number(control.low)} to {number(control.high)}"
        return f"{control.label} must be {kind} from {ends}, so it was left as it was."
    if isinstance(control, Text):
        return f"At most {control.longest:,} characters can be typed. Use fewer digits."
    return f"{control.label}: that choice is not offered."
