"""In Chromium: how soon the playground's plots follow a change, and how smoothly they follow m."""

import statistics
from collections.abc import Callable

from playwright.sync_api import Page

from benchmarks import harness
from benchmarks.app import SCRUB, one_slider_floor
from benchmarks.timing import heading, row

SETTLED = "document.querySelectorAll('.sv-tile[data-state=done]').length === 4"
_LAPS = 7
# From letting go until the first plot, and then every plot, has been painted for the new settings.
_STOPWATCH = """() => {
    const tiles = [...document.querySelectorAll(".sv-tile")];
    const drafts = () => tiles.map((tile) => tile.querySelector(".sv-chart").dataset.drafts).join();
    const before = drafts(), lap = {};
    let began;
    const start = () => { began = performance.now(); };
    addEventListener("pointerup", start, { capture: true, once: true });
    window.lap = new Promise((resolve) => {
        const mark = (name) => {
            if (name in lap) return;
            lap[name] = null;
            setTimeout(() => {
                lap[name] = performance.now() - began;
                if (name === "complete") resolve(lap);
            });
        };
        const look = () => {
            const states = tiles.map((tile) => tile.dataset.state);
            if (drafts() !== before) {
                mark("first");
                if (!states.includes("stale")) mark("all");
                if (states.every((state) => state === "done")) return mark("complete");
            }
            requestAnimationFrame(look);
        };
        look();
    });
}"""


def _drag(page: Page, selector: str) -> None:
    box = page.locator(selector).bounding_box()
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x, y - 4, steps=2)
    page.mouse.up()


def _laps(page: Page, act: Callable[[], None]) -> dict[str, float]:
    """Each lap asks for settings that have not been computed before."""
    laps = []
    for _ in range(_LAPS):
        page.wait_for_timeout(600)  # Plotly takes over from the drafts
        page.evaluate(_STOPWATCH)
        act()
        laps.append(page.evaluate("window.lap"))
    return {name: statistics.median(lap[name] for lap in laps) for name in laps[0]}


def run() -> None:
    with harness.chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce")
        floor = one_slider_floor(page)
        heading(
            f"The playground at 2,048×256, two sketches, three solvers; floor {floor:.0f} ms",
            ["Change", "First plot", "All four", "With every m"],
        )
        with harness.serving() as server:
            page.goto(f"{server.url}/playground")
            page.wait_for_function(SETTLED, timeout=120_000)
            page.wait_for_timeout(8000)  # the server loads its kernels and prepares the lessons
            changes: dict[str, Callable[[], None]] = {
                "ν dragged": lambda: _drag(page, ".sv-penalty"),
                "The spectrum dragged": lambda: _drag(page, ".sv-spectrum .sv-handle >> nth=1"),
                "New draw": page.get_by_role("button", name="New draw").click,
            }
            for name, act in changes.items():
                lap = _laps(page, act)
                first = f"{lap['first']:.0f} ms, {lap['first'] / floor:.1f}×"
                row([name, first, f"{lap['all']:.0f} ms", f"{lap['complete']:.0f} ms"])
            rate = statistics.median(page.evaluate(SCRUB) for _ in range(3))
            print(f"\nWhile m is dragged: {rate:.0f} frames a second.")
