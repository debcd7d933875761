"""Every page in a real browser: at a desk, then on a phone in the dark."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from benchmarks import harness
from tests.pages import NAMES, lesson


def assert_accessible(page):
    """Streamlit's folded menu nests its list wrongly, which no option or style can mend."""
    all_but_menu = {"exclude": [["[data-testid=stSidebarNavItems]"]]}
    violations = Axe().run(page, context=all_but_menu).response["violations"]
    grave = [v for v in violations if v["impact"] in ("serious", "critical")]
    assert [(v["id"], node["html"][:200]) for v in grave for node in v["nodes"]] == []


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


def test_a_new_servers_first_request_may_go_straight_to_a_page(new_page):
    page = new_page()
    with harness.serving() as server:
        harness.open_chart(page, f"{server.url}/spectrum?v=2")
        assert page.locator("[data-testid=stSidebarNav]").count() == 0
        assert page.get_by_text("The course").first.is_visible()
