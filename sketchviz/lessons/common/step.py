"""A step of a guided lesson, as plain data: a card and one figure.

Words and formulas are written as `charts/typeset.py` says. They may quote any number of the figure:
its view's settings, what the view's `numbers` gives, @at for the player's value, and @sentence.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.view import View


@dataclass(frozen=True)
class Figure:
    """Some of a view's chart. Names may hold a * for any text, and each must match something.

    The figure holds, from the top: the `board`, the chosen `panels`, and the player. With neither
    of the first two, the `diagram` fills it.
    """

    view: View[Any, Any]
    values: Values = field(default_factory=dict)  # what differs from the view's defaults
    _: KW_ONLY
    panels: Sequence[int] = (0,)
    hide: Sequence[str] = ()  # curves, lines and pictures that are not introduced yet
    lit: Sequence[str] = ()  # those that the card speaks of; the others fade
    board: Sequence[str] = ()  # lines of LaTeX, set large
    diagram: Literal["rows", "columns"] | None = None  # S·A = SA or A·S = AS, for @n, @d and @m
    player: Literal["shown", "plays", "hidden"] = "shown"  # it plays up to the opening frame
    draws: int = 1  # seeds that "New draw" goes through
    # For a view that Explore lacks: the "view" and values to open. "@at" is the player's value.
    explore: Values | None = None


@dataclass(frozen=True)
class Calculation:
    """A number to work out. The figure then goes to the student's answer, in one of two ways.

    If the answer `is_on` the "player", the player goes to the frame nearest to it. If it is on the
    "x" or "y" axis, it is drawn as a line across the last panel that has axes.
    """

    prompt: str
    symbol: str  # LaTeX, before the field
    answer: float | str  # or the name of a number of the figure, at the frame that it opens on
    is_on: Literal["player", "x", "y"]
    outcome: str  # what the figure shows once there is an answer, right or wrong
    working: Sequence[str]  # lines of LaTeX
    tolerance: float = 0.03  # relative
    then: Figure | None = None  # replaces the step's figure once there is an answer


@dataclass(frozen=True)
class Prediction:
    """A guess. The figure then becomes `then`, with the earlier curves faint behind it."""

    prompt: str
    options: Sequence[str]
    answer: str
    outcome: str  # what happened, and why
    then: Figure
    with_before: bool = True


@dataclass(frozen=True)
class Term:
    """A standard term, for the topics page."""

    name: str
    definition: str
    formula: str = ""


@dataclass(frozen=True)
class Step:
    """About 50 words, at most one formula and at most one thing to do."""

    heading: str
    words: str
    figure: Figure
    _: KW_ONLY
    formula: Sequence[str] = ()  # lines of LaTeX, lined up at &&
    recall: str = ""  # a sentence or two on terms from earlier lessons
    question: Calculation | Prediction | None = None
    teaches: Sequence[Term] = ()
    playground: Values | None = None  # the problem that a link opens there
