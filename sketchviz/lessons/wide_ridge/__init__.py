"""Charts for wide ridge regression."""

from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.wide_ridge import bounds, errors, mse, scores
from sketchviz.lessons.wide_ridge.error_charts import draw_freedom, draw_iterations, draw_size
from sketchviz.lessons.wide_ridge.score_chart import draw_scores
from sketchviz.lessons.wide_ridge.setting import Compared, Wide
from sketchviz.lessons.wide_ridge.theorem_charts import draw_bounds, draw_mse

VIEWS: Views = {
    "iterations": View(errors.AtSize, errors.against_iterations, draw_iterations),
    "scores": View(Wide, scores.run, draw_scores),
    "size": View(Compared, errors.against_size, draw_size),
    "freedom": View(errors.AtSize, errors.against_freedom, draw_freedom),
    "bounds": View(bounds.Settings, bounds.run, draw_bounds),
    "mse": View(mse.Settings, mse.run, draw_mse),
}
