"""A solver that finds its own sketch size."""

from sketchviz.lessons.adaptive_size import doubling, work
from sketchviz.lessons.common.view import Views

VIEWS: Views = {"doubling": doubling.VIEW, "work": work.VIEW}
