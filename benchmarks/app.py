"""In Chromium: how soon a page or a changed control is drawn, and how smoothly frames play."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial

from playwright.sync_api import Browser, Locator, Page

from benchmarks import harness
from benchmarks.timing import heading, row
from sketchviz.lessons.common.contents import LESSONS
from sketchviz.ui.course import page_names

_STREAMLIT = (sys.executable, "-m", "streamlit", "run")
_ON_PORT = ("--server.headless=true", "--server.port")
_PICTURE = ".sv-chart .sv-picture"
# From each press of the clicker until the next step has been painted.
_CLICK_THROUGH = """async () => {
    const laps = [], card = document.querySelector(".sv-step").dataset;
    while (card.step !== card.steps) {
        await new Promise((resolve) => setTimeout(resolve, 400));
        const began = performance.now();
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown" }));
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        laps.push(performance.now() - began);
    }
    return laps;
}"""
_ALL_STEPS_HERE = """() => {
    const guide = document.querySelector(".sv-guide")?.parentElement.guide;
    return guide && Object.keys(guide.steps).length === guide.count;
}"""
# From the last key or click until the next drawing has been painted.
_STOPWATCH = """() => {
    const chart = () => document.querySelector(".sv-chart").dataset;
    const before = chart().drafts;
    let began;
    const start = () => { began = performance.now(); };
    for (const event of ["keydown", "pointerup"]) addEventListener(event, start, true);
    window.lap = new Promise((resolve) => {
        const look = () => {
            const elapsed = performance.now() - began;
            const unchanged = elapsed > 3000 && chart().state === "done";
            if (chart().drafts === before && !unchanged) return requestAnimationFrame(look);
            for (const event of ["keydown", "pointerup"]) removeEventListener(event, start, true);
            setTimeout(() => resolve(unchanged ? null : performance.now() - began));
        };
        look();
    });
}"""
SCRUB = """async () => {
    const scrubber = document.querySelector(".sv-scrubber"), began = performance.now();
    let frames = 0;
    for (; performance.now() - began < 1500; frames++) {
        scrubber.value = frames % (Number(scrubber.max) + 1);
        scrubber.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
    }
    const rate = frames / ((performance.now() - began) / 1000);
    scrubber.dispatchEvent(new Event("change"));
    return rate;
}"""


def _lap(page: Page, act: Callable[[], object]) -> float | None:
    """Milliseconds until the chart is redrawn, or None if the change left it as it was."""
    page.evaluate(_STOPWATCH)
    act()
    took = page.evaluate("window.lap")
    page.wait_for_selector(harness.FINISHED_CHART, timeout=120_000)
    page.wait_for_timeout(250)
    return took


def _laps(page: Page, control: Locator) -> Iterator[float | None]:
    """Up to three values of one control that have not been computed before."""
    if control.get_by_role("slider").count():
        slider = control.get_by_role("slider")
        lowest = slider.input_value() == slider.get_attribute("min")
        key, end = ("ArrowRight", "max") if lowest else ("ArrowLeft", "min")
        for _ in range(3):
            if slider.input_value() != slider.get_attribute(end):
                yield _lap(page, partial(slider.press, key))
    elif control.get_by_role("combobox").count():
        control.scroll_into_view_if_needed()
        for _ in range(2):
            page.wait_for_timeout(200)  # scrolling would close the list
            control.get_by_role("combobox").press("Alt+ArrowDown")
            page.keyboard.press("ArrowDown", delay=100)
            yield _lap(page, partial(page.keyboard.press, "Enter"))
        page.keyboard.press("Escape")
    elif control.locator("input[type=number]").count():
        for _ in range(3):
            yield _lap(page, partial(control.locator("input").press, "ArrowUp"))
    else:
        yield _lap(page, control.locator("label").first.click)


def one_slider_floor(page: Page) -> float:
    with harness.serving((*_STREAMLIT, "benchmarks/floor_page.py", *_ON_PORT)) as server:
        harness.open_chart(page, server.url)
        press = partial(page.get_by_role("slider").press, "ArrowLeft")
        return statistics.median(_lap(page, press) or 0 for _ in range(11))


def _medians(page: Page, name: str) -> dict[str, float]:
    for section in page.get_by_text("More settings").all():
        section.click()
    page.wait_for_timeout(700)
    controls = page.locator(f"[class*='st-key-{name}-']")
    # A widget's class is st-key-<page>-<key>-<edition>.
    classes = controls.evaluate_all("(all) => all.map((one) => one.className)")
    keys = [text.split(f"st-key-{name}-")[1].split("-")[0] for text in classes]
    medians = {}
    main = "".join(
        page.locator(".st-key-controls").evaluate_all("(all) => all.map((one) => one.innerHTML)")
    )
    for key in (key for key in keys if key == "seed" or f"st-key-{name}-{key}-" in main):
        laps = [lap for lap in _laps(page, page.locator(f"[class*='st-key-{name}-{key}-']")) if lap]
        if laps:
            medians[key] = statistics.median(laps)
        page.get_by_role("button", name="Reset").first.click()
        page.wait_for_timeout(600)
        page.wait_for_selector(harness.FINISHED_CHART, timeout=120_000)
    return medians


def _first_visit(browser: Browser, url: str, drawn: str) -> float:
    """Seconds until a new browser shows `drawn`."""
    with browser.new_context() as context:
        page, began = context.new_page(), time.perf_counter()
        page.goto(url, wait_until="commit")
        page.wait_for_function("(drawn) => document.querySelector(drawn)", arg=drawn)
        return time.perf_counter() - began


def _first_visits(browser: Browser) -> None:
    heading("A new browser's wait", ["Until", "Wait"])
    with harness.serving((*_STREAMLIT, "benchmarks/empty_page.py", *_ON_PORT)) as server:
        empty = statistics.median(_first_visit(browser, server.url, "h1") for _ in range(5))
    row(["An empty page", f"{empty:.2f} s"])
    with tempfile.TemporaryDirectory() as folder:
        nothing_cached = {"NUMBA_CACHE_DIR": folder, "XDG_CACHE_HOME": folder}
        with harness.serving(env=nothing_cached) as server:
            cold = _first_visit(browser, server.url, _PICTURE)
    row(["The start page's chart, on the very first start", f"{cold:.2f} s"])
    with harness.serving() as server:
        _first_visit(browser, server.url, harness.FINISHED_CHART)
        time.sleep(4)  # the server loads its kernels
        wait = statistics.median(_first_visit(browser, server.url, _PICTURE) for _ in range(5))
        row(["The start page's chart", f"{wait:.2f} s, {wait / empty:.1f}×"])


def _steps(page: Page, url: str) -> None:
    laps = []
    for name in LESSONS:
        page.goto(f"{url}/{'' if name == 'start' else name}")
        page.wait_for_function(_ALL_STEPS_HERE, timeout=120_000)
        page.wait_for_timeout(1500)  # Plotly loads
        laps += page.evaluate(_CLICK_THROUGH)
    heading("From a key until the next step is painted", ["Steps", "Median", "95%", "Slowest"])
    times = statistics.median(laps), statistics.quantiles(laps, n=20)[-1], max(laps)
    row([len(laps), *(f"{each:.0f} ms" for each in times)])


def run() -> None:
    with harness.chromium() as browser:
        _first_visits(browser)
        page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
        floor = one_slider_floor(page)
        columns = ["Page", "Median control", "Slowest control", "Frames a second", "Blank frames"]
        with harness.serving() as server:
            _steps(page, server.url)
            heading(f"Until a new value is drawn, against a floor of {floor:.0f} ms", columns)
            harness.open_chart(page, f"{server.url}/adaptive_size?seed=99")  # loads the kernels
            for name in page_names():
                harness.open_chart(page, f"{server.url}/{'' if name == 'start' else name}?v=2")
                harness.watch_for_blanks(page)
                rate = (
                    f"{statistics.median(page.evaluate(SCRUB) for _ in range(3)):.0f}"
                    if page.is_visible(".sv-scrubber")
                    else "no player"
                )
                medians = _medians(page, name)
                slowest = max(medians, key=medians.__getitem__)
                typical = statistics.median(medians.values())
                worst = f"{medians[slowest]:.0f} ms, {medians[slowest] / floor:.1f}× ({slowest})"
                row(
                    [
                        name,
                        f"{typical:.0f} ms, {typical / floor:.1f}×",
                        worst,
                        rate,
                        page.evaluate("window.blanks"),
                    ]
                )
