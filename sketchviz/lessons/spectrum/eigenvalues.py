"""A histogram of all the eigenvalues, and its two edges against m."""

from dataclasses import replace
from functools import partial

import numpy as np

from sketchviz.charts import Chart, Panel, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import counted
from sketchviz.lessons.common.distortion import EIGENVALUE_AXIS, Drawn, Frame, distortion_panel
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.spectrum import sweep
from sketchviz.lessons.spectrum.sweep import Result, Settings, chart_of, run


def _says(whose: str, frame: Frame) -> str:
    stacks = (f", with {on.sum()} at {at:.3g}" for at, on in frame.stacked.items() if on.any())
    law = frame.prediction and "; {} says {:.2f} to {:.2f}".format(whose, *frame.prediction.edges)
    return "".join(stacks) + (law or "")


def draw(result: Result) -> Chart:
    s, frames = result.settings, result.frames
    style, sizes = SKETCH_STYLES[s.sketch], [frame.m for frame in frames]
    low, high = np.transpose([frame.edges for frame in frames])
    curves = [
        Series("Largest", sizes, high, Style(style.colour, "triangle-up"), "points"),
        Series("Smallest", sizes, low, Style(style.colour, "triangle-down"), "points"),
    ]
    name = "Gaussian theory" if result.borrowed else "Theory"
    histogram, notes = distortion_panel(
        [Drawn("Measured", style, frames, name)],
        regularised=s.regularised,
        opening=sizes.index(result.opening_size),
        title=counted(frames[0].eigenvalues.size, "eigenvalue"),
    )
    if predictions := [frame.prediction for frame in frames if frame.prediction]:
        lower, upper = zip(*(p.edges for p in predictions), strict=True)
        curves.append(Series(name, sizes, upper, THEORY, "theory"))
        curves.append(Series(f"{name}, smallest", sizes, lower, THEORY, "theory", legend=False))
        notes.append(f"Theory: {result.law_name}.")
    y, rules = (
        replace(EIGENVALUE_AXIS, low=-0.12 * high.max()),
        [Rule("", "y", 1.0), size_handle(sizes)],
    )
    panels = [histogram, Panel("The two extremes", SIZE_AXIS, y, curves, rules)]
    whose = "Gaussian theory" if result.borrowed else "theory"
    return chart_of(result, panels, partial(_says, whose), *notes)


VIEW = View(Settings, run, draw)


def judge_sparse(result: sweep.Result, frame: int) -> tuple[bool, str]:
    shown, nonzeros = result.frames[frame], result.settings.nonzeros
    feedback = (
        f"With {nonzeros} a column, the smallest at m = {shown.m} is {shown.edges.lower:.2f}."
    )
    return bool(shown.edges.lower >= 0.15 and nonzeros <= 4 and shown.m <= 1024), feedback


TAB = Tab(
    "Marchenko–Pastur",
    "The eigenvalues of C<sub>S</sub> for a Gaussian sketch fill a known shape, which without "
    "ν depends only on d/m.",
    ["sketch", "nonzeros", "regularised", "nu", "data"],
    title="Can the eigenvalues be predicted?",
    presets=[
        Preset(
            "Orthogonal is tighter",
            "An SRHT never repeats itself, so at m = 4d its eigenvalues lie inside a Gaussian "
            "sketch’s.",
            {"sketch": "srht", "compare": True},
        ),
        Preset(
            "With a penalty",
            "Only about d<sub>e</sub> eigenvalues spread out. Those damped by ν stay near 1.",
            {"regularised": True},
        ),
        Preset(
            "CountSketch fails",
            "When two rows that matter are added into the same new row, SA loses rank and "
            "an eigenvalue drops to nearly 0.",
            {"sketch": "countsketch", "rows": "uneven", "compare": True},
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, lift every eigenvalue to 0.15, with m ≤ 1,024 and at most four "
        "non-zeros a column.",
        {"sketch": "sjlt", "rows": "uneven", "nonzeros": 1},
        ["nonzeros", "at"],
        judge_sparse,
    ),
)
