"""The start page's figure."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series, over_trials
from sketchviz.charts.palette import GREY, INK, SKETCH_STYLES, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.start import experiment as start

_SHOWN_SIZE = 40


def draw(result: start.Result) -> Chart:
    sizes, style = np.array(result.sizes), SKETCH_STYLES["gaussian"]
    opening = int(np.abs(sizes - _SHOWN_SIZE).argmin())
    misses = 100 * np.abs(result.slopes / result.slope - 1)
    ends, (a, y), (mixed_a, mixed_y) = np.array([-3.5, 3.5]), result.points.T, result.mixtures.T
    reach = 1.05 * float(np.abs(y).max())
    cloud = Panel(
        f"{start.POINTS:,} points, mixed down to m",
        Axis("Input a", low=-3.5, high=3.5),
        Axis("Target y", low=-reach, high=reach),
        [
            Series("All points", a, y, Style(GREY), "points", size=2.5),
            Series("Sketch", mixed_a, mixed_y, style, "points", reveal=np.arange(mixed_a.size) + 1),
            Series("Fit to all", ends, result.slope * ends, Style(INK), "line"),
            Series("Fit to the sketch", ends, np.outer(result.slopes[0], ends), style, "line"),
        ],
    )
    error = Panel(
        "The error falls quickly with m",
        Axis("Sketch size m", "sizes"),
        Axis("Error of the slope, %", low=0),
        [
            *over_trials(f"Median of {len(misses)} sketches, with 10–90%", sizes, misses, style),
            Series(
                "This sketch",
                sizes[:, None],
                misses[0][:, None],
                Style(INK, "diamond"),
                "points",
                size=12,
            ),
        ],
    )
    captions = [
        f"m = {m}: slope {slope:.3f}, against {result.slope:.3f} from all points"
        for m, slope in zip(sizes, result.slopes[0], strict=True)
    ]
    return Chart(
        [cloud, error],
        f"With **{sizes[opening]}** mixtures in place of {start.POINTS:,} points, the slope is "
        f"typically off by **{number(np.median(misses[:, opening]))}%**.",
        Player("Sketch size m", result.sizes, captions, opening, autoplay=True),
    )


VIEWS: Views = {"idea": View(start.Settings, start.run, draw)}
