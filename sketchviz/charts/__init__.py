"""A chart as plain data, and its forms: JSON for the code in browser/, CSV and HTML."""

from sketchviz.charts.chart import Chart
from sketchviz.charts.parts import (
    Axis,
    Fan,
    Gallery,
    Heatmap,
    Panel,
    Picture,
    Player,
    Point,
    Rule,
    Series,
    nearest,
    over_trials,
)

__all__ = [
    "Axis",
    "Chart",
    "Fan",
    "Gallery",
    "Heatmap",
    "Panel",
    "Picture",
    "Player",
    "Point",
    "Rule",
    "Series",
    "nearest",
    "over_trials",
]
