from functools import cache

import numpy as np

from sketchviz.lessons.common.picture import LARGE, SHARP_NU, blur, leading
from sketchviz.lessons.start import enough, picture
from tests.statements import Claim, StepCheck
from tests.statements.ridge import finer_patterns_shrink_more

STATEMENTS = {
    "idea": [
        Claim(
            "a few give nearly the same slope",
            lambda run: np.median(np.abs(run().slopes[:, 15] / run().slope - 1)) < 0.1,
        ),
    ],
}


@cache
def whole_error(settings):
    return picture.with_whole(picture.Result(settings)).whole


def loses_little(scene, _):
    errors, whole = scene.result.errors, whole_error(scene.result.settings)
    return whole < errors[-1] < whole + 0.025 and errors[0] > 0.5


def rows_are_the_spots(scene, _):
    data, spots = scene.result.blur(LARGE), scene.chart.panels[0].pictures[1].pixels
    weights = spots.reshape(len(spots), -1)
    weights = weights / weights.sum(axis=1, keepdims=True) * np.sqrt(4096 / 8192)
    return 0 < np.abs(data.truth @ weights.T - data.y[:, : len(spots)]).max() < 1e-3


def is_the_minimiser(scene, _):
    data, x = scene.result.settings.blur(LARGE), scene.result.answer
    gradient = data.transposed_times(data.times(x) - data.y) + SHARP_NU**2 * x
    return np.linalg.norm(gradient) / SHARP_NU**2 < 1e-5 * np.linalg.norm(x)


def one_sketch_serves_each_colour(scene, _):
    settings, m = scene.result.settings, picture.SIZES[1]
    data = settings.blur(LARGE)
    SA, Sy = data.sketched(m, np.random.default_rng([settings.seed, m]))
    still_true = np.abs(data.truth @ SA.T - Sy).max() < 0.01
    return still_true and np.allclose(scene.result.restored[1] @ SA.T, Sy, atol=1e-3)


def the_rest_is_left_out(scene, _):
    x, count = picture.ridge_answer(scene.result.data), scene.opening["above"]
    held = np.linalg.norm(x @ leading(LARGE)[1][:, :count]) / np.linalg.norm(x)
    return count < 1024 and held > 0.9995 and loses_little(scene, _)


def that_many_will_do(_, after):
    data = after.result.settings.blur(LARGE)
    whole = data.distance(picture.ridge_answer(data, enough.LARGER_NU))
    near = data.distance(after.result.restored) < whole + 0.025
    return near and abs(after.opening["above"] / 600 - 1) < 0.03


STEPS = [
    StepCheck("still get nearly its answer", loses_little),
    StepCheck("one spot in each row", rows_are_the_spots),
    StepCheck("The minimiser $x^*$", is_the_minimiser),
    StepCheck("which share one sketch", one_sketch_serves_each_colour),
    StepCheck("the finer the pattern", lambda s, _: finer_patterns_shrink_more(s, blur(LARGE))),
    StepCheck("about that many random equations will do", the_rest_is_left_out),
    StepCheck("falls tenfold about every 300", that_many_will_do),
    StepCheck("but not equal to it", loses_little),
]
