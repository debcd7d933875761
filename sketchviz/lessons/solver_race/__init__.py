from sketchviz.lessons.common.view import Views
from sketchviz.lessons.solver_race import race

VIEWS: Views = {"race": race.VIEW}
