"""Dragging in a figure changes the page's one state."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from benchmarks import harness
from sketchviz import reproduce
from sketchviz.charts.text import to_html


def query(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def hold(page, handle, by, least=44):
    box = handle.bounding_box()
    assert min(box["width"], box["height"]) >= least
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + by[0], y + by[1], steps=4)


def test_a_dragged_line_is_the_same_in_the_address_a_link_a_script_and_history(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/effective_dimension?v=2&view=size")
    sentence = page.locator(".sv-sentence")
    before = sentence.inner_text()
    hold(page, page.locator(".sv-chart .sv-handle").first, (-60, -60))
    expect(sentence).not_to_have_text(before)
    assert "nu" not in query(page)
    page.mouse.up()
    page.wait_for_url("**nu=**")
    nu, after = query(page)["nu"], sentence.inner_text()
    scripted = reproduce("effective_dimension", "size", version=2, nu=float(nu))
    assert sentence.inner_html() == to_html(scripted.sentence)

    page.get_by_role("button", name="Share").click()
    expect(page.locator("[data-testid=stPopoverBody] code")).to_contain_text(f"nu={nu}&")
    page.keyboard.press("Escape")
    page.go_back()
    expect(sentence).to_have_text(before)
    page.go_forward()
    expect(sentence).to_have_text(after)
    page.reload()
    expect(sentence).to_have_text(after, timeout=60_000)


def test_a_drawn_spectrum_answers_at_once_and_a_typed_one_keeps_its_values(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/effective_dimension?v=2&view=size")
    count, points = page.locator(".sv-spectrum p b"), page.locator(".sv-spectrum .sv-handle")
    before, drawn = count.inner_text(), harness.draws(page)
    hold(page, points.nth(2), (10, -45), least=24)  # a finger gets larger ones
    during = count.inner_text()
    assert int(during) > int(before)
    page.mouse.up()
    page.wait_for_url("**data=drawn**")
    harness.wait_for_redraw(page, drawn)
    expect(page.locator(".sv-sentence")).to_contain_text(re.compile(rf"\b{during}\b"))

    first = query(page)["shape"]
    points.first.press("ArrowDown")
    page.wait_for_url(lambda url: dict(parse_qsl(urlsplit(url).query))["shape"] != first)
    page.get_by_role("button", name="Reset").click()
    page.wait_for_url(lambda url: "shape" not in url)

    typed = "1+0.5+0.25+0.02+0.01+0"
    harness.open_chart(
        page, f"{server}/effective_dimension?v=3&view=weights&data=typed&typed={typed}"
    )
    points.nth(2).press("ArrowDown")
    page.wait_for_url(lambda url: typed not in url)
    assert (query(page)["data"], query(page)["typed"]) == ("typed", "1 0.5 0.14 0.02 0.01 0")


def test_on_a_phone_the_figure_stays_in_sight_while_a_control_is_changed(new_page, server):
    page = new_page(390, 844, has_touch=True)
    harness.open_chart(page, f"{server}/spectrum?v=2")
    drawn, button = harness.draws(page), page.get_by_role("button", name="New draw")
    button.evaluate("(button) => button.scrollIntoView({block: 'end'})")
    button.tap()
    harness.wait_for_redraw(page, drawn)
    figure = page.locator(".sv-chart").bounding_box()
    assert 0 < figure["y"] < figure["y"] + figure["height"] < button.bounding_box()["y"]

    start = page.get_by_role("button", name="Start the challenge")
    start.evaluate("(button) => button.scrollIntoView({block: 'end'})")
    start.tap()
    verdict = page.locator(".st-key-status [data-testid=stAlert]").bounding_box()
    figure = page.locator(".sv-chart").bounding_box()
    assert 0 <= verdict["y"] - figure["y"] - figure["height"] < 30
