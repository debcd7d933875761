"""How a long experiment reports as it goes."""

from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

Outcome = TypeVar("Outcome")


class SettingsError(ValueError):
    """These settings cannot be run. The message is written for the visitor."""


class Progress(NamedTuple, Generic[Outcome]):
    """Yield these often: a run can be stopped only between two. The last holds the full result."""

    fraction: float
    result: Outcome | None = None  # everything so far, or None if there is nothing new to draw


def as_progress(returned: Outcome | Iterator[Progress[Outcome]]) -> Iterator[Progress[Outcome]]:
    return returned if isinstance(returned, Iterator) else iter([Progress(1.0, returned)])


def final(returned: Outcome | Iterator[Progress[Outcome]]) -> Outcome:
    """Run an experiment to its end."""
    latest = None
    for _, result in as_progress(returned):
        latest = latest if result is None else result
    assert latest is not None
    return latest
