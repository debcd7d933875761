"""The choices a caller makes, checked once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from sketchviz import checks
from sketchviz.sketches import family_of
from sketchviz.sketches.protocol import Family, SketchOptions
from sketchviz.sketches.scores import SCORE_METHODS

_fraction = partial(checks.number, positive=True, below=1.0)
_CHECKS: dict[str, Callable[[str, Any], object]] = {
    "sketch": lambda name, value: family_of(value, name),
    "sketch_size": checks.count,
    "tol": checks.number,
    "max_iter": partial(checks.count, least=0),
    "step": partial(checks.number, positive=True),
    "momentum": partial(checks.number, below=1.0),
    "aspect": _fraction,
    "deviation": _fraction,
    "directions": checks.count,
    "nonzeros": checks.count,
    "scores": partial(checks.choice, known=SCORE_METHODS),
}


@dataclass(frozen=True)
class Options:
    """None leaves the choice to the method. `solve` documents each field."""

    sketch: Family | None = None
    sketch_size: int | None = None
    tol: float = 1e-12
    max_iter: int | None = None
    step: float | None = None
    momentum: float | None = None
    aspect: float | None = None
    deviation: float = 0.125
    directions: int = 1
    nonzeros: int = SketchOptions.nonzeros
    scores: str = SketchOptions.scores

    @classmethod
    def checked(cls, **given: Any) -> "Options":
        for name in given.keys() - _CHECKS.keys():
            raise TypeError(f"{name} is not an option; the options are {', '.join(_CHECKS)}.")
        values: dict[str, Any] = {
            name: _CHECKS[name](name, value) for name, value in given.items() if value is not None
        }
        return cls(**values)
