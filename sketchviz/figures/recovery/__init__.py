"""Charts for recovery from a random subspace. One view a file."""

from sketchviz.experiments.recovery import error
from sketchviz.figures.recovery.error import draw as draw_error
from sketchviz.figures.view import View, Views

VIEWS: Views = {
    "error": View("Error", error.Settings, error.measure, draw_error),
}
