"""Recovery from a subspace when the loss has corners."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.nonsmooth import error, kinks

VIEWS: Views = {"error": error.VIEW, "kinks": kinks.VIEW}
