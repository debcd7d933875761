"""The checks of what the lessons say. `NAME.py` has `STATEMENTS`: a list of checks for each view,
and `STEPS`: the checks of its guided steps.

A `timed` check depends on a clock, so only the audit tries it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Protocol

from sketchviz.lessons.common.controls import Values


class Run(Protocol):
    """The view's result at a statement's own values, on the seed being tried, with `changes`."""

    def __call__(self, **changes: Any) -> Any: ...


Check = Callable[[Run], Any]


@dataclass(frozen=True)
class Statement:
    timed: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Claim(Statement):
    """Fixed words that assert an outcome. `quote` stands on the page or in docs/methods.md."""

    quote: str
    holds: Check
    values: Values = field(default_factory=dict)


@dataclass(frozen=True)
class PresetCheck(Statement):
    """Whether the note of the preset with this label is true."""

    label: str
    holds: Check


@dataclass(frozen=True)
class ChallengeCheck(Statement):
    """`solution` is a change that wins the challenge, and `cheats` are changes that must not."""

    solution: Values
    cheats: Sequence[Values] = ()


@dataclass(frozen=True)
class StepCheck(Statement):
    """`quote` stands in one step. `holds` takes its `Scene`, and the one after its question."""

    quote: str
    holds: Callable[[Any, Any], Any]


def step_checks(name):
    return import_module(f"tests.statements.{name}").STEPS


def by_view(name):
    return import_module(f"tests.statements.{name}").STATEMENTS


def statements(name, view, kind=Statement):
    return [each for each in by_view(name).get(view, ()) if isinstance(each, kind)]
