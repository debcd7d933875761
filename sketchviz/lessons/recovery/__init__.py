"""Charts for recovery from a random subspace. One view a file."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.recovery import bases_chart as bases
from sketchviz.lessons.recovery import digits_chart as digits
from sketchviz.lessons.recovery import error_chart as error
from sketchviz.lessons.recovery import iterate_chart as iterate
from sketchviz.lessons.recovery import risk_chart as risk
from sketchviz.lessons.recovery import speed_chart as speed

VIEWS: Views = {
    "error": error.VIEW,
    "bases": bases.VIEW,
    "iterate": iterate.VIEW,
    "digits": digits.VIEW,
    "speed": speed.VIEW,
    "risk": risk.VIEW,
}
