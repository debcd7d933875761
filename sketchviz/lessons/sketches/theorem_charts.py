"""Proven sketch sizes and the covariance bound, each beside what was measured."""

import math

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import BLUE, INK, ORANGE, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.sketches import covariance, critical
from sketchviz.sketches import SKETCHES

_OPENING_TARGET = 0.5


def _rows(size: float) -> str:
    return "over n" if math.isnan(size) else f"{size:,.0f}"


def draw_critical(result: critical.Result) -> Chart:
    targets, n = critical.TARGETS, result.settings.n
    y = Axis("Rows needed m", "log", np.nanmin(result.measured) / 2, 2 * result.proven.max())
    rules = [Rule("all n rows", "y", n), Rule("", "x", targets, style=Style(INK))]
    panels = [
        Panel(
            SKETCHES[kind].label,
            Axis("Target distortion ε"),
            y,
            [
                Series("Measured", targets, measured, SKETCH_STYLES[kind]),
                Series(f"Theorem {theorem}", targets, proven, THEORY, "theory"),
            ],
            rules,
        )
        for kind, theorem, measured, proven in zip(
            critical.KINDS, ("5.2", "5.1"), result.measured, result.proven, strict=True
        )
    ]
    at = targets.index(_OPENING_TARGET)
    (gaussian, srht), asked = result.measured[:, at], result.proven[:, at]
    sentence = (
        f"For a distortion of {_OPENING_TARGET}, a Gaussian sketch took **{_rows(gaussian)}** rows "
        f"and an SRHT **{_rows(srht)}**; the theorems ask for {_rows(asked[0])} and "
        f"{_rows(asked[1])}."
    )
    captions = [
        f"ε = {target}: Gaussian {_rows(first)} rows, SRHT {_rows(second)}"
        for target, (first, second) in zip(targets, result.measured.T, strict=True)
    ]
    notes = []
    if result.proven[1].min() > n:
        notes.append("An SRHT has at most n rows, so at this size Theorem 5.1 promises nothing.")
    if np.isnan(result.measured).any():
        notes.append("A point is missing where n rows were not enough.")
    return Chart(panels, sentence, Player("Target ε", targets, captions, at), notes)


def draw_covariance(result: covariance.Result) -> Chart:
    sizes, medians = covariance.SIZES, np.median(result.errors, axis=0)
    y = Axis("Error ‖Σ̃ − Σ‖/‖Σ‖", "log", medians.min() / 2, 1.5 * result.bounds.max())
    cases = [("Equal", Style(ORANGE, "square")), ("Decaying", Style(BLUE))]
    panels = [
        Panel(
            f"{name} variances: d<sub>Σ</sub> = {number(result.dimensions[k])}",
            Axis("Samples m", "sizes"),
            y,
            [
                *over_trials("Measured", sizes, result.errors[..., k], style),
                Series("Theorem 5.3", sizes, result.bounds[:, k], THEORY, "theory"),
            ],
            [Rule("", "x", sizes, style=Style(INK))],
        )
        for k, (name, style) in enumerate(cases)
    ]
    (equal, decaying), bounds = medians[-1], result.bounds[-1]
    sentence = (
        f"From {sizes[-1]:,} samples of {result.settings.variables} variables, the median error is "
        f"**{number(equal)}** with equal variances and **{number(decaying)}** with decaying ones; "
        f"the bounds are {number(bounds[0])} and {number(bounds[1])}."
    )
    captions = [
        f"m = {m:,}: error {number(first)} if equal, {number(second)} if decaying"
        for m, (first, second) in zip(sizes, medians, strict=True)
    ]
    return Chart(panels, sentence, Player("Samples m", sizes, captions))
