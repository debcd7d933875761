"""A small plot of the spectrum beside the controls, whose points can be dragged."""

from sketchviz.ui.state import PageState


def show(state: PageState) -> None:
    del state
