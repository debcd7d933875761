"""Does a new sketch at every step help?"""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.refreshed import fixed_momentum, fixed_step, momentum, race, redraw, step

VIEWS: Views = {
    "maps": redraw.VIEW,
    "race": race.VIEW,
    "momentum": momentum.VIEW,
    "step": step.VIEW,
    "fixed_step": fixed_step.VIEW,
    "fixed_momentum": fixed_momentum.VIEW,
}
