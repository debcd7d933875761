"""A visitor's own photograph, in a real browser."""

import base64
import io

from PIL import Image
from playwright.sync_api import expect

from benchmarks import harness
from tests.browser.checks import assert_accessible

MIDDLE = """(canvas) => [...canvas.getContext("2d").getImageData(24, 24, 1, 1).data].slice(0, 3)"""
DROP = """(area, [name, data]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name));
  area.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
TEAL, PINK = (20, 160, 150), (240, 120, 200)


def flat(colour):
    file = io.BytesIO()
    Image.new("RGB", (300, 200), colour).save(file, "PNG")
    return file.getvalue()


def expect_picture(page, colour, *, shown=True):
    near = f"({MIDDLE})(canvas).every((level, k) => Math.abs(level - colour[k]) < 12)"
    page.wait_for_function(
        f"(colour) => {{ const canvas = document.querySelector('.sv-picture');"
        f"return canvas?.checkVisibility() && canvas.painted && {near} === {str(shown).lower()} }}",
        arg=colour,
    )


def drop(page, name, data):
    page.locator(".sv-figure").evaluate(DROP, [name, base64.b64encode(data).decode()])


def test_a_photograph_follows_its_visitor_and_nobody_else(new_page, server):
    page = new_page()
    harness.open_chart(page, server)
    credit = page.locator(".sv-footnote")
    expect(credit).to_contain_text("CC BY")
    page.get_by_role("button", name="Your photograph").click()
    assert_accessible(page)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": "a.png", "mimeType": "image/png", "buffer": flat(PINK)})
    expect_picture(page, PINK)
    drop(page, "b.png", flat(TEAL))
    expect_picture(page, TEAL)
    expect(credit).not_to_contain_text("CC BY")

    drop(page, "<b>.png", flat(PINK)[:60])
    expect(page.locator(".sv-photo-status")).to_contain_text("“<b>.png” is damaged")
    page.get_by_role("button", name="Close").click()
    expect_picture(page, TEAL)

    other = new_page()
    harness.open_chart(other, page.url)
    expect_picture(other, TEAL, shown=False)
    other.close()

    page.locator(".sv-dots button").last.click()
    page.keyboard.press("PageDown")
    page.wait_for_url("**/ridge?v=3&step=1")
    expect(page.locator(".sv-picture")).to_have_count(3)
    expect_picture(page, TEAL)
    page.locator(".sv-dots button").nth(3).click()
    page.get_by_role("link", name="Explore").click()
    expect(page.get_by_text("This is your own photograph.")).to_be_visible()
    expect_picture(page, TEAL)
    expect(page.get_by_text("Challenge.")).to_have_count(0)
    page.get_by_role("button", name="Use the bundled one").click()
    expect_picture(page, TEAL, shown=False)
    expect(page.locator(".sv-notes")).to_contain_text("CC BY")
