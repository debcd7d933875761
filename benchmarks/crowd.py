"""A lecture hall on loopback. Each load gets a server of its own.

`python -m benchmarks.crowd playground` runs only the loads named.
"""

import argparse
import asyncio
import io
from collections import Counter
from collections.abc import Awaitable, Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from time import perf_counter
from typing import NamedTuple

import numpy as np
import psutil
from websockets.exceptions import WebSocketException

from benchmarks import harness
from benchmarks.timing import heading, row, withheld_seconds
from benchmarks.visitor import Wait, visiting
from sketchviz.lessons.common.contents import CORE
from sketchviz.ui.server import allow_many_open_files

PAUSE = 15.0  # seconds between a visitor's requests
SECONDS = 75.0
_COLUMNS = [
    *("Load", "Visitors", "Requests", "Errors", "Unfinished", "First figure, median / 95%"),
    *("Every figure", "Complete", "Peak memory in each third", "Slowest pages", "Warm-up"),
    "Cores withheld",
]
_HEAVIEST = {"v": 2, "view": "race", "n": 16384, "d": 1024, "m": 4096, "sketch": "gaussian"}
_HEAVIEST |= {"methods": "gcc,fcg,gd", "iterations": 1000}

Request = tuple[str, Mapping[str, object]]  # a page and its query


class Load(NamedTuple):
    visitors: int
    arrival: float  # seconds within which all arrive
    request: Callable[[int, int], Request]  # of a visitor's number and their count of requests
    pages: Sequence[str]  # opened once beforehand, as a lecturer would
    beside: Sequence[Callable[[str], Awaitable[None]]] = ()
    stay: int = 1 << 30  # requests, after which a visitor gives way to a new one


def next_lesson(visitor: int, turn: int) -> Request:
    """Visitors begin at different lessons, so that a short run covers them all."""
    return list(CORE)[(visitor + turn) % len(CORE)], {}


def new_problem(visitor: int, turn: int) -> Request:
    """No two are alike, so nothing is shared."""
    return "playground", {"v": 3, "seed": 1 + 1000 * visitor + turn}


async def _heaviest_run(url: str) -> None:
    async with visiting(url) as visitor:
        for seed in count(1):
            wait = await visitor.ask("solver_race", _HEAVIEST | {"seed": seed}, 600)
            assert not wait.failed, "The heaviest run failed."


async def _largest_upload(url: str) -> None:
    """As many cells as the page takes, again and again."""
    for seed in count():
        file = io.BytesIO()
        np.save(file, np.random.default_rng(seed).standard_normal((4096, 1024), np.float32))
        async with visiting(url) as visitor:
            await visitor.ask("your_data", {}, 60)
            await visitor.upload("matrix.npy", file.getvalue())
            wait = await visitor.ask("your_data", {}, 120, expect=b"Check its columns")
            assert not wait.failed, "The upload failed."
            await visitor.rest(5)


_COURSE = Load(300, 60, next_lesson, list(CORE))
LOADS = {
    "course": _COURSE,
    "playground": Load(50, PAUSE, new_problem, ["playground"]),
    "course_and_heavy": _COURSE._replace(beside=(_heaviest_run, _largest_upload)),
}


async def _seat(
    load: Load, number: int, url: str, files: Sequence[str], seconds: float
) -> list[Wait]:
    """Make a request every PAUSE, until `seconds` after the first visitor's arrival."""
    waits, began = list[Wait](), perf_counter()
    due = min(load.arrival, seconds) * number / load.visitors
    await asyncio.sleep(due)
    try:
        while due < seconds:
            async with visiting(url, files) as visitor:
                for _ in range(load.stay):
                    waits.append(await visitor.ask(*load.request(number, len(waits)), PAUSE))
                    due += PAUSE
                    await visitor.rest(began + min(due, seconds) - perf_counter())
                    if due >= seconds:
                        break
    except (OSError, WebSocketException):
        waits.append(Wait("no connection", PAUSE, PAUSE, PAUSE, finished=False, failed=True))
    return waits


def _files(url: str, page: str) -> list[str]:
    """The paths that a real browser fetches for this page."""
    fetched = []
    with harness.chromium() as browser:
        tab = browser.new_page()
        tab.on("response", lambda response: fetched.append(response))
        tab.goto(f"{url}/{page}")
        tab.wait_for_selector(".sv-chart[data-draws]", timeout=120_000)
        tab.wait_for_load_state("networkidle")
        return [r.url.removeprefix(url) for r in fetched if r.ok and r.url.startswith(url)]


def _megabytes(server: psutil.Process) -> int:
    total = 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total >> 20


async def _warm_up(load: Load, url: str) -> None:
    async with visiting(url) as visitor:
        for page in load.pages:
            wait = await visitor.ask(page, {}, 600)
            assert wait.finished and not wait.failed, f"{page} was not drawn."


async def _crowd(
    load: Load, server: harness.Server, files: Sequence[str], seconds: float
) -> tuple[list[Wait], list[int]]:
    """Every request's wait, and the megabytes of all the server's processes over time."""
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(600))  # fetches never queue
    memory, process = [], psutil.Process(server.pid)
    beside = [asyncio.ensure_future(other(server.url)) for other in load.beside]
    seats = asyncio.gather(
        *(_seat(load, k, server.url, files, seconds) for k in range(load.visitors))
    )
    while not seats.done():
        memory.append(_megabytes(process))
        await asyncio.sleep(0.25)
    for task in beside:
        if not task.cancel():
            task.result()  # it ended early, so it failed
    return [wait for seat in await seats for wait in seat], memory


def _measure(load: Load, seconds: float, port: int) -> list[object]:
    with harness.serving(port=port) as server:
        allow_many_open_files()
        began = perf_counter()
        asyncio.run(_warm_up(load, server.url))
        warm_up, files = perf_counter() - began, _files(server.url, load.pages[-1])
        withheld = withheld_seconds()
        waits, memory = asyncio.run(_crowd(load, server, files, seconds))
    pages, first, every, complete, finished, failed = zip(*waits, strict=True)
    quantiles = [np.quantile(times, [0.5, 0.95]) for times in (first, every, complete)]
    slow = quantiles[-1][1]
    slowest = Counter(page for page, time in zip(pages, complete, strict=True) if time >= slow)
    return [
        *(load.visitors, len(waits), sum(failed), finished.count(False)),
        *map("{0[0]:.2f} / {0[1]:.2f} s".format, quantiles),
        " / ".join(str(max(third)) for third in np.array_split(memory, 3)) + " MB",
        ", ".join(f"{page} {times}" for page, times in slowest.most_common(3)),
        f"{warm_up:.0f} s",
        f"{(withheld_seconds() - withheld) / seconds:.2f}",
    ]


def run(loads: Mapping[str, Load] = LOADS, seconds: float = SECONDS, port: int = 0) -> None:
    heading(f"A request from each visitor every {PAUSE:.0f} s, for {seconds:.0f} s", _COLUMNS)
    for name, load in loads.items():
        row([name, *_measure(load, seconds, port)])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("loads", nargs="*", metavar="LOAD", help=f"any of {', '.join(LOADS)}")
    parser.add_argument("--visitors", type=int, help="in place of each load's own number")
    parser.add_argument("--seconds", type=float, default=SECONDS)
    parser.add_argument("--port", type=int, default=0)
    options = parser.parse_args()
    if unknown := set(options.loads) - set(LOADS):
        parser.error(f"unknown load: {', '.join(unknown)}")
    chosen = {
        name: LOADS[name]._replace(visitors=options.visitors or LOADS[name].visitors)
        for name in options.loads or LOADS
    }
    run(chosen, options.seconds, options.port)
