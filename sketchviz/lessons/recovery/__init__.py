"""Recovering the full solution from a random subspace."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.recovery import bases, digits, error, iterate, picture, risk, speed

VIEWS: Views = {
    "picture": picture.VIEW,
    "error": error.VIEW,
    "speed": speed.VIEW,
    "bases": bases.VIEW,
    "iterate": iterate.VIEW,
    "digits": digits.VIEW,
    "risk": risk.VIEW,
}
