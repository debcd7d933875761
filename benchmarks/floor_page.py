"""The least a page can do: one slider, one chart and no computation."""

import streamlit as st

from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import NEUTRAL
from sketchviz.ui.chart import mount, serialised

height = st.slider("Height", 0, 100, 50)
panel = Panel("Floor", Axis("x"), Axis("y"), [Series("line", [0, 1], [0, height], NEUTRAL)])
mount(
    serialised(Chart([panel])),
    name="floor",
    frame=None,
    present=False,
    running=False,
    on_frame=print,
    on_point=print,
)
