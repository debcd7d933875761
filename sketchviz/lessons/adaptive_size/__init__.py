"""A solver that finds its own sketch size."""

from sketchviz.lessons.adaptive_size import doubling, guarantees, sizes, work
from sketchviz.lessons.common.view import Views

VIEWS: Views = {
    "doubling": doubling.VIEW,
    "work": work.VIEW,
    "sizes": sizes.VIEW,
    "guarantees": guarantees.VIEW,
}
