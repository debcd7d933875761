"""A lecturer answers one question in the playground, and then tries the rest of the page."""

import re
from urllib.parse import parse_qsl, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import sketchviz
from benchmarks.playground import SETTLED

FORMULA = "1 if j <= 20 else 1/j"
# A click is one gesture, and so is whatever is typed up to Enter.
COUNT_GESTURES = """() => {
    window.gestures = 0;
    addEventListener("pointerdown", () => { window.gestures += 1; }, true);
    addEventListener("keydown", ({ key }) => { window.gestures += key === "Enter"; }, true);
}"""


def settle(page, **wanted):
    page.wait_for_url(lambda url: wanted.items() <= dict(parse_qsl(urlsplit(url).query)).items())
    page.wait_for_function(SETTLED)


def drafts(page):
    return page.locator(".sv-chart").evaluate_all("(all) => all.map((one) => one.dataset.drafts)")


def test_the_playground(new_page, server):
    page = new_page(1440, 900)
    page.goto(f"{server}/playground")
    settle(page)
    page.evaluate(COUNT_GESTURES)
    page.get_by_role("button", name="Formula").click()
    page.keyboard.type(f"{FORMULA}\n")
    page.click(".sv-penalty")
    page.keyboard.type("0.05\n")
    page.click("[name=m]")
    page.keyboard.type("128\n")
    settle(page, data="typed", nu="0.05", m="128")
    assert page.evaluate("window.gestures") == 6
    chart = sketchviz.reproduce("playground", data="typed", typed=FORMULA, nu=0.05, m=128)
    findings = page.locator(".sv-finding")
    plain = chart.sentence.replace("**", "").replace("<sub>", "").replace("</sub>", "")
    assert " ".join(findings.all_inner_texts()) == plain
    for box in ("[data-testid=stMain]", ".sv-controls"):
        assert page.locator(box).evaluate("(box) => box.scrollHeight <= box.clientHeight"), box
    violations = Axe().run(page, context=".sv-playground").response["violations"]
    assert [(v["id"], node["html"][:200]) for v in violations for node in v["nodes"]] == []

    before, words = drafts(page), findings.all_inner_texts()
    page.locator("[data-plot=recovery] .sv-handle").press("ArrowLeft")
    settle(page, m="96")
    changed = [old != new for old, new in zip(words, findings.all_inner_texts(), strict=True)]
    assert changed == [True, True, False, True]
    page.get_by_role("button", name="Polyak-IHS", exact=True).click()
    settle(page, methods="pcg,ihs,cg,polyak_ihs")
    assert [old != new for old, new in zip(before, drafts(page), strict=True)] == [0, 1, 0, 0]

    page.get_by_role("button", name="Pin").click()
    expect(page.locator(".sv-controls")).to_contain_text("Pinned. Now change")
    page.get_by_role("button", name="Set ν = 0").click()
    expect(findings.nth(1)).to_contain_text("has no inverse")
    page.fill("[name=n]", "3")
    page.keyboard.press("Enter")
    expect(page.locator(".sv-alert")).to_contain_text("Rows n must be a whole number from 4")
    expect(page.locator("[name=n]")).to_have_value("2048")
    page.get_by_role("button", name="Take home").click()
    with page.expect_download() as download:
        page.get_by_text("The numbers (CSV)").click()
    assert "PCG with Gaussian (pinned)" in download.value.path().read_text(encoding="utf-8")
    page.keyboard.press("Escape")

    doubling = page.locator("[data-plot=doubling]")
    doubling.get_by_role("button", name="Fill the screen").click()
    settle(page, view="doubling")
    doubling.get_by_role("button", name="Play step by step").click()
    doubling.locator(".sv-steps .sv-scrubber").press("Home")
    expect(doubling.locator(".sv-panel")).to_have_attribute(
        "aria-label", re.compile(r" Gaussian: 256 at 1\.")
    )
    page.keyboard.press("Escape")
    settle(page, view="all")

    page.set_viewport_size({"width": 390, "height": 844})
    main = page.locator("[data-testid=stMain]")
    page.wait_for_function("(main) => main.scrollWidth <= 390", arg=main.element_handle())
    expect(page.locator("[name=m]")).to_be_in_viewport()
    doubling.get_by_role("link").click()
    page.wait_for_url("**/adaptive_size*")
