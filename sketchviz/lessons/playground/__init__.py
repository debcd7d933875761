"""The playground: one problem, and four plots of it."""

from sketchviz.lessons.playground.plots import VIEWS

__all__ = ["VIEWS"]
