"""Run with `streamlit run app.py`, or simply `sketchviz`."""

import streamlit as st

from sketchviz.ui import plotly_files, server
from sketchviz.ui.course import navigation

if __name__ == "__main__":  # on each run of a page
    navigation().run()
else:  # once: Streamlit sees this assignment, and imports the file to start the server
    app = st.App(__file__, lifespan=server.lifespan, middleware=plotly_files.MIDDLEWARE)
