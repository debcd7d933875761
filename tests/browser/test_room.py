"""A classroom server, narrowed to loopback, with one lesson made to fail."""

import sys

from playwright.sync_api import expect

from benchmarks import harness

LAUNCHER = """
import sys
from dataclasses import replace
from sketchviz.cli import main
from sketchviz.lessons import spectrum
from sketchviz.ui import server
from tests.app.runs import failing

spectrum.VIEWS["circle"] = replace(spectrum.VIEWS["circle"], run=failing)
server._EVERYWHERE = "127.0.0.1"
server.network_addresses = lambda: ["127.0.0.1"]
main(["--classroom", "--no-browser", "--port", sys.argv[1]])
"""


def test_the_room_gets_a_code_and_never_a_traceback(new_page):
    page = new_page()
    with harness.serving([sys.executable, "-c", LAUNCHER]) as server:
        harness.open_chart(page, server.url)
        expect(page.get_by_text(server.url, exact=True)).to_be_visible()
        expect(page.get_by_text("Anyone on this network can connect")).to_be_visible()
        assert page.get_by_alt_text("QR code").evaluate("(image) => image.naturalWidth") > 100

        page.goto(f"{server.url}/spectrum?v=2")
        page.get_by_text("could not be computed").wait_for()
        assert not any(word in page.inner_text("body") for word in ("secret", ".py", "Traceback"))
        expect(page.get_by_role("button", name="Reset")).to_be_visible()
