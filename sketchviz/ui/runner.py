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
_run = threading.local()  # each run has a thread to itself


class Drawn(NamedTuple):
    result: Any
    chart: Chart
    spec: str


class Report(NamedTuple):
    fraction: float = 0.0
    used: float = 0.0  # seconds by the lessons' clock, which is processor time where it can be
    passed: float = 0.0  # seconds on the wall, while it had its turn
    finished: bool = False


def begin(view: View[Any, Any], settings: Any) -> None:
    """The run belongs to the calling thread. Nothing is computed yet."""

    def progress() -> Iterator[Progress[Any]]:
        yield from as_progress(view.run(settings))

    _run.view, _run.upload = view, getattr(settings, "upload", None)
    _run.progress, _run.report, _run.undrawn = progress(), Report(), None


def advance(draw_after: float) -> tuple[Report, bytes | None]:
    """Take one turn. A new result is drawn at the end, or once the run has used `draw_after`
    seconds; `unpacked` opens the drawing."""
    fraction, used, passed, finished = _run.report
    began, start = monotonic(), busy_seconds() - used

    def drawing_due() -> bool:
        return _run.undrawn is not None and (finished or busy_seconds() - start >= draw_after)

    for fraction, result in _run.progress:
        _run.undrawn = _run.undrawn if result is None else result
        if fraction < 1 and (monotonic() - began > _TURN_SECONDS or drawing_due()):
            break
    else:
        finished = True
    _run.report = Report(fraction, busy_seconds() - start, passed + monotonic() - began, finished)
    return _run.report, _packed_drawing() if drawing_due() else None


def end() -> None:
    vars(_run).clear()
    memory.release()


def _packed_drawing() -> bytes:
    """It leaves out the upload, which the server already holds."""
    result, _run.undrawn, upload = _run.undrawn, None, _run.upload
    chart, packed = _run.view.draw(result), io.BytesIO()

    class Packer(pickle.Pickler):
        def persistent_id(self, part: Any) -> bool | None:
            return part is upload or None

    (Packer if upload else pickle.Pickler)(packed).dump(Drawn(result, chart, serialised(chart)))
    return packed.getvalue()


def unpacked(packed: bytes, settings: Any) -> Drawn:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, _: Any) -> Any:
            return settings.upload

    return Unpacker(io.BytesIO(packed)).load()
