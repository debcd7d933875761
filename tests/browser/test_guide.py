"""The guided steps in a real browser."""

import re

from playwright.sync_api import expect

from benchmarks import harness
from sketchviz.lessons.common import contents
from tests.browser.checks import assert_accessible

STEPS = contents.read("spectrum")[1]
CALCULATION = 1 + next(
    k for k, step in enumerate(STEPS) if step.heading == "Choose the sketch size"
)


def expect_step(page, number):
    expect(page.locator(".sv-step")).to_have_attribute("data-step", str(number), timeout=60_000)


def test_a_clicker_walks_through_a_lesson_and_into_the_next(new_page, server):
    page, sent = new_page(), []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    harness.open_chart(page, f"{server}/spectrum")
    expect_step(page, 1)
    assert page.get_attribute(".sv-step", "data-steps") == str(len(STEPS))
    page.wait_for_function(
        "(last) => document.querySelector('.sv-guide').parentElement.guide.steps[last]",
        arg=len(STEPS),
    )
    page.wait_for_timeout(700)  # for the last poll
    asked = len(sent)

    before = page.inner_text(".sv-prose")
    page.locator(".sv-scrubber").press("ArrowRight")  # inside a control, an arrow is its own
    expect(page.locator(".sv-prose")).not_to_have_text(before)
    expect_step(page, 1)
    for number, step in list(enumerate(STEPS, 1))[1:]:
        page.keyboard.press("PageDown")
        expect_step(page, number)
        assert page.inner_text("h1") == step.heading
        assert f"Step {number} of" in page.text_content(".sv-spoken")
        assert page.url.endswith(f"?v=3&step={number}")
    assert len(sent) == asked  # steps ask nothing of the server

    page.keyboard.press("PageDown")
    page.wait_for_url("**/preconditioning?v=3&step=1")
    expect(page.locator(".sv-lesson")).to_have_text(contents.title("preconditioning"))
    page.keyboard.press("ArrowLeft")
    page.wait_for_url(f"**/spectrum?v=3&step={len(STEPS)}")


def test_the_figure_goes_to_the_students_answer_which_survives_a_reload(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/spectrum?v=3&step={CALCULATION}")
    verdict, caption = page.locator(".sv-verdict"), page.locator(".sv-caption")
    for typed, said, size in (
        ("lots", "Type one number", 512),
        ("1,280", "Too high", "1,280"),
        ("1600/2", "Right.", 800),
    ):
        page.fill(".sv-answer", typed)
        page.keyboard.press("Enter")
        expect(verdict).to_contain_text(said)
        expect(caption).to_have_text(f"m = {size}")
    page.get_by_role("button", name="Show the working").click()
    expect(page.locator(".sv-working math").first).to_be_visible()
    assert_accessible(page)

    page.evaluate("window.left = document.querySelector('.sv-guide').parentElement.guide; null")
    page.click(".sv-explore")
    page.wait_for_url(re.compile(r"view=eigenvalues.*d=128"))
    page.wait_for_selector(f".st-key-stage {harness.FINISHED_CHART}")
    page.evaluate("window.left.show(1, false)")  # as when steps arrive after the visitor has left
    page.go_back()
    expect_step(page, CALCULATION)
    page.reload()
    expect(verdict).to_contain_text("Right.", timeout=60_000)
    expect(caption).to_have_text("m = 800")

    page.set_viewport_size({"width": 390, "height": 844})
    page.emulate_media(color_scheme="dark")
    page.wait_for_selector(".sv-guide.sv-dark .sv-compact.sv-dark")
    figure, card = (page.locator(part).bounding_box() for part in (".sv-figure", ".sv-step"))
    assert figure["height"] > 350
    assert figure["y"] + figure["height"] <= card["y"] + 1 < 844
    assert_accessible(page)


def test_topics_lead_to_a_step_which_can_be_projected_and_framed(new_page, server):
    page = new_page()
    page.goto(f"{server}/topics")
    page.locator("dt:text-is('Marchenko–Pastur law') + dd a").click()
    expect_step(page, 4)
    page.get_by_role("button", name="Share").click()
    page.get_by_label("With the card").uncheck()
    page.get_by_label("Dark").check()
    frame = page.input_value("textarea[name=frame]")
    page.get_by_role("button", name="Copy").last.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    page.context.grant_permissions(["clipboard-read"])
    assert page.evaluate("navigator.clipboard.readText()") == frame
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Projector").click()
    assert "present=1" in page.url
    for part in ("h1", ".sv-card > .sv-maths", ".sv-panels"):
        box = page.locator(part).bounding_box()
        assert box["y"] >= 0 and box["y"] + box["height"] <= 720
    for part in (".sv-prose", ".sv-foot", "[data-testid=stHeader]"):
        expect(page.locator(part)).to_be_hidden()

    page.goto(f"{server}/_stcore/health")
    page.set_content(frame)
    framed = page.frame_locator("iframe")
    expect(framed.locator(".sv-guide.sv-dark .sv-panels")).to_be_visible(timeout=60_000)
    expect(framed.locator(".sv-step")).to_be_hidden()
