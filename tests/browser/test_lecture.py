"""What every page shares, tried on a few."""

import csv
import io
import re

from playwright.sync_api import expect

from benchmarks import harness
from sketchviz import reproduce
from sketchviz.charts.standalone import browser_text

PLOTTED = "() => document.querySelector('.sv-plot').data.map((trace) => trace.y)"


def click_and_wait(page, label):
    drawn = harness.draws(page)
    page.get_by_role("button", name=label, exact=True).click()
    harness.wait_for_redraw(page, drawn)


def test_a_preset_survives_a_reload_and_a_shared_link(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/spectrum?v=2&view=eigenvalues")
    click_and_wait(page, "CountSketch fails")
    click_and_wait(page, "New draw")
    expect(page.locator(".st-key-controls").get_by_role("combobox").first).to_have_value(
        "CountSketch"
    )
    plotted = page.evaluate(PLOTTED)
    page.get_by_role("button", name="Share").click()
    shared = page.locator("[data-testid=stPopoverBody] code")
    expect(shared).to_contain_text(re.search(r"seed=\d+", page.url)[0], timeout=30_000)
    link = shared.inner_text()
    page.evaluate("""() => {
        delete Navigator.prototype.clipboard; // as over plain http
        document.addEventListener("copy", () => { window.copied = `${getSelection()}`; });
    }""")
    page.get_by_role("button", name="Copy the link").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert page.evaluate("window.copied") == link
    assert all(part in link for part in ("/spectrum?v=3", "seed=", "decay=0.95", "rows=uneven"))
    for url in (page.url, link):
        stranger = new_page()
        harness.open_chart(stranger, url)
        assert stranger.evaluate(PLOTTED) == plotted


def test_back_from_another_page_returns_to_the_same_view_and_settings(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/solver_race?v=3&view=race&nu=1.0")
    title, entries = page.inner_text("h1"), page.evaluate("history.length")
    page.locator(".st-key-neighbours a").last.click()
    page.wait_for_url("**/adaptive_size")
    expect(page.locator(".st-key-new_draw, .sv-step").first).to_be_visible(timeout=30_000)
    assert page.evaluate("history.length") == entries + 1
    page.go_back()
    expect(page.locator("h1")).to_have_text(title, timeout=30_000)
    assert page.url.endswith("/solver_race?v=3&view=race&nu=1.0")


def test_a_long_run_streams_and_stops(new_page, server):
    page = new_page()
    page.goto(f"{server}/solver_race?n=16384&d=512&methods=fcg,gd&sketch=gaussian&iterations=1000")
    page.wait_for_function("() => document.querySelector('.sv-chart')?.dataset.draws >= 2")
    page.locator(".st-key-stop").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped before the end.")).to_be_visible(timeout=30_000)
    assert page.locator(".sv-panels .trace").count() > 0


def test_projector_mode_and_hidden_controls(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/adaptive_size?present=1&hide=rho,view")
    sizes = page.evaluate(
        "() => [...document.querySelectorAll('.sv-panels text')].map((t) => "
        "parseFloat(t.style.fontSize))"
    )
    assert min(sizes) >= 18
    expect(page.get_by_text("First sketch size", exact=True)).to_be_visible()
    expect(page.locator(".st-key-reading p").first).to_be_hidden()
    assert page.get_by_text("Tolerance ρ of the test (0 strict, 1 lax)", exact=True).count() == 0


def test_motion_is_automatic_only_where_it_is_welcome(new_page, server):
    calm, lively = new_page(), new_page(reduced_motion="no-preference")
    harness.open_chart(calm, f"{server}/?v=2&view=idea")
    harness.open_chart(lively, f"{server}/?v=2&view=idea")
    lively.wait_for_selector(".sv-chart[data-frames]")
    assert calm.get_attribute(".sv-chart", "data-frames") is None


def test_files_to_take_home(new_page, server, tmp_path):
    page = new_page()
    harness.open_chart(page, f"{server}/spectrum?d=64")

    def download(label, name):
        with page.expect_download() as pending:
            page.get_by_role("button", name=label).click()
        pending.value.save_as(tmp_path / name)
        return tmp_path / name

    assert download("Save image", "chart.png").read_bytes().startswith(b"\x89PNG")
    page.get_by_role("button", name="Take home").click()
    table = download("The numbers", "chart.csv").read_text(encoding="utf-8-sig")
    expected = reproduce("spectrum", "eigenvalues", d=64).to_csv()
    assert list(csv.reader(io.StringIO(table))) == list(csv.reader(io.StringIO(expected)))
    assert "d=64," in download("A script", "chart.py").read_text(encoding="utf-8")

    offline = new_page(offline=True)
    harness.open_chart(offline, download("The interactive chart", "chart.html").as_uri())
    assert offline.evaluate(PLOTTED) == page.evaluate(PLOTTED)
    offline.get_by_role("button", name="Step back").click()
    expect(offline.locator(".sv-caption")).to_contain_text("m = 224")


def test_the_chart_survives_a_dropped_request_for_plotly(new_page, server):
    page, dropped = new_page(), []
    page.route("**/plotly.min.js*", lambda route: (dropped.append(route), route.abort()), times=1)
    harness.open_chart(page, f"{server}/spectrum?v=2")
    assert dropped
    assert page.evaluate(PLOTTED)


def test_an_update_that_arrives_late_is_ignored(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/spectrum?v=2")
    older = page.evaluate("({...window.sketchvizProps, send: null})")
    click_and_wait(page, "New draw")
    relay = browser_text("relay.js").replace("export default", "return")
    page.evaluate(f"(data) => (() => {{{relay}}})()({{data}})", older | {"running": True})
    assert page.evaluate("window.sketchvizProps.serial") > older["serial"]
    assert page.get_attribute(".sv-chart", "data-state") == "done"
