"""The chart and a real Streamlit server."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect

from benchmarks.harness import FINISHED_CHART, ROOT, open_chart
from sketchviz.charts.standalone import plotly_script


@contextmanager
def echo_server(port):
    command = [sys.executable, "-m", "streamlit", "run", "tests/charts/echo_page.py"]
    command += [f"--server.port={port}", "--server.headless=true"]
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, cwd=ROOT, env=env, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield
        finally:
            process.terminate()


def agree(page, frame):
    expect(page.get_by_text(f"The server has frame {frame}.")).to_be_visible(timeout=60_000)
    expect(page.locator(".sv-scrubber")).to_have_value(str(frame))


def test_reports_are_light_and_outlive_a_restart(new_page):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    page, sizes, requests = new_page(), [], []
    page.on("websocket", lambda ws: ws.on("framereceived", lambda sent: sizes.append(len(sent))))
    page.route("**/plotly.min.js*", lambda route: requests.append(route))
    with echo_server(port):
        page.goto(f"http://127.0.0.1:{port}")
        expect(page.locator(".sv-picture").first).to_be_visible(timeout=60_000)
        assert page.evaluate("window.Plotly") is None
        assert page.locator(".sv-draft path").count() > 1
        page.unroute("**/plotly.min.js*")  # which lets the held request go
        page.wait_for_selector(FINISHED_CHART)
        assert page.locator(".sv-draft").count() == 0
        page.wait_for_timeout(600)  # the page's fonts may still cause a redraw
        draws = page.get_attribute(".sv-chart", "data-draws")
        assert max(sizes) > 50_000
        sizes.clear()
        page.get_by_label("Step forward").click()
        agree(page, 5)
        page.locator(".sv-scrubber").press("End")  # refused
        agree(page, 5)
        assert max(sizes) < 5_000
        assert page.get_attribute(".sv-chart", "data-draws") == draws
    page.get_by_label("Step forward").click()
    with echo_server(port):
        agree(page, 6)
        page.get_by_label("Step forward").click()
        agree(page, 7)


def test_plotly_is_sent_compressed_and_the_browser_keeps_it(browser, server):
    sent = """performance.getEntriesByType("resource")
        .filter((file) => file.name.includes("plotly.min")).map((file) => file.transferSize)"""
    with browser.new_context() as context:  # `new_page` watches requests, which disables the cache
        page, sizes = context.new_page(), []
        for _ in range(2):
            open_chart(page, f"{server}/spectrum?v=2&view=eigenvalues")
            sizes += page.evaluate(sent)
    first, second = sizes
    assert second == 0 < first < plotly_script().stat().st_size / 2
