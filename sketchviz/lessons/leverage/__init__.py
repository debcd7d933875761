"""Charts for leverage score sampling with accelerated coordinate descent."""

from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.leverage import data, growth, kept, logistic, race, scores
from sketchviz.lessons.leverage.effort_chart import draw_logistic, draw_race
from sketchviz.lessons.leverage.sampling_chart import draw_kept, draw_scores
from sketchviz.lessons.leverage.scaling_chart import draw_growth

VIEWS: Views = {
    "kept": View(data.RowSettings, kept.run, draw_kept),
    "scores": View(data.Settings, scores.run, draw_scores),
    "race": View(data.Settings, race.run, draw_race),
    "growth": View(data.ShapeSettings, growth.run, draw_growth),
    "logistic": View(logistic.Settings, logistic.run, draw_logistic),
}
