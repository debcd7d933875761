"""Ridge regression with far more columns than rows."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.wide_ridge import bounds, freedom, iterations, mse, scores, size

VIEWS: Views = {
    "iterations": iterations.VIEW,
    "scores": scores.VIEW,
    "size": size.VIEW,
    "freedom": freedom.VIEW,
    "bounds": bounds.VIEW,
    "mse": mse.VIEW,
}
