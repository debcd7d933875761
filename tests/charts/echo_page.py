"""A Streamlit page whose position lives in its address, and which refuses m = 200."""

import streamlit as st

from sketchviz.charts import Chart
from sketchviz.ui.chart import mount, serialised
from tests.charts import examples


def take(value):
    if value != 200:
        st.query_params["m"] = value


chart = Chart([examples.gallery(), examples.curves()], player=examples.player())
frame = chart.at(float(st.query_params.get("m", 50))).player.start
options = {"name": "echo", "present": False, "running": False}
mount(serialised(chart), frame=frame, on_frame=take, on_point=print, **options)
st.text(f"The server has frame {frame}.")
