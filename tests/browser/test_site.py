"""The exported site, from a moved folder with no network, and from a web host's subfolder."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

from benchmarks import harness
from sketchviz.cli import main
from sketchviz.lessons.common import contents
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.xdist_group("site")
APP = "http://127.0.0.1/app"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    first = tmp_path_factory.mktemp("export") / "site"
    assert main(["export", str(first), "--app", APP]) == 0
    return first.rename(first.with_name("moved é"))


def wait_for_step(page, name, number):
    page.wait_for_url(f"**/{'index' if name == 'start' else name}.html*")
    page.wait_for_selector(f".sv-step[data-step='{number}'] .sv-prose p", state="attached")


def test_a_clicker_goes_through_the_whole_course_offline(new_page, site):
    assert sum(path.stat().st_size for path in site.rglob("*")) < 40e6
    page, asked = new_page(offline=True), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((site / "index.html").as_uri())
    wait_for_step(page, "start", 1)
    needed = asked[: 1 + next(k for k, url in enumerate(asked) if "steps/" in url)]
    files = [Path(url2pathname(urlsplit(url).path)) for url in needed]
    assert sum(file.stat().st_size for file in files) < 500e3
    assert_accessible(page)
    for name in contents.LESSONS:
        for number in range(1, len(contents.read(name)[1]) + 1):
            wait_for_step(page, name, number)
            assert page.evaluate("""() => {
                const drawn = ".sv-draft path, .trace, .sv-picture, .sv-board math, .sv-large svg";
                return [...document.querySelectorAll(drawn)].some((part) => part.checkVisibility());
            }"""), (name, number)
            if (name, number) == ("solver_race", 1):
                expect(page.locator(".sv-footnote")).to_contain_text(
                    "recorded earlier, on one core"
                )
            page.keyboard.press("PageDown")


def test_a_step_works_from_a_subfolder_and_in_a_frame(new_page, site):
    handler = functools.partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        page = new_page(color_scheme="dark")
        page.goto(f"http://127.0.0.1:{host.server_port}/{site.name}/topics.html")
        page.locator("dt:text-is('Distortion matrix') + dd a").click()
        page.wait_for_selector(harness.FINISHED_CHART)
        labels = page.locator(".sv-labels")
        for act in (page.get_by_text("New draw").click, page.get_by_label("Step back").click):
            before = labels.inner_text()
            act()
            expect(labels).not_to_have_text(before, use_inner_text=True)
        assert page.get_attribute(".sv-explore", "href").startswith(f"{APP}/spectrum?v=3&view=")

        page.get_by_role("button", name="Share").click()
        page.set_content(page.input_value("textarea[name=frame]"))
        framed = page.frame_locator("iframe")
        expect(framed.locator(".sv-step")).to_have_attribute("data-step", "2", timeout=60_000)
        expect(framed.locator(".sv-guide")).to_have_css("background-color", "rgb(255, 255, 255)")
        host.shutdown()
