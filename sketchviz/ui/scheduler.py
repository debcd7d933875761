"""Which runs compute next: one priority queue, with a limit on memory.

Runs compute in turns of about 0.1 s, and are ranked anew after each.
"""

import math
import os
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from time import monotonic
from typing import Any

AT_ONCE = min(os.cpu_count() or 1, 2)  # the worker has one GIL, so more would gain nothing
MEMORY_LIMIT = 1400 << 20
_CLOSED_TO_BULKY = 400 << 20  # of that limit, so that bulky runs never keep the others out
_NEGLIGIBLE_BYTES = 32 << 20
_BYTES_PER_ENTRY = 32  # the race on a 16384×1024 matrix was measured at 27
# Some settings name a larger n and d, but only for use in a formula.
_MOST_ENTRIES, _MOST_BULKY_ENTRIES = 1 << 22, 1 << 24
_SHORT_SECONDS, _LATE_SECONDS, _UNKNOWN_SECONDS = 1.0, 3.0, 0.2

_usual_seconds: dict[Hashable, float] = {}  # a moving average for each kind of run


class Priority(IntEnum):
    SHORT = 0  # has computed for under a second so far
    LONG = 1
    BULKY = 2
    UNWATCHED = 3


@dataclass(eq=False)
class Entry:
    """What the queue knows of one unfinished run."""

    kind: Hashable  # runs of one kind take about as long
    memory: int = 0  # bytes, held from its first turn to its end
    bulky: bool = False
    watchers: dict[object, float] = field(default_factory=dict)  # and when each last asked
    arrived: float = field(default_factory=monotonic)
    started: bool = False
    has_drawing: bool = False
    turn_began: float | None = None  # None between turns
    seconds: float = 0.0  # of its past turns

    @property
    def usual_seconds(self) -> float:
        return _usual_seconds.get(self.kind, _UNKNOWN_SECONDS)

    def priority(self, now: float) -> Priority:
        if not self.watchers:
            return Priority.UNWATCHED
        if self.bulky:
            return Priority.BULKY
        this_turn = 0.0 if self.turn_began is None else now - self.turn_began
        return Priority.SHORT if self.seconds + this_turn < _SHORT_SECONDS else Priority.LONG

    def rank(self, now: float) -> tuple[float, ...]:
        """Lowest first: by priority, then first drawings, then the least work for each watcher."""
        if not self.watchers:
            return Priority.UNWATCHED, self.arrived
        work = max(self.usual_seconds - self.seconds, self.seconds / 4) / len(self.watchers)
        # In strict order of arrival, an overloaded queue reaches each run as it is superseded.
        late = not self.started and now - self.arrived > _LATE_SECONDS
        return self.priority(now), self.has_drawing, work, late, self.arrived

    def record_duration(self, seconds: float) -> None:
        _usual_seconds[self.kind] = 0.7 * _usual_seconds.get(self.kind, seconds) + 0.3 * seconds


def memory_needed(settings: Any) -> int:
    """An estimate in bytes, from the size of the run's matrix. Small runs count as 0."""
    shape = getattr(settings, "n", 0), getattr(settings, "d", 0)
    if upload := getattr(settings, "upload", None):
        shape = upload.A.shape
    most = _MOST_BULKY_ENTRIES if getattr(settings, "bulky", False) else _MOST_ENTRIES
    needed = _BYTES_PER_ENTRY * min(math.prod(shape), most)
    return needed if needed > _NEGLIGIBLE_BYTES else 0


def next_turns(entries: Iterable[Entry], now: float) -> Iterator[Entry]:
    """The waiting runs that may take a turn now, most urgent first.

    A turn cannot be interrupted and may overrun by seconds, so a run waits only for turns whose
    priority is at least its own.
    """
    queue = sorted(entries, key=lambda entry: entry.rank(now))
    computing = [entry.priority(now) for entry in queue if entry.turn_began is not None]
    held = sum(entry.memory for entry in queue if entry.started)
    for entry in (entry for entry in queue if entry.turn_began is None):
        priority, extra = entry.priority(now), 0 if entry.started else entry.memory
        if sum(other <= priority for other in computing) >= AT_ONCE:
            return
        if not extra or held + extra <= MEMORY_LIMIT - (_CLOSED_TO_BULKY if entry.bulky else 0):
            computing.append(priority)
            held += extra
            yield entry
