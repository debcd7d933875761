"""The choices a caller makes, checked once."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from sketchviz import checks
from sketchviz.sketches import family_of
from sketchviz.sketches.protocol import Family, SketchOptions
from sketchviz.sketches.scores import SCORE_METHODS

_fraction = partial(checks.number, positive=True, below=1.0)


@dataclass(frozen=True)
class Options:
    """Each field with its check. None leaves the choice to the method. `solve` documents them."""

    sketch: Annotated[Family | None, lambda name, value: family_of(value, name)] = None
    sketch_size: Annotated[int | None, checks.count] = None
    tol: Annotated[float, checks.number] = 1e-12
    max_iter: Annotated[int | None, partial(checks.count, least=0)] = None
    step: Annotated[float | None, partial(checks.number, positive=True)] = None
    momentum: Annotated[float | None, partial(checks.number, below=1.0)] = None
    aspect: Annotated[float | None, _fraction] = None
    deviation: Annotated[float, _fraction] = 0.125
    directions: Annotated[int, checks.count] = 1
    nonzeros: Annotated[int, checks.count] = SketchOptions.nonzeros
    scores: Annotated[str, partial(checks.choice, known=SCORE_METHODS)] = SketchOptions.scores

    @classmethod
    def checked(cls, **given: Any) -> "Options":
        for name in given.keys() - _CHECKS.keys():
            raise TypeError(f"{name} is not an option; the options are {', '.join(_CHECKS)}.")
        return cls(**{k: _CHECKS[k](k, value) for k, value in given.items() if value is not None})


_CHECKS = {name: hint.__metadata__[0] for name, hint in Options.__annotations__.items()}
