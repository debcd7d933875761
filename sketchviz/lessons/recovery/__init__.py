"""Charts for recovery from a random subspace. One view a file."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.recovery import bases, digits, error, iterate, risk, speed

VIEWS: Views = {
    "error": error.VIEW,
    "bases": bases.VIEW,
    "iterate": iterate.VIEW,
    "digits": digits.VIEW,
    "speed": speed.VIEW,
    "risk": risk.VIEW,
}
