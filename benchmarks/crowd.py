"""A lecture hall on loopback."""

import asyncio
import io
import random
import runpy
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np
import psutil

from benchmarks import harness
from benchmarks.timing import heading, row, withheld_seconds
from benchmarks.visitor import Tally, visiting
from sketchviz.lessons.common.controls import Choices, Control, Ladder, Slider
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.ui.course import COURSE, page_names

VISITORS, PAUSE = 100, 10.0
ROUTE = ["start", *COURSE["The course"]]
COLUMNS = [
    *("Load", "Requests", "Errors", "Unfinished", "First drawn, median / 95%"),
    *("Complete, median / 95%", "First drawn, 95% in each third", "Peak memory in each third"),
    *("Complete after 1.5 s, by page", "Cores withheld"),
]
_HEAVIEST = {
    "view": "race",
    "n": 16384,
    "d": 1024,
    "m": 4096,
    "sketch": "gaussian",
    "methods": "gcc,fcg,gd",
    "iterations": 1000,
}

Student = Callable[[str, int, Tally], Awaitable[None]]


@cache
def _lesson(name: str) -> Lesson:
    return runpy.run_path(str(harness.ROOT / "pages" / f"{name}.py"))["LESSON"]


def _nearby_value(control: Control, default: Any, rng: random.Random) -> object:
    if isinstance(control, Ladder):
        at = int(np.abs(np.array(control.rungs) - default).argmin())
        return rng.choice(control.rungs[max(0, at - 2) : at + 3])
    if isinstance(control, Choices):
        return tuple(rng.sample(list(control.options), 2))
    if isinstance(control, Slider):
        moved = default + rng.randint(-2, 2) * control.step
        return type(control.step)(np.clip(moved, control.low, control.high))
    return rng.choice(control.extremes())


def _change(name: str, rng: random.Random, new_seeds: float) -> dict[str, object]:
    """One of the first screen's controls, or else the player, moved from its default."""
    lesson = _lesson(name)
    values = lesson.filled({})
    main, swept = lesson.tabs[values["view"]].main, lesson.views[values["view"]].swept
    shown = [c for c in lesson.applicable(values) if c.key in {*main} - {swept} and c.has_widget]
    change: dict[str, object] = {"at": rng.randrange(1000)}
    if shown:
        control = rng.choice(shown)
        change = {control.key: control.spell(_nearby_value(control, values[control.key], rng))}
    if "seed" in values and rng.random() < new_seeds:
        change["seed"] = rng.randrange(1, 10**6)
    return change


async def _opening(page: str, url: str, number: int, tally: Tally) -> None:
    await asyncio.sleep(PAUSE * number / VISITORS)
    async with visiting(url) as visitor:
        await visitor.ask(page, {}, tally, 60)


async def changing(
    pages: Sequence[str], changes: int, new_seeds: float, url: str, number: int, tally: Tally
) -> None:
    """Open each page, and make `changes` on it, one every PAUSE seconds."""
    rng = random.Random(number)
    await asyncio.sleep(PAUSE * (number % VISITORS) / VISITORS)
    due = time.perf_counter()
    async with visiting(url) as visitor:
        for page in pages:
            await visitor.ask(page, {}, Tally(), PAUSE / 2)
            await visitor.rest(0.5)
            for _ in range(changes):
                due += PAUSE
                patience = max(due - time.perf_counter(), PAUSE / 2)
                await visitor.ask(page, _change(page, rng, new_seeds), tally, patience)
                await visitor.rest(due - time.perf_counter())


async def _anywhere(url: str, number: int, tally: Tally) -> None:
    names = page_names()
    await changing([names[number % len(names)]], 9, 1.0, url, number, tally)


async def _heaviest_run(url: str) -> None:
    async with visiting(url) as visitor:
        for seed in range(1, 1000):
            await visitor.ask("solver_race", _HEAVIEST | {"seed": seed}, Tally(), 600)
            await visitor.rest(1)


async def _largest_upload(url: str) -> None:
    """As many cells as the page takes, again and again."""
    for seed in range(1000):
        file = io.BytesIO()
        np.save(file, np.random.default_rng(seed).standard_normal((4096, 1024), np.float32))
        async with visiting(url) as visitor:
            await visitor.ask("your_data", {}, Tally(), 60)
            await visitor.rest(3)
            await visitor.upload("matrix.npy", file.getvalue())
            await visitor.ask("your_data", {}, Tally(), 120)
            await visitor.rest(PAUSE)


def _megabytes(server: psutil.Process) -> int:
    total = 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total >> 20


async def measure(
    name: str, server: harness.Server, student: Student, *others: Callable[[str], Awaitable[None]]
) -> Tally:
    tally, memory, process = Tally(), [], psutil.Process(server.pid)
    began, withheld = time.perf_counter(), withheld_seconds()
    beside = [asyncio.ensure_future(other(server.url)) for other in others]
    everyone = asyncio.gather(*(student(server.url, k, tally) for k in range(VISITORS)))
    while not everyone.done():
        memory.append(_megabytes(process))
        await asyncio.sleep(0.5)
    await everyone
    for task in beside:
        if not task.cancel():
            task.result()  # it ended early, so it failed
    waits = [
        "{:.2f} / {:.2f} s".format(*np.quantile(w, [0.5, 0.95]))
        for w in (tally.first, tally.finished)
    ]
    firsts = " / ".join(f"{np.quantile(t, 0.95):.1f}" for t in np.array_split(tally.first, 3))
    peaks = " / ".join(str(max(third)) for third in np.array_split(memory, 3))
    counts = len(tally.first), tally.errors, tally.unfinished
    late = Counter(
        page for page, wait in zip(tally.pages, tally.finished, strict=True) if wait > 1.5
    )
    pages = ", ".join(f"{page} {count}" for page, count in late.most_common(3))
    cores = (withheld_seconds() - withheld) / (time.perf_counter() - began)
    row([name, *counts, *waits, f"{firsts} s", f"{peaks} MB", pages, f"{cores:.2f}"])
    return tally


async def rehearse(url: str) -> None:
    """Open every page once, as a lecturer would before the class."""
    async with visiting(url) as visitor:
        for name in page_names():
            await visitor.ask(name, {}, Tally(), 120)
            await visitor.rest(0.2)


async def _hall(server: harness.Server) -> None:
    for page in ("start", "solver_race"):
        tally = await measure(f"All open {page}", server, partial(_opening, page))
        assert len(tally.charts) == 1, "It was computed more than once."
    await rehearse(server.url)
    following = partial(changing, ROUTE, 2, 0.2)
    await measure("The route", server, following)
    await measure("All pages, all new seeds", server, _anywhere)


async def _hall_with_hogs(server: harness.Server) -> None:
    await rehearse(server.url)
    following = partial(changing, ROUTE, 2, 0.2)
    name = "The route, beside the heaviest run and the largest upload"
    await measure(name, server, following, _heaviest_run, _largest_upload)


def run() -> None:
    heading(f"{VISITORS} visitors, each with a change every {PAUSE:.0f} s", COLUMNS)
    for load in (_hall, _hall_with_hogs):
        with harness.serving() as server:
            asyncio.run(load(server))
