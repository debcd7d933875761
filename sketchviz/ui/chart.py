"""Mount the chart component. Unlike `st.plotly_chart`, it redraws in place and never blanks."""

import json
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from time import time

import streamlit as st
from streamlit.components import v1, v2

from sketchviz.charts import Chart
from sketchviz.charts.plot import to_spec


@cache
def static_text(name: str) -> str:
    return (Path(__file__).parent / "static" / name).read_text(encoding="utf-8")


@cache
def plotly_script() -> Path:
    """The copy inside the plotly package, found without the cost of importing it."""
    spec = find_spec("plotly")
    assert spec and spec.origin
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def serialised(chart: Chart) -> str:
    return json.dumps(to_spec(chart), separators=(",", ":"), allow_nan=False)


def mount(
    spec: str,
    *,
    name: str,
    frame: int | None,
    present: bool,
    running: bool,
    on_frame: Callable[[float], None],
    on_point: Callable[[dict[str, float]], None],
) -> None:
    """Show `frame`. When a hand lets go, report the player's value or the point's settings."""
    if "chart_component" not in st.session_state:
        # Declaring a component is the one way to have Streamlit serve a folder outside the app.
        folder = v1.declare_component("plotly", path=plotly_script().parent)
        # Relative, so that it holds under any base path: every page is one level deep.
        url = f"component/{folder.name}/{plotly_script().name}"
        component = v2.component(
            "sketchviz_chart",
            js=static_text("chart.js"),
            css=static_text("chart.css"),
            isolate_styles=False,  # Plotly puts its styles in the document's head
        )
        st.session_state["chart_component"] = component, url
    component, url = st.session_state["chart_component"]
    data = {"spec": spec, "name": name, "present": present, "running": running, "plotlyUrl": url}
    # The serial puts updates in order. It follows the clock so that it still rises after a restart.
    last, serial = st.session_state.get("chart_data", (None, 0))
    if data != last:
        serial = max(serial + 1, int(1000 * time()))
        st.session_state["chart_data"] = data, serial
    component(key="chart", data=data | {"serial": serial})
