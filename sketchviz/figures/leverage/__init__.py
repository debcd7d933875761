"""Charts for leverage score sampling with accelerated coordinate descent."""

from sketchviz.experiments.leverage import data, growth, kept, logistic, race, scores
from sketchviz.figures.leverage.effort import draw_logistic, draw_race
from sketchviz.figures.leverage.sampling import draw_kept, draw_scores
from sketchviz.figures.leverage.scaling import draw_growth
from sketchviz.figures.view import View, Views

VIEWS: Views = {
    "kept": View("Rows kept", data.RowSettings, kept.run, draw_kept),
    "scores": View("Finding scores", data.Settings, scores.run, draw_scores),
    "race": View("Race", data.Settings, race.run, draw_race),
    "growth": View("Work against n", data.ShapeSettings, growth.run, draw_growth),
    "logistic": View("Logistic loss", logistic.Settings, logistic.run, draw_logistic),
}
