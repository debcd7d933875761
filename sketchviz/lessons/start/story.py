"""The figures of the opening steps: the photograph, its equations, and their answers."""

from dataclasses import dataclass, replace
from typing import Any

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Gallery, Player
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.picture import (
    LARGE,
    SHARP_NU,
    PhotoSettings,
    blur,
    credit,
    in_channels,
    picture,
    ridge_answer,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.start import picture as sketched
from sketchviz.lessons.start.picture import blurred, original

ROWS = tuple(range(1, 13))  # of A, from 1


def draw_result(result: sketched.Result) -> Chart:
    pictures = Gallery("", [original(result.data), sketched.restored(result)])
    player = size_player(result.sizes, [""] * len(result.sizes))
    return Chart([pictures], player=player, notes=[credit(result.settings.photo)])


def shape_numbers(result: sketched.Result, frame: int) -> dict[str, Any]:
    (n, d), m = result.data.shape, result.sizes[frame]
    return {"n": n, "d": d, "m": m, "added": round(n / m), "nu": SHARP_NU}


@dataclass(frozen=True)
class Whole:
    settings: PhotoSettings
    answer: Array  # x* [channel, pixel]


def run_whole(settings: PhotoSettings) -> Whole:
    return Whole(settings, ridge_answer(settings.blur(LARGE)))


def run_nothing(settings: PhotoSettings) -> PhotoSettings:
    return settings


def draw_equations(settings: PhotoSettings) -> Chart:
    data = settings.blur(LARGE)
    spots = [data.row(i - 1) / data.row(i - 1).max() for i in ROWS]
    pictures = [
        replace(original(data), name="The unknown x"),
        picture("Row i of A", spots, "the weights of one spot"),
        blurred(data),
    ]
    player = Player("Row i", ROWS, [f"i = {i}" for i in ROWS], start=0)
    return Chart([Gallery("", pictures)], player=player, notes=[credit(settings.photo)])


def draw_whole(whole: Whole) -> Chart:
    data = whole.settings.blur(LARGE)
    answer = in_channels("Exact answer x*", whole.answer, f"from all {data.shape[0]:,} equations")
    pictures = Gallery("", [original(data), blurred(data), answer])
    return Chart([pictures], notes=[credit(whole.settings.photo)])


def problem_numbers(*_: Any) -> dict[str, Any]:
    n, d = blur(LARGE).shape
    return {"n": n, "d": d, "nu": SHARP_NU}


RESULT = View(sketched.Settings, sketched.run_sketches, draw_result, numbers=shape_numbers)
EQUATIONS = View(PhotoSettings, run_nothing, draw_equations, numbers=problem_numbers)
WHOLE = View(PhotoSettings, run_whole, draw_whole, numbers=problem_numbers)
