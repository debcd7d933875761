"""Every page in a real browser, as a new server's first request."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks import harness
from tests.pages import NAMES, lesson

CURVES = """() => [...document.querySelectorAll(".sv-panels .scatterlayer")]
    .map((layer) => [...layer.querySelectorAll("path")]
        .map((path) => path.getAttribute("d") + path.getAttribute("transform")).join()).join()"""


def assert_accessible(page):
    """Streamlit's own widgets are left out: the project does not draw them."""
    ours = {"include": [[".sv-chart"], [".st-key-sentence"], ["h1"]]}
    violations = Axe().run(page, context=ours).response["violations"]
    assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []


@pytest.mark.parametrize("name", NAMES)
def test_page(new_page, name):
    page = new_page()
    with harness.serving() as server:
        harness.open_chart(page, f"{server.url}/{'' if name == 'start' else name}")
        assert page.inner_text("h1") == lesson(name).title
        assert page.locator("[data-testid=stSidebarNav]").count() == 0
        assert page.get_by_text("Foundations").first.is_visible()
        sentence = page.locator(".st-key-sentence").bounding_box()
        assert sentence["y"] + sentence["height"] <= 720
        assert len(page.get_attribute(".sv-panels > div", "aria-label")) > 40
        assert_accessible(page)
        harness.watch_for_blanks(page)

        if name == "sketches":  # it opens on a still picture
            drawn = harness.draws(page)
            page.get_by_text("Distortion", exact=True).click()
            harness.wait_for_redraw(page, drawn)
        before = page.evaluate(CURVES)
        page.get_by_role("button", name="Play", exact=True).press("Enter")
        page.wait_for_function(f"(before) => ({CURVES})() !== before", arg=before)
        page.locator(".sv-scrubber").press("End")

        drawn = harness.draws(page)
        slider = page.locator(".st-key-controls").get_by_role("slider").first
        at_lowest = slider.input_value() == slider.get_attribute("min")
        slider.press("ArrowRight" if at_lowest else "ArrowLeft")
        harness.wait_for_redraw(page, drawn)
        assert "=" in page.url
        assert page.evaluate("window.blanks") == 0

        page.set_viewport_size({"width": 390, "height": 800})
        page.emulate_media(color_scheme="dark")
        page.wait_for_function(
            """() => [...document.querySelectorAll(".sv-panels .main-svg")].every((svg) =>
                svg.getBoundingClientRect().right <= 390 && svg.clientWidth >= 330)"""
        )
        page.wait_for_function("() => document.querySelector('.gtitle').style.fill.includes('240')")
        main = page.locator("[data-testid=stMain]")
        assert main.evaluate("(main) => main.scrollWidth <= main.clientWidth")
        assert_accessible(page)
