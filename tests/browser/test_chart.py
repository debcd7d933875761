"""The chart under real pointer, touch and key events, as a saved page with a stand-in server."""

import io
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import FINISHED_CHART
from sketchviz.charts import Chart, standalone
from sketchviz.charts.spec import serialised
from tests.charts import examples

PHONE = {"width": 390, "height": 844, "has_touch": True, "is_mobile": True}
TELL = """(props) => {
    const chart = document.getElementById("chart").sketchviz;
    window.reports ??= [];
    const send = (report) => report.id === reports.at(-1)?.id || reports.push(report);
    chart.update(chart.text, { ...chart.props, ...props, send });
    return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
}"""
TRACE = """(name) => [...document.querySelectorAll(".sv-plot")].flatMap((plot) => plot.data)
    .find((trace) => trace.name === name)"""


@pytest.fixture
def show(new_page, tmp_path):
    def open_page(chart, *, dark=False, **options):
        source = standalone.page(serialised(chart), title="A chart", dark=dark)
        (tmp_path / "chart.html").write_text(source, encoding="utf-8")
        page = new_page(**options)
        page.goto((tmp_path / "chart.html").as_uri())
        page.wait_for_selector(FINISHED_CHART)
        tell(page)
        return page

    return open_page


def tell(page, **props):
    page.evaluate(TELL, props)
    page.wait_for_selector(".sv-chart:not(:has(.sv-draft))")  # Plotly has taken over


def reports(page, what="frame"):
    return [report.get(what) for report in page.evaluate("reports")]


def at(page, m):
    expect(page.locator(".sv-sentence")).to_contain_text(f"m = {m} ")


def boxes(page, selector):
    return [found.bounding_box() for found in page.locator(selector).all()]


def centre(page, selector, k=0):
    box = boxes(page, selector)[k]
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def tick(page, text, panel=0):
    axis = page.locator(".sv-body").nth(panel).locator(".sv-x-tick")
    box = axis.get_by_text(text, exact=True).bounding_box()
    return box["x"] + box["width"] / 2


def hold(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)


def swipe(page, start, by):
    touch = page.context.new_cdp_session(page)
    for share in np.linspace(0, 1, 7):
        x, y = start + share * np.array(by)
        kind = "touchMove" if share else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def back_to_top(page):
    """A swipe coasts on after the finger lifts, and would carry the next target away."""
    page.evaluate("""async () => {
        for (let still = 0; still < 15; ) {
            scrollTo(0, 0);
            await new Promise(requestAnimationFrame);
            still = scrollY ? 0 : still + 1;
        }
    }""")


def test_every_panel_follows_a_handle_and_letting_go_reports_once(show):
    page = show(examples.everything())
    for k, m in [(0, 150), (1, 100)]:
        start = centre(page, ".sv-handle", k)
        hold(page, start, (tick(page, str(m)), start[1] - 30))
        at(page, m)
        expect(page.locator(".sv-picture-caption").last).to_have_text(f"{m} rows")
        corner = "(canvas) => canvas.getContext('2d').getImageData(31, 31, 1, 1).data[0]"
        assert page.locator(".sv-picture").last.evaluate(corner) == round(255 * m / 200)
        page.wait_for_function(f"Math.abs(({TRACE})('Moving').y[0] - {(10 * m) ** -0.7}) < 1e-6")
        assert len(reports(page)) == k
        page.mouse.up()
    assert reports(page) == [150, 100]
    pictures, curves, plane = (
        f.get_attribute("aria-label") for f in page.get_by_role("figure").all()
    )
    assert "Found: a grey picture of 32 by 32 pixels, 100 rows." in pictures
    assert "A line marks m at 100." in curves
    assert "Gradient: from (0, 0) to (-1, -1). Start is at (1.5, 1)." in plane


def test_the_draft_of_a_frame_looks_as_plotly_then_draws_it(show):
    page = show(Chart([examples.curves(), examples.plane()], player=examples.player()))

    def greys():
        shot = page.locator(".sv-panels").screenshot()
        return np.asarray(Image.open(io.BytesIO(shot)).convert("L"), dtype=int)

    before = greys()
    page.evaluate("""() => {
        window.chart = document.getElementById("chart").sketchviz;
        chart.finish = () => {};
    }""")
    page.locator(".sv-scrubber").press("End")
    at(page, 200)
    expect(page.locator(".sv-draft")).not_to_have_count(0)
    drafted = greys()
    page.evaluate("delete chart.finish && chart.finish()")
    expect(page.locator(".sv-draft")).to_have_count(0)
    moved, unlike = (np.sum(abs(other - greys()) > 60) for other in (before, drafted))
    assert unlike < moved / 10


def test_keys_buttons_and_the_best_mark_move_the_one_position(show):
    page = show(examples.everything())
    handle = page.get_by_role("slider", name="m, on the figure").first
    for key in ("ArrowRight", "End", "PageDown"):
        handle.press(key)
    expect(handle).to_have_attribute("aria-valuenow", "180")
    page.locator(".sv-scrubber").press("ArrowLeft")
    page.get_by_label("Step back").click()
    page.get_by_role("button", name="Best m").click()
    at(page, 150)
    assert reports(page) == [60, 200, 180, 170, 160, 150]
    handle.press("End")
    handle.press("ArrowLeft")
    page.get_by_label("Play", exact=True).click()
    page.wait_for_function("reports.length === 9")
    assert reports(page)[-1] == 200
    assert page.get_attribute(".sv-chart", "data-draws") == "1"


def test_the_server_has_the_last_word_only_once_it_acknowledges_the_drag(show):
    page = show(Chart([examples.gallery()], player=examples.player()))
    assert page.evaluate("window.Plotly") is None
    page.get_by_label("Step forward").click()
    page.get_by_label("Step forward").click()
    first, second = reports(page, "id")
    tell(page, frame=5, acknowledged=first)
    at(page, 70)
    scrubber = centre(page, ".sv-scrubber")
    hold(page, scrubber, (1270, scrubber[1]))
    tell(page, frame=6, acknowledged=second)
    at(page, 200)
    page.mouse.up()
    assert reports(page) == [60, 70, 200]
    tell(page, acknowledged=reports(page, "id")[-1])  # acknowledged, and refused
    at(page, 70)
    page.get_by_label("Play", exact=True).click()
    tell(page, frame=1)  # Back, or a preset
    at(page, 20)
    expect(page.get_by_label("Play", exact=True)).to_be_visible()

    before = boxes(page, ".sv-panels")
    tell(page, running=True)
    expect(page.locator(".sv-sentence")).to_be_hidden()
    assert boxes(page, ".sv-panels") == before


def test_autoplay_ends_on_the_opening_frame_and_reports_nothing(show):
    player = replace(examples.player(autoplay=True), start=3)
    page = show(Chart([examples.gallery()], player=player), reduced_motion="no-preference")
    page.wait_for_selector(".sv-chart[data-frames]")
    expect(page.get_by_label("Play", exact=True)).to_be_visible()
    at(page, 40)
    assert reports(page) == []


def test_a_path_follows_its_point_exactly_and_waits_there_for_the_server(show):
    page = show(Chart([examples.plane()], "From here."))
    unit = tick(page, "1") - tick(page, "0")
    start = centre(page, ".sv-handle")
    hold(page, start, start + unit * np.array([-2.2, 1.6]))  # the same unit upwards: a plane
    page.mouse.up()
    page.locator(".sv-handle").press("ArrowRight")
    dropped, point = reports(page, "point")
    assert dropped == pytest.approx({"a": -0.7, "b": -0.6}, abs=0.02)
    assert point == pytest.approx({"a": dropped["a"] + 0.08, "b": dropped["b"]})
    tell(page, acknowledged=reports(page, "id")[-1], running=True)
    expect(page.locator(".sv-draft")).to_have_count(0)
    path = page.evaluate(TRACE, "Descent")
    steps = np.array([[point["a"]], [point["b"]]]) * examples.SHRINK[:, None] ** np.arange(8)
    assert np.allclose([path["x"], path["y"]], steps, atol=1e-3)
    tell(page, running=False)  # with the old chart: refused
    assert centre(page, ".sv-handle") == pytest.approx(start)

    tell(page, fixed=["b"])
    page.locator(".sv-handle").press("ArrowUp")
    assert reports(page, "point")[-1] == pytest.approx({"a": 1.5, "b": 1.0})

    page.reload()  # a saved file, with no server
    page.locator(".sv-handle").press("Shift+ArrowLeft")
    page.get_by_role("button", name="Put it back").click()
    expect(page.locator(".sv-sentence")).to_have_text("From here.")
    assert centre(page, ".sv-handle") == pytest.approx(start)


def test_on_a_phone_a_drag_does_not_scroll_and_a_scroll_does_not_drag(show):
    page = show(examples.everything(), **PHONE)
    page.evaluate("document.body.style.height = '3000px'")
    assert boxes(page, ".sv-chart")[0]["height"] <= 520
    for box in boxes(page, ".sv-handle, .sv-scrubber, .sv-chart button"):
        assert min(box["width"], box["height"]) >= 44
    assert boxes(page, ".sv-plot")[0]["height"] > 300  # a plane comes first, and alone
    page.locator(".sv-more").tap()
    tell(page)
    start = centre(page, ".sv-handle")
    swipe(page, start, (tick(page, "150") - start[0], -60))
    at(page, 150)
    assert page.evaluate("scrollY") == 0
    page.locator(".sv-more").tap()
    expect(page.locator(".sv-picture")).to_have_count(2)  # after those with handles
    for _ in range(2):
        page.locator(".sv-more").tap()
    for selector in (".sv-scrubber", ".sv-plot"):
        back_to_top(page)
        swipe(page, centre(page, selector), (4, -80))
        page.wait_for_function("scrollY > 0")
    at(page, 150)
    assert reports(page) == [150]
    back_to_top(page)
    swipe(page, centre(page, ".sv-scrubber"), (130, 5))
    at(page, 200)
    page.locator(".sv-scrubber").tap(position={"x": 4, "y": 22})
    at(page, 10)
    assert reports(page) == [150, 200, 10]


def test_a_narrowed_chart_does_not_overflow_while_it_is_a_draft(show):
    chart = Chart([examples.curves()], player=examples.player())
    overflow = """(parent) => {
        parent.style.width = "360px";
        parent.sketchviz.draw();
        return parent.scrollWidth - parent.clientWidth;
    }"""
    assert show(chart).locator("#chart").evaluate(overflow) == 0


@pytest.mark.parametrize(("dark", "present"), [(False, False), (True, True)])
def test_a_chart_is_tidy_and_accessible_and_saves_as_it_looks(show, dark, present):
    curves = examples.curves()
    long = replace(
        curves,
        title="A long title, " * 6,
        series=[replace(s, kind="points") for s in curves.series],
    )
    chart = Chart([examples.gallery(), curves, long], player=examples.player())
    page = show(chart, dark=dark, color_scheme="light" if dark else "dark")
    assert (Image.open(io.BytesIO(page.screenshot())).convert("L").getpixel((1, 1)) < 50) == dark
    tell(page, present=present)
    first, second = boxes(page, ".nsewdrag")
    assert (first["y"], first["height"]) == (second["y"], second["height"])
    whole = boxes(page, ".sv-chart")[0]
    assert whole["y"] + whole["height"] + 48 <= 720
    for a, b in combinations(boxes(page, ".sv-label, .sv-title, .sv-legend span"), 2):
        sides = (("x", "width"), ("y", "height"))
        assert any(a[p] + a[s] <= b[p] + 1 or b[p] + b[s] <= a[p] + 1 for p, s in sides)
    panel = page.locator(".sv-panel").nth(1)
    # At a projector's size, the system's font decides whether the name fits beside its curve.
    names = ".sv-label, .sv-legend span" if present else ".sv-label"
    expect(panel.locator(names, has_text="Diverging")).to_be_visible()
    expect(panel.locator(".sv-leaving")).to_have_count(1)
    assert Axe().run(page).response["violations"] == []

    def save(**props):
        tell(page, **props)
        with page.expect_download() as download:
            page.get_by_label("Save image").click()
        return Image.open(download.value.path()).convert("L").reduce(2)

    credited, saved = save(notes="A credit"), save(title="", notes="")
    for words in (np.asarray(credited)[:35], np.asarray(credited)[-28:]):
        assert np.ptp(words) > 100
    assert credited.height > saved.height + 20
    seen = Image.open(io.BytesIO(page.locator(".sv-panels").screenshot())).convert("L")
    saved = saved.crop((10, 10, 10 + seen.width, 10 + seen.height))
    coarse = [np.asarray(image.reduce(8), dtype=float).ravel() for image in (saved, seen)]
    assert np.corrcoef(coarse)[0, 1] > 0.99

    tell(page, locked=True)
    expect(page.get_by_role("slider")).to_have_count(0)


def test_a_panel_without_handles_zooms_and_its_labels_follow(show):
    page = show(Chart([replace(examples.curves(), series=examples.curves().series[:3], rules=[])]))
    y = centre(page, ".sv-plot")[1]
    hold(page, (tick(page, "100"), y), (tick(page, "150"), y))
    page.mouse.up()
    expect(page.locator(".sv-x-tick").nth(1)).to_have_text("110")
    page.wait_for_timeout(400)  # or Plotly counts the drag as the first click
    page.mouse.dblclick(tick(page, "130"), y)
    expect(page.locator(".sv-x-tick").last).to_have_text("200")


def test_it_plays_in_a_notebooks_frame_and_text_stays_text(new_page):
    words = '</script><img src=x onerror=alert(1)> & "so"'
    chart = Chart([replace(examples.curves(), title=words)], player=examples.player())
    page = new_page()
    page.set_content(chart._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator(FINISHED_CHART).get_by_label("Step forward").click()
    at(frame, 60)
    expect(frame.locator(".sv-title")).to_have_text(words)
