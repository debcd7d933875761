"""The structural conditions with their error bounds, and the mean squared error."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import BLUE, GREEN, INK, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.wide_ridge import bounds, mse
from sketchviz.lessons.wide_ridge.error_charts import SOLUTION_ERROR, clipped, short_label
from sketchviz.theory.wide_ridge import LIMITS

_CONDITIONS = ("(6)", "(8)")
_ROUNDING = 1e-13
_STYLES = (Style(BLUE, "square"), Style(GREEN, "diamond"))


def _met(frame: bounds.Frame) -> str:
    sides = zip(_CONDITIONS, frame.conditions, LIMITS, strict=True)
    met = [name for name, side, limit in sides if side < limit]
    return ("neither condition holds", f"{listed(met)} holds", "(6) and (8) hold")[len(met)]


def _padded(values: Array | None, count: int) -> Array:
    known = clipped([] if values is None else values)
    return np.append(known, np.full(count - known.size, np.nan))


def _bounds_sentence(frame: bounds.Frame) -> str:
    path, opening = frame.path, f"At m = {frame.m:,}, **{_met(frame)}**"
    if path.diverged:
        return f"{opening} and the run diverges: raise m or ν, or sample by ridge leverage."
    step, error = path.solution.size - 1, f"**{number(path.solution[-1])}**"
    promised = [bound[step - 1] for bound in frame.bounds if bound is not None]
    promise = f"the bound is {number(min(promised))}" if promised else "no bound applies"
    if promised and min(promised) < _ROUNDING:
        promise += ", which ignores rounding"
    return f"{opening}: after step {step} the error is {error}, and {promise}."


def draw_bounds(result: bounds.Result) -> Chart:
    s, frames = result.settings, result.frames
    sizes, steps = [frame.m for frame in frames], np.arange(s.steps + 1)
    paths = [_padded(frame.path.solution, steps.size) for frame in frames]
    errors = [Series(short_label(s.sketch), steps, paths, SKETCH_STYLES[s.sketch])]
    sides, rules = [], [Rule("", "x", sizes, style=Style(INK))]
    for k, (name, style) in enumerate(zip(_CONDITIONS, _STYLES, strict=True)):
        sides.append(Series(f"Condition {name}", sizes, [f.conditions[k] for f in frames], style))
        rules.append(Rule(f"limit of {name}", "y", LIMITS[k], along=0.92, style=style))
        if any(frame.bounds[k] is not None for frame in frames):
            curves = [_padded(frame.bounds[k], s.steps) for frame in frames]
            errors.append(
                Series(f"Theorem {k + 1}, from {name}", steps[1:], curves, style, "theory")
            )
    panels = [
        Panel(
            "The conditions",
            Axis("Sketch size m", "sizes"),
            Axis("Distortion", "log"),
            sides,
            rules,
        ),
        Panel("The error at that m", Axis("Iteration"), Axis(SOLUTION_ERROR, "log"), errors),
    ]
    note = "A bound is drawn only where its condition holds; Theorem 2 also needs ν ≤ σ₁."
    if result.proven_size:
        condition = _CONDITIONS[s.sketch == "ridge_leverage"]
        note += f" To be 90% sure of {condition}, Theorem 3 asks for m = {result.proven_size:,.0f}."
    player = Player("Sketch size m", sizes, [f"m = {f.m:,}: {_met(f)}" for f in frames])
    return Chart(panels, _bounds_sentence(frames[-1]), player, [*result.notes, note])


def _times(ratio: float) -> str:
    return f"{ratio:.3f} times" if ratio < 10 else f"{number(ratio)} times"


def draw_mse(result: mse.Result) -> Chart:
    kind, sizes = result.settings.sketch, result.sizes
    x, y = Axis("Sketch size m", "sizes"), Axis("MSE after one step / MSE of x*", "log")
    measured = over_trials(short_label(kind), sizes, result.ratios, SKETCH_STYLES[kind])
    rules = [
        Rule("", "y", 1.0),
        Rule("", "x", sizes, style=Style(INK)),
    ]
    close_up = y if result.ratios.max() > 10 else Axis(y.title)
    panels = [Panel("What one step costs", x, close_up, measured, rules)]
    medians, notes = np.median(result.ratios, axis=0), list(result.notes)
    if np.isfinite(result.bounds).any():
        # As a stroke at each size, since the conditions may hold at one size only.
        strokes = np.outer(sizes, [0.8, 1.25, np.nan]).ravel()
        bound = Series("Theorem 4", strokes, np.repeat(result.bounds, 3), THEORY, "theory")
        panels.append(Panel("Beside the bound", x, y, [*measured, bound], rules))
    if np.isnan(result.bounds).any():
        notes.append("Theorem 4 is drawn only at sizes where every draw meets (6) or (8).")
    last = result.bounds[-1]
    allowed = "does not cover every draw" if np.isnan(last) else f"allows {number(last)} times"
    sentence = (
        f"At m = {sizes[-1]:,}, one step has a median of **{_times(medians[-1])}** the "
        f"MSE of exact ridge regression; Theorem 4 {allowed}."
    )
    captions = [f"m = {m:,}: {_times(v)}" for m, v in zip(sizes, medians, strict=True)]
    return Chart(panels, sentence, Player("Sketch size m", sizes, captions), notes)
