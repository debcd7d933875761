"""Charts for recovery from a random subspace. One view a file."""

from sketchviz.figures.recovery import error
from sketchviz.figures.view import Views

VIEWS: Views = {"error": error.VIEW}
