"""Pay once for a preconditioner, then take few steps: sketching against a direct solve and CG."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.solver_race import picture, race

VIEWS: Views = {"picture": picture.VIEW, "race": race.VIEW}
