"""Keeping rows by their leverage, and accelerated coordinate descent on those kept."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.leverage import growth, kept, logistic, race, scores

VIEWS: Views = {
    "kept": kept.VIEW,
    "scores": scores.VIEW,
    "race": race.VIEW,
    "growth": growth.VIEW,
    "logistic": logistic.VIEW,
}
