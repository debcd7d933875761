"""One line on a terminal that says what a long job is doing."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import cycle
from threading import Event, Thread

_QUIET_SECONDS, _TICK_SECONDS = 1.0, 0.2


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yields a function that names the current step. Pipes and files are sent nothing."""
    steps, ended, began = [""], Event(), time.monotonic()

    def show() -> None:
        shown, spokes = "", cycle("|/-\\")
        while not ended.wait(_TICK_SECONDS if shown else _QUIET_SECONDS):
            line = f"{next(spokes)} {steps[-1]} ({time.monotonic() - began:.0f} s)"
            # Spaces erase the last line, as old Windows consoles know no escape codes.
            shown = line.ljust(len(shown))[: shutil.get_terminal_size().columns - 1]
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)

    ticker = Thread(target=show, name="sketchviz-progress", daemon=True)
    if sys.stderr.isatty():
        ticker.start()
    try:
        yield steps.append
    finally:
        ended.set()
        if ticker.is_alive():
            ticker.join()
