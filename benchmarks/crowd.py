"""A class on loopback: visitors who speak Streamlit's protocol, as their browsers would."""

import asyncio
import json
import random
import runpy
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks import harness
from benchmarks.timing import heading, row
from sketchviz.ui.controls import Choices, Control, Ladder, Slider
from sketchviz.ui.course import page_names
from sketchviz.ui.lesson import Lesson

VISITORS, PAUSE = 30, 10.0
SECONDS, SECONDS_WITH_HOG = 300, 100
_HEAVIEST = {
    "n": 16384,
    "d": 1024,
    "m": 4096,
    "sketch": "gaussian",
    "methods": "gcc,fcg,gd",
    "iterations": 1000,
}


@dataclass
class Tally:
    first: list[float] = field(default_factory=list)  # seconds until a new chart arrived
    finished: list[float] = field(default_factory=list)  # and until it was complete
    errors: int = 0


@dataclass
class Visitor:
    socket: ClientConnection
    page: str
    tally: Tally
    spec: str = ""

    async def _send(self, query: str, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.query_string, state.page_name = query, "" if self.page == "start" else self.page
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment)
        await self.socket.send(message.SerializeToString())

    async def ask(self, values: dict[str, object], patience: float) -> None:
        """Request settings, and poll as the page would until they are done or patience ends."""
        query, began = urlencode(values), time.perf_counter()
        first, running, poll = None, True, ForwardMsg().auto_rerun
        await self._send(query)
        while running and time.perf_counter() - began < patience:
            message = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = message.delta.new_element
            self.tally.errors += element.HasField("exception")
            if message.HasField("auto_rerun"):
                poll = message.auto_rerun
            elif element.HasField("bidi_component"):
                data = json.loads(element.bidi_component.json)
                if first is None and (data["spec"] != self.spec or not data["running"]):
                    first = time.perf_counter() - began
                self.spec, running = data["spec"], data["running"]
            elif message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                continue
            elif message.HasField("script_finished") and poll.fragment_id:
                await asyncio.sleep(poll.interval)
                await self._send(query, poll.fragment_id)
        self.tally.first.append(first or time.perf_counter() - began)
        self.tally.finished.append(time.perf_counter() - began)


def _nearby_value(control: Control, default: Any, rng: random.Random) -> object:
    if isinstance(control, Ladder):
        at = int(np.abs(np.array(control.rungs) - default).argmin())
        return rng.choice(control.rungs[max(0, at - 2) : at + 3])
    if isinstance(control, Choices):
        return tuple(rng.sample(list(control.options), 2))
    if isinstance(control, Slider):
        return type(control.step)(
            np.clip(default + rng.randint(-2, 2) * control.step, control.low, control.high)
        )
    return rng.choice(control.extremes())


async def _student(url: str, lesson: Lesson, number: int, tally: Tally, seconds: int) -> None:
    """Each has a seed of their own, so nobody is served from another's cache."""
    rng, began = random.Random(number), time.perf_counter()
    await asyncio.sleep(PAUSE * number / VISITORS)
    shown = lesson.applicable(lesson.defaults)
    controls = [control for control in shown if control.key in lesson.main[lesson.defaults["view"]]]
    async with connect(url, max_size=None, max_queue=None, proxy=None) as socket:
        visitor = Visitor(socket, lesson.name, tally)
        while (due := time.perf_counter() + PAUSE) < began + seconds + PAUSE:
            control = rng.choice(controls)
            value = control.spell(_nearby_value(control, lesson.defaults[control.key], rng))
            await visitor.ask({control.key: value, "seed": rng.randrange(1, 10**6)}, PAUSE)
            await asyncio.sleep(due - time.perf_counter())


async def _hog(url: str) -> None:
    """Keeps the heaviest allowed race going, and leaves in the middle of one."""
    began = time.perf_counter()
    async with connect(url, max_size=None, max_queue=None, proxy=None) as socket:
        visitor = Visitor(socket, "solver_race", Tally())
        while (left := SECONDS_WITH_HOG - (time.perf_counter() - began)) > 0:
            await visitor.ask(_HEAVIEST | {"seed": round(left)}, left)


async def _class(server: harness.Server, *, hog: bool) -> None:
    url, process = server.url.replace("http", "ws") + "/_stcore/stream", psutil.Process(server.pid)
    lessons = [
        runpy.run_path(str(harness.ROOT / "pages" / f"{name}.py"))["LESSON"]
        for name in page_names()
    ]
    for lesson in lessons:  # as a lecturer would before the class
        async with connect(url, max_size=None, max_queue=None, proxy=None) as socket:
            await Visitor(socket, lesson.name, Tally()).ask({}, 120)
    tally, memory, seconds = Tally(), [], SECONDS_WITH_HOG if hog else SECONDS
    students = [
        _student(url, lessons[k % len(lessons)], k, tally, seconds) for k in range(VISITORS)
    ]
    everyone = asyncio.gather(*students, *([_hog(url)] if hog else []))
    while not everyone.done():
        memory.append(process.memory_info().rss >> 20)
        await asyncio.sleep(0.5)
    await everyone
    await asyncio.sleep(10)
    idle = process.cpu_percent(2.0)
    thirds = " / ".join(str(max(third)) for third in np.array_split(memory, 3))
    waits = [
        "{:.2f} / {:.2f} s".format(*np.quantile(w, [0.5, 0.95]))
        for w in (tally.first, tally.finished)
    ]
    name = f"{VISITORS} visitors for {seconds} s" + " and the heaviest run" * hog
    row([name, len(tally.first), tally.errors, *waits, f"{thirds} MB", f"{idle:.0f}%"])


def run() -> None:
    heading(
        f"A change every {PAUSE:.0f} s",
        [
            "Load",
            "Changes",
            "Errors",
            "First drawn, median / 95%",
            "Complete, median / 95%",
            "Peak memory in each third",
            "CPU 10 s after all left",
        ],
    )
    for hog in (False, True):
        with harness.serving() as server:
            asyncio.run(_class(server, hog=hog))
