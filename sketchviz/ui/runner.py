"""The worker's side of a job: one run of a view, which goes only as far as it is asked."""

import io
import pickle
import threading
from collections.abc import Iterator
from time import monotonic
from typing import Any, NamedTuple

from sketchviz.charts import Chart
from sketchviz.charts.spec import serialised
from sketchviz.lessons.common.clock import busy_seconds
from sketchviz.lessons.common.progress import Progress, as_progress
from sketchviz.lessons.common.view import View
from sketchviz.ui import memory

_TURN_SECONDS = 0.1
_thread = threading.local()


class Drawn(NamedTuple):
    result: Any
    chart: Chart
    spec: str


class Report(NamedTuple):
    fraction: float = 0.0
    used: float = 0.0  # seconds by the lessons' clock, which is processor time where it can be
    passed: float = 0.0  # seconds on the wall, while it had its turn
    finished: bool = False


class _Run:
    def __init__(self, view: View[Any, Any], settings: Any) -> None:
        self._view, self._upload = view, getattr(settings, "upload", None)
        self._progress, self._report = _progress(view, settings), Report()
        self._undrawn: Any = None

    def advance(self, draw_after: float) -> tuple[Report, bytes | None]:
        began, start = monotonic(), busy_seconds() - self._report.used
        fraction, finished = self._report.fraction, False

        def drawing_due() -> bool:
            return self._undrawn is not None and (finished or busy_seconds() - start >= draw_after)

        for fraction, result in self._progress:
            self._undrawn = self._undrawn if result is None else result
            if fraction < 1 and (monotonic() - began > _TURN_SECONDS or drawing_due()):
                break
        else:
            finished = True
        passed = self._report.passed + monotonic() - began
        self._report = Report(fraction, busy_seconds() - start, passed, finished)
        return self._report, self._draw() if drawing_due() else None

    def _draw(self) -> bytes:
        """It leaves out the upload, which the server already holds."""
        result, self._undrawn, upload = self._undrawn, None, self._upload
        chart, packed = self._view.draw(result), io.BytesIO()

        class Packer(pickle.Pickler):
            def persistent_id(self, part: Any) -> bool | None:
                return part is upload or None

        (Packer if upload else pickle.Pickler)(packed).dump(Drawn(result, chart, serialised(chart)))
        return packed.getvalue()


def _progress(view: View[Any, Any], settings: Any) -> Iterator[Progress[Any]]:
    yield from as_progress(view.run(settings))


def begin(view: View[Any, Any], settings: Any) -> None:
    """The run belongs to the calling thread. Nothing is computed yet."""
    _thread.run = _Run(view, settings)


def advance(draw_after: float) -> tuple[Report, bytes | None]:
    """Take one turn. A new result is drawn at the end, or once the run has used `draw_after`
    seconds; `unpacked` opens the drawing."""
    return _thread.run.advance(draw_after)


def end() -> None:
    _thread.run = None
    memory.release()


def unpacked(packed: bytes, settings: Any) -> Drawn:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, _: Any) -> Any:
            return settings.upload

    return Unpacker(io.BytesIO(packed)).load()
