"""Mount the chart component. Unlike `st.plotly_chart`, it redraws in place and never blanks."""

import hashlib
import math
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, TypeGuard

import streamlit as st
from streamlit.components import v2

from sketchviz.charts.spec import serialised
from sketchviz.charts.standalone import browser_text, joined
from sketchviz.charts.text import to_html
from sketchviz.ui import plotly_files

__all__ = ["mount", "serialised", "static_text"]

_RELAY = "chart_relay"


@cache
def static_text(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


@dataclass
class _Connection:
    """One visitor's connection to the chart in their browser."""

    figure: Callable[..., Any]
    relay: Callable[..., Any]
    plotly_urls: dict[str, str]
    session: str = field(default_factory=lambda: secrets.token_hex(4))  # tells of a restart
    acknowledged: str = ""  # the last report; until it is named, the browser keeps its own position
    props: dict[str, Any] = field(default_factory=dict)
    serial: int = 0


def _connection() -> _Connection:
    if "chart_connection" not in st.session_state:
        st.session_state["chart_connection"] = _Connection(
            v2.component(
                "sketchviz_chart",
                js=joined("component.js"),
                css=browser_text("chart.css"),
                isolate_styles=False,  # Plotly puts its styles in the document's head
            ),
            v2.component("sketchviz_relay", js=browser_text("relay.js")),
            plotly_files.urls(),
        )
    return st.session_state["chart_connection"]


def mount(
    spec: str,
    *,
    name: str,
    frame: int | None,
    present: bool,
    running: bool,
    on_frame: Callable[[float], None],
    on_point: Callable[[dict[str, float]], None],
    locked: bool = False,
    complete: bool = True,
    outdated: bool = False,
    fixed: Sequence[str] = (),
    title: str = "",
    notes: str = "",
) -> None:
    """Show `frame`. When a drag ends, report the player's value or the point's settings.

    `locked` takes away the player and its handles. The sentence shows only for a result that is
    `complete` and not `running`. An `outdated` one, of earlier settings, fades. A point cannot be
    dragged along its `fixed` settings. `title` and `notes` go on a saved image.
    """
    connection = _connection()

    def take_report() -> None:
        report = st.session_state[_RELAY].get("report")
        if not isinstance(report, dict) or report.get("id") == connection.acknowledged:
            return
        connection.acknowledged = str(report.get("id"))
        if report.get("name") != name:  # made on a view that has since been left
            return
        if _is_number(value := report.get("frame")) and not locked:
            on_frame(value)
        if isinstance(point := report.get("point"), dict) and all(map(_is_number, point.values())):
            on_point(point)

    encoded = spec.encode()
    digest = hashlib.sha256(encoded).hexdigest()[:16]
    props: dict[str, Any] = {
        "digest": digest,
        "name": name,
        "frame": frame,
        "acknowledged": connection.acknowledged,
        "outdated": outdated,
    }
    props |= {"present": present, "running": running, "locked": locked, "partial": not complete}
    props |= {"fixed": list(fixed), "title": title, "notes": to_html(notes)}
    if props != connection.props:
        connection.props, connection.serial = props, connection.serial + 1
    about = {
        "session": connection.session,
        "serial": connection.serial,
        "plotlyUrls": connection.plotly_urls,
    }
    # The spec has an element to itself, which Streamlit does not send again while it is unchanged.
    connection.figure(key="chart", data=digest.encode() + encoded)
    connection.relay(key=_RELAY, data=props | about, on_report_change=take_report)


def _is_number(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and abs(value) < math.inf
