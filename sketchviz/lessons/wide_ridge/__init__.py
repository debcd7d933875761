"""Ridge regression with far more columns than rows."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.wide_ridge import bounds, cost, draws, freedom, iterations, mse, scores, size

VIEWS: Views = {
    "draws": draws.VIEW,
    "iterations": iterations.VIEW,
    "size": size.VIEW,
    "freedom": freedom.VIEW,
    "scores": scores.VIEW,
    "cost": cost.VIEW,
    "bounds": bounds.VIEW,
    "mse": mse.VIEW,
}
