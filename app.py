"""Run with `streamlit run app.py`, or simply `sketchviz`."""

from sketchviz.ui.course import navigation

navigation().run()
