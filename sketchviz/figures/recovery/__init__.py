"""Charts for recovery from a random subspace. One view a file."""

from sketchviz.figures.recovery import bases, digits, error, iterate, risk, speed
from sketchviz.figures.view import Views

VIEWS: Views = {
    "error": error.VIEW,
    "bases": bases.VIEW,
    "iterate": iterate.VIEW,
    "digits": digits.VIEW,
    "speed": speed.VIEW,
    "risk": risk.VIEW,
}
