"""One colour for m, one for ν, and a colour and marker for each method and sketch."""

from typing import NamedTuple

from sketchviz.sketches import SKETCHES
from sketchviz.solvers.methods import METHODS

# After Okabe and Ito's palette for colour-blind readers, darkened to stand out on white.
INK, GREY, BLUE, ORANGE, GREEN = "#1f2430", "#737b88", "#0072b2", "#c98200", "#009468"
RED, PINK, SKY, PURPLE, OLIVE = "#d54e00", "#c4619b", "#2f9fd8", "#6f4cc3", "#857a12"
BROWN, NAVY = "#8f5a3c", "#2b3f8f"
ON_DARK = {
    INK: "#f0f2f6",
    GREY: "#9aa3b2",
    BLUE: "#4a9eea",
    ORANGE: "#f0b030",
    GREEN: "#2fc495",
    RED: "#ff7a3d",
    PINK: "#e694c3",
    SKY: "#9adcff",
    PURPLE: "#a98bf5",
    OLIVE: "#cfc44a",
    BROWN: "#d2a184",
    NAVY: "#aab8ff",
}
HEAT = [[0.0, "#0b3d78"], [0.5, "#4fa3c7"], [1.0, "#f3efc8"]]
_MARKERS = (
    *("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "cross", "hexagram"),
    *("bowtie", "pentagon", "triangle-up", "triangle-right", "hourglass", "star-diamond"),
)


class Style(NamedTuple):
    colour: str
    marker: str = "circle"


def _styles(names: list[str], colours: list[str], first_marker: int) -> dict[str, Style]:
    return {
        name: Style(colours[k % len(colours)], _MARKERS[(k + first_marker) % len(_MARKERS)])
        for k, name in enumerate(names)
    }


# By place in the registry, so that a new entry at its end is drawn without further ado.
METHOD_STYLES = _styles(
    [*METHODS],
    [GREY, OLIVE, ORANGE, NAVY, BROWN, PINK, BLUE, SKY, RED, GREY, OLIVE, ORANGE, NAVY, RED],
    first_marker=8,
) | {"auto": Style(INK, "star")}
SKETCH_STYLES = _styles(
    [*SKETCHES], [BLUE, SKY, GREY, BROWN, ORANGE, OLIVE, RED, PINK, NAVY], first_marker=0
)
THEORY = Style(INK)
NEUTRAL = Style(GREY)
# Green and purple mean nothing else, in figures and in formulas.
SIZE = Style(GREEN)  # the sketch size m
PENALTY = Style(PURPLE)  # ν
