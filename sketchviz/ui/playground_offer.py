"""What the playground's browser code offers to choose from. It is the same for every visitor."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sketchviz.charts.palette import GREY, ON_DARK, SKETCH_STYLES
from sketchviz.charts.text import label_html, to_html
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.shared_controls import LARGEST_SEED
from sketchviz.lessons.playground import errors
from sketchviz.lessons.playground.choices import SKETCHES, SOLVERS, STARTS
from sketchviz.lessons.playground.plots import PLOTS
from sketchviz.problems.picture import CREDIT
from sketchviz.sketches import family_of

LESSON_OF = {
    "distortion": "spectrum",
    "errors": "solver_race",
    "doubling": "adaptive_size",
    "recovery": "recovery",
}
# Each kind of problem: its label, and the setting that shapes it.
_DATA = {
    "exponential": ("Exponential", "decay"),
    "polynomial": ("Polynomial", "power"),
    "step": ("Step", "rank"),
    "flat": ("Flat", None),
    "drawn": ("Drawn", None),
    "typed": ("Formula", "typed"),
    "picture": ("Photograph", None),
    "digits": ("Digits", None),
    UPLOAD: ("My data", None),
    "low_rank": ("Low rank plus noise", "rank"),
    "fourier": ("Fourier features of the digits", None),
}
_HINTS = {
    "drawn": "Drag a point. Click to add one, and double-click to remove it.",
    "typed": "Type a formula in j, or paste a list of values.",
    "picture": f"Undoing a blur. {CREDIT}",
    "digits": "Even or odd, from 64 pixels. A is scaled to σ₁ = 1.",
    "fourier": "Even or odd, from d random features. A is scaled to σ₁ = 1.",
    UPLOAD: "As prepared on “Your data”, and scaled to σ₁ = 1.",
}
_RARE = ("low_rank", "fourier", "rademacher", "ridge_leverage")
_USUAL_SOLVERS = ("pcg", "ihs", "polyak_ihs", "sketch_and_solve", "cg", "direct")


def _chip(code: str, label: str, rare: bool, **more: Any) -> dict[str, Any]:
    return {"code": code, "label": label_html(label), "rare": rare, **more}


def _colours(colour: str) -> list[str]:
    return [colour, ON_DARK[colour]]


def _sketches(labels: Mapping[str, str]) -> list[dict[str, Any]]:
    return [
        _chip(
            code,
            label.removesuffix(" sampling"),
            code in _RARE,
            colour=_colours(SKETCH_STYLES[code].colour),
            help=family_of(code).description,
        )
        for code, label in sorted(labels.items(), key=lambda pair: pair[0] in _RARE)
    ]


def _solvers(labels: Mapping[str, str]) -> list[dict[str, Any]]:
    return [
        _chip(code, labels[code], False, colour=_colours(GREY))
        if code == "cg"
        else _chip(code, labels[code], code not in _USUAL_SOLVERS, marker=errors.MARKERS[code])
        for code in dict.fromkeys([*_USUAL_SOLVERS, *labels])
    ]


@cache
def offer() -> dict[str, Any]:
    return {
        "data": [
            _chip(code, label, code in _RARE, parameter=parameter)
            for code, (label, parameter) in _DATA.items()
        ],
        "hints": {code: to_html(hint) for code, hint in _HINTS.items()},
        "rows": [["even", "even rows"], ["uneven", "uneven rows"]],
        "sketches": _sketches(SKETCHES.options),
        "methods": _solvers(SOLVERS.options),
        "most": {control.key: control.most for control in (SKETCHES, SOLVERS)},
        "starts": [{"label": start.label, "note": to_html(start.note)} for start in STARTS],
        "largestSeed": LARGEST_SEED,
        "plots": [
            {
                "name": name,
                "question": plot.QUESTION,
                "lesson": LESSON_OF[name],
                "stepped": name in ("errors", "doubling"),
            }
            for name, plot in PLOTS.items()
        ],
    }
