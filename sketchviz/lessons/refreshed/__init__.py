"""Charts for the lesson on refreshed sketches."""

from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.refreshed import momentum, race, step_size
from sketchviz.lessons.refreshed.momentum_charts import draw_fixed_map, draw_refreshed_map
from sketchviz.lessons.refreshed.race_chart import draw_race
from sketchviz.lessons.refreshed.step_charts import draw_fixed_steps, draw_refreshed_steps
from sketchviz.lessons.refreshed.trials import TrialSettings

VIEWS: Views = {
    "race": View(race.Settings, race.run, draw_race),
    "step": View(step_size.Settings, step_size.run_refreshed, draw_refreshed_steps),
    "fixed_step": View(step_size.Settings, step_size.run_fixed, draw_fixed_steps),
    "momentum": View(TrialSettings, momentum.run, draw_refreshed_map),
    "fixed_momentum": View(TrialSettings, momentum.run, draw_fixed_map),
}
