"""Randomized sketching for least squares.

The names in `__all__` are the public interface. Each loads on first use, so that importing the
package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sketchviz.dimension import estimate_dimension
    from sketchviz.estimator import SketchedRidge
    from sketchviz.lessons.common.reproduce import reproduce
    from sketchviz.lessons.playground.own_code import compare, make_problem
    from sketchviz.sketches import apply_sketch
    from sketchviz.solvers import solve
    from sketchviz.solvers.path import solve_path
    from sketchviz.subspace.fit import solve_in_subspace
    from sketchviz.theory.dimension import effective_dimension

__all__ = [
    "SketchedRidge",
    "apply_sketch",
    "compare",
    "effective_dimension",
    "estimate_dimension",
    "make_problem",
    "reproduce",
    "solve",
    "solve_in_subspace",
    "solve_path",
]

_HOMES = {
    "SketchedRidge": "estimator",
    "apply_sketch": "sketches",
    "compare": "lessons.playground.own_code",
    "effective_dimension": "theory.dimension",
    "estimate_dimension": "dimension",
    "make_problem": "lessons.playground.own_code",
    "reproduce": "lessons.common.reproduce",
    "solve": "solvers",
    "solve_in_subspace": "subspace.fit",
    "solve_path": "solvers.path",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sketchviz' has no attribute {name!r}")
    return getattr(import_module(f"sketchviz.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
