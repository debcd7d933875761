"""A server and a browser on loopback, for the browser tests and the app benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parent.parent
SKETCHVIZ = (sys.executable, "-m", "sketchviz.cli", "--no-browser", "--port")
FINISHED_CHART = ".sv-chart[data-state=done][data-draws]:not(:has(.sv-draft))"
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]


class Server(NamedTuple):
    url: str
    pid: int


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("SKETCHVIZ_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )


@contextmanager
def serving(
    command: Sequence[str] = SKETCHVIZ,
    cwd: Path = ROOT,
    env: Mapping[str, str] | None = None,
    port: int = 0,
) -> Iterator[Server]:
    """`command` is given the port, by default a free one, as its last argument."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    process = subprocess.Popen(
        [*command, str(port)], cwd=cwd, env={**os.environ, **(env or {})}, stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("The server did not start.")
            time.sleep(0.1)
        yield Server(f"http://127.0.0.1:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


def _listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=[*_QUIET, *flags])


def open_chart(page: Page, url: str) -> None:
    page.goto(url)
    page.wait_for_selector(FINISHED_CHART, timeout=120_000)


def draws(page: Page) -> int:
    return int(page.get_attribute(".sv-chart", "data-draws") or 0)


def wait_for_redraw(page: Page, before: int) -> None:
    page.wait_for_function(
        "([chart, before]) => document.querySelector(chart)?.dataset.draws > before",
        arg=[FINISHED_CHART, before],
        timeout=120_000,
    )


def watch_for_blanks(page: Page) -> None:
    """From now on, count in `window.blanks` the screen refreshes at which a panel is empty."""
    page.evaluate("""() => {
        window.blanks = 0;
        const look = () => {
            const panels = [...document.querySelectorAll(".sv-panels > div")];
            const drawn = (panel) => panel.querySelector(".trace, .sv-draft path, .sv-picture");
            if (!panels.length || !panels.every(drawn)) window.blanks += 1;
            requestAnimationFrame(look);
        };
        look();
    }""")
