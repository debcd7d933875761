"""Small charts that use every part of the kit."""

import numpy as np

from sketchviz.charts import Axis, Chart, Fan, Gallery, Panel, Picture, Player, Point, Rule, Series
from sketchviz.charts.palette import BLUE, GREEN, NEUTRAL, ORANGE, THEORY, Style

SIZES = np.arange(10.0, 210.0, 10)
RAMP = np.linspace(0, 1, 32 * 32).reshape(32, 32)
SHRINK = np.array([0.8, -0.6])  # what one step of descent does to each coordinate


def player(**options):
    sentences = [f"With **m = {m:.0f}** the error is {1 / m:.3f}." for m in SIZES]
    return Player("m", SIZES, start=4, sentences=sentences, best=("Best m", 148), **options)


def gallery():
    frames = np.stack([RAMP * m / SIZES[-1] for m in SIZES])
    frames[0] = np.nan
    captions = [f"{m:.0f} rows" for m in SIZES]
    return Gallery("Pictures", [Picture("Truth", RAMP), Picture("Found", frames, caption=captions)])


def curves():
    series = [
        Series("Sketch", SIZES, 1 / SIZES, Style(BLUE)),
        Series("Theory", SIZES, 3 / SIZES, THEORY, "theory"),
        Series("Diverging", SIZES, np.exp(SIZES / 15) / 20, Style(ORANGE), "line"),
        Series("Moving", SIZES, np.outer(SIZES, SIZES) ** -0.7, Style(GREEN), "line"),
        Series(
            "Here",
            SIZES[:, None],
            1 / SIZES[:, None],
            Style(BLUE),
            "points",
            legend=False,
            handle=True,
        ),
    ]
    rules = [Rule("m", "x", SIZES, handle=True), Rule("Goal", "y", 0.002)]
    return Panel("Error", Axis("Sketch size m"), Axis("Error", "log", high=10), series, rules)


def plane(start=(1.5, 1.0)):
    steps = SHRINK[:, None] ** np.arange(8)
    turn = np.linspace(0, 2 * np.pi, 25)
    fan = Fan(np.outer(np.cos(turn[:-1]), steps[0]), np.outer(np.sin(turn[:-1]), steps[1]), (0, 0))
    series = [
        Series("Level", 1.8 * np.cos(turn), 0.6 * np.sin(turn), NEUTRAL, "contour", legend=False),
        Series("Descent", start[0] * steps[0], start[1] * steps[1], Style(BLUE), "path", fan=fan),
        Series("Gradient", [0, -1], [0, -1], Style(GREEN), "arrow"),
    ]
    x, y = Axis("First", low=-2, high=2), Axis("Second", low=-1.5, high=1.5)
    return Panel("Valley", x, y, series, equal=True, point=Point("Start", *start, ("a", "b")))


def everything(**options):
    return Chart([gallery(), curves(), plane()], player=player(**options))
