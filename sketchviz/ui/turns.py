"""Who may compute next. Under overload everyone gets a first drawing, and the rest waits."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import Event, Lock
from time import monotonic

_CORES = os.cpu_count() or 1
# A step may be waiting for a compiler or a shared matrix, and must not hold up the others.
_LEASE_SECONDS = 0.5
_GLANCE_SECONDS = 0.25

Rank = Callable[[], tuple[float, ...]]  # asked each time, since it may change while a step waits


@dataclass(eq=False)
class _Turn:
    rank: Rank
    granted: Event = field(default_factory=Event)
    since: float = 0.0


class Lane:
    """Lets `width` steps run at once, lowest rank first, and none while `behind` has a queue.

    Up to `spare` more may run beside those that have outstayed their `lease`.
    """

    def __init__(
        self, width: int, lease: float = math.inf, spare: int = 2, behind: "Lane | None" = None
    ) -> None:
        self._width, self._lease, self._most = width, lease, width + spare
        self._behind, self._lock = behind, Lock()
        self._waiting: list[_Turn] = []
        self._running: list[_Turn] = []

    @property
    def queue(self) -> int:
        return len(self._waiting)

    @property
    def full(self) -> bool:
        return len(self._running) >= self._width or bool(self._behind and self._behind.queue)

    @contextmanager
    def turn(self, rank: Rank = tuple, check: Callable[[], None] = lambda: None) -> Iterator[None]:
        """Equal ranks go in order of arrival. `check` gives up the wait by raising."""
        turn = _Turn(rank)
        with self._lock:
            self._waiting.append(turn)
        try:
            self._admit()
            while not turn.granted.wait(_GLANCE_SECONDS):
                check()
                self._admit()
            check()
            yield
        finally:
            with self._lock:
                (self._running if turn.granted.is_set() else self._waiting).remove(turn)
            self._admit()

    def _admit(self) -> None:
        if self._behind and self._behind.queue:
            return
        with self._lock:
            now = monotonic()
            busy = sum(now - turn.since < self._lease for turn in self._running)
            while self._waiting and busy < self._width and len(self._running) < self._most:
                turn = min(self._waiting, key=lambda turn: turn.rank())
                self._waiting.remove(turn)
                self._running.append(turn)
                turn.since, busy = now, busy + 1
                turn.granted.set()


# The worker has one GIL, so wider lanes gain nothing.
FIRST = Lane(min(_CORES, 2), _LEASE_SECONDS)  # runs that have nothing to show yet
REST = Lane(min(_CORES, 2), behind=FIRST)
LAST = Lane(min(_CORES, 2), behind=REST)  # the steps of runs that need much memory
BULKY = Lane(1, 10.0, spare=1)  # held for the whole of such a run, which may take many minutes
# Pages laid out side by side only fight over the server's GIL, and all finish late.
LAYOUT = Lane(1, 0.2)
