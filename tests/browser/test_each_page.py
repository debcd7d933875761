"""Every page in a real browser: at a desk, then on a phone in the dark."""

import pytest

from benchmarks import harness
from tests.browser.checks import assert_accessible
from tests.pages import NAMES, lesson


def bottom(page, selector):
    box = page.locator(selector).first.bounding_box()
    return box["y"] + box["height"]


@pytest.mark.parametrize("name", NAMES)
def test_page(new_page, server, name):
    page, first_tab = new_page(), next(iter(lesson(name).tabs.values()))
    harness.open_chart(page, f"{server}/{'' if name == 'start' else name}?v=2")
    page.wait_for_selector(".st-key-neighbours a")
    assert page.inner_text("h1") == (first_tab.title or lesson(name).title)
    assert bottom(page, ".sv-sentence") <= 720
    assert_accessible(page)

    harness.watch_for_blanks(page)
    sentence, scrubber = page.inner_text(".sv-sentence"), page.locator(".sv-scrubber")
    if scrubber.is_visible():
        scrubber.press("End" if scrubber.input_value() == "0" else "Home")
        page.wait_for_url("**v=3**")
        assert page.inner_text(".sv-sentence") != sentence
    assert page.evaluate("window.blanks") == 0

    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    page.wait_for_selector(".sv-compact[style*=dark]")
    main = page.locator("[data-testid=stMain]")
    main.evaluate("(main) => main.scrollTo(0, 0)")
    assert main.evaluate("(main) => main.scrollWidth <= main.clientWidth")
    assert bottom(page, ".sv-sentence") <= 844
    assert_accessible(page)
