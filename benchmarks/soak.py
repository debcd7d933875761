"""Half an hour of visitors who come and go, to see whether memory stays level."""

import asyncio
import random
import time

from benchmarks import crowd, harness
from benchmarks.timing import heading
from benchmarks.visitor import Tally
from sketchviz.ui.course import page_names

MINUTES = 30


async def _seat(url: str, number: int, tally: Tally) -> None:
    """One visitor after another, each for a minute on three pages."""
    ends, rng = time.perf_counter() + 60 * MINUTES, random.Random(number)
    while time.perf_counter() < ends:
        await crowd.changing(rng.sample(page_names(), 3), 2, 0.2, url, number, tally)
        number += crowd.VISITORS


async def _soak(server: harness.Server) -> None:
    await crowd.rehearse(server.url)
    await crowd.measure(f"{MINUTES} minutes", server, _seat)


def run() -> None:
    heading(f"{crowd.VISITORS} visitors at a time, coming and going", crowd.COLUMNS)
    with harness.serving() as server:
        asyncio.run(_soak(server))
