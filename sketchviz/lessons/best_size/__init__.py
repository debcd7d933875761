"""Charts of cost against sketch size."""

import math

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import (
    BLUE,
    GREEN,
    INK,
    METHOD_STYLES,
    ORANGE,
    PURPLE,
    RED,
    THEORY,
    Style,
)
from sketchviz.charts.text import duration, number
from sketchviz.lessons.best_size import experiment as best_size
from sketchviz.lessons.best_size.experiment import Model, Modelled, Settings, Timed
from sketchviz.lessons.common.view import View, Views
from sketchviz.theory import best_size as theory

_PARTS = {
    "Sketch": Style(GREEN, "square"),
    "Factor": Style(ORANGE, "triangle-up"),
    "Iterate": Style(BLUE, "triangle-down"),
}
_TOTAL, _BEST, _PAPER = Style(INK), Style(RED, "star"), Style(PURPLE)
_SIZE_AXIS = Axis("Sketch size m", "sizes")
_HIGHEST_SHARE = 1.8
_MARKED = slice(4, None, 10)


def _rules(s: Settings) -> list[Rule]:
    rules = [Rule("classical", "x", s.classical)]
    prescribed = [s.prescribed(eps) for eps in s.precisions]
    if not math.isnan(prescribed[0]):
        rules.append(Rule("m*", "x", prescribed, along=0.9, style=_PAPER, side="before"))
    return rules


def _player(s: Settings) -> Player:
    captions = [f"Precision ε = {number(eps)}" for eps in s.precisions]
    return Player("Precision ε", [-math.log10(eps) for eps in s.precisions], captions, s.frame)


def _theorem_notes(s: Settings) -> list[str]:
    size = theory.paper_size(s.sketch, s.n, s.d, s.eps)
    if size is None:
        return [f"No m\\* is drawn: the theorems need n > d² = {s.d**2:,}."]
    return ["The formula for m\\* exceeds n here, so n is marked."] if size > s.n else []


def _best_marker(name: str, sizes: Array, costs: Array) -> Series:
    return Series(name, sizes[:, None], costs[:, None], _BEST, "points", size=17)


def _model_panel(result: Modelled, model: Model, title: str) -> Panel:
    sizes, series = result.sizes, []
    for (name, style), shares in zip(_PARTS.items(), np.moveaxis(model.parts, 2, 0), strict=True):
        if shares.any():  # hollow markers tell the dashed curves apart without colour
            hollow = Style(style.colour, f"{style.marker}-open")
            series += [
                Series(name, sizes, shares, style, "theory", legend=False),
                Series(name, sizes[_MARKED], shares[:, _MARKED], hollow, "points"),
            ]
    series += [
        Series("Total", sizes, model.parts.sum(axis=2), _TOTAL, "theory"),
        _best_marker("Best", model.cheapest, model.at_cheapest),
    ]
    cost = Axis("Cost ÷ classical cost", low=0, high=_HIGHEST_SHARE)
    return Panel(title, _SIZE_AXIS, cost, series, _rules(result.settings))


def draw_model(result: Modelled) -> Chart:
    s, paper, flops, frame = result.settings, result.paper, result.flops, result.settings.frame

    def cheapest(model: Model) -> str:
        return f"**m = {model.cheapest[frame]:,.0f}** ({model.at_cheapest[frame]:.0%})"

    prescribed = s.prescribed(s.eps)
    by_theorem = f"m\\* = {prescribed:,} costs {paper.at_prescribed[frame]:.0%} and "
    sentence = (
        f"Against the classical m = {s.classical:,}, in the paper’s model "
        f"{'' if math.isnan(prescribed) else by_theorem}the cheapest is {cheapest(paper)}; "
        f"counting every flop, it is {cheapest(flops)}."
    )
    notes = [*result.notes, *_theorem_notes(s)]
    if s.sketch == "gaussian":
        notes.append("The paper takes a Gaussian sketch to be free, given enough processors.")
    panels = [
        _model_panel(result, paper, "The paper’s model"),
        _model_panel(result, flops, "Counting every flop"),
    ]
    return Chart(panels, sentence, _player(s), notes)


def _iteration_panel(result: Timed) -> Panel:
    s, sizes = result.settings, result.sizes
    series = [Series("PCG", sizes, result.iterations, METHOD_STYLES["pcg"])]
    critical = theory.critical_size(s.sketch, s.d)
    bound = [[theory.iterations(critical, m, eps) for m in sizes] for eps in s.precisions]
    series.append(Series("The paper’s bound", sizes, np.ceil(bound), THEORY, "theory"))
    most = 1.3 * float(np.nanmax(result.iterations))
    steps = Axis("Iterations to reach ε", low=0, high=most)
    return Panel("Iterations", _SIZE_AXIS, steps, series, _rules(s))


def _timed_sentence(result: Timed, totals: Array) -> str:
    s = result.settings
    seconds = {int(m): t for m, t in zip(result.sizes, totals, strict=True) if math.isfinite(t)}
    best = min(seconds, key=seconds.__getitem__)
    others = [
        f"{name} = {m:,} took {duration(seconds[int(m)])}"
        for name, m in (("the classical m", s.classical), ("the paper’s m\\*", s.prescribed(s.eps)))
        if m in seconds
    ]
    quickest = f"The quickest size tried was **m = {best:,}**, at {duration(seconds[best])}"
    return "; ".join([quickest, *others]) + "."


def draw_timed(result: Timed) -> Chart:
    s, sizes = result.settings, result.sizes
    parts = dict(zip(_PARTS, np.moveaxis(result.seconds, 2, 0), strict=True))
    notes = [*result.notes, *_theorem_notes(s)]
    if s.sketch == "gaussian" and not s.charge_sketch:
        omitted = duration(np.nanmax(parts.pop("Sketch")))
        notes.append(f"As in the paper, forming SA is left out. It took up to {omitted}.")
    if s.prescribed(s.eps) > sizes[-1]:
        notes.append(f"m\\* is beyond the largest size timed, {sizes[-1]:,}.")
    totals = np.sum(list(parts.values()), axis=0)
    quickest = np.nan_to_num(totals, nan=np.inf).argmin(axis=1)
    series = [Series(name, sizes, 1000 * spent, _PARTS[name]) for name, spent in parts.items()]
    series += [
        Series("Total", sizes, 1000 * totals, _TOTAL),
        _best_marker("Best", sizes[quickest], 1000 * totals[np.arange(len(totals)), quickest]),
    ]
    time = Panel("Measured time", _SIZE_AXIS, Axis("Time (ms)", low=0), series, _rules(s))
    sentence = _timed_sentence(result, totals[s.frame])
    return Chart([time, _iteration_panel(result)], sentence, _player(s), notes)


VIEWS: Views = {
    "model": View(Settings, best_size.run_model, draw_model),
    "timed": View(best_size.TimedSettings, best_size.run_timed, draw_timed),
}
