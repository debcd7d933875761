"""Recovery from a subspace when the loss has corners."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.nonsmooth import corner, error, kinks

VIEWS: Views = {"corner": corner.VIEW, "kinks": kinks.VIEW, "error": error.VIEW}
