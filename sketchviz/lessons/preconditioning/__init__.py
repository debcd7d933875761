"""A sketch as a rough map of a valley with two unknowns."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.preconditioning import once, overshoot, valley

VIEWS: Views = {"valley": valley.VIEW, "once": once.VIEW, "overshoot": overshoot.VIEW}
