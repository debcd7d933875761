import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks import harness

expect.set_options(timeout=30_000)  # the other workers share the machine

_UNUSED_FEATURES = (
    # Each new window would load two hidden pages for an address bar that nobody sees.
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,"
    # Playwright turns these off too, but only the last list counts.
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,"
    "DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,"
    "MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch,"
    "ThirdPartyStoragePartitioning"
)
# A test's page lives for seconds, too briefly for optimised code or a small heap to pay.
_SCRIPT_FLAGS = (
    "--no-maglev --no-turbofan --min-semi-space-size=64 --initial-old-space-size=512 "
    "--no-enable-lazy-source-positions"  # or Plotly is parsed again for each stack trace
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """These tests go to one worker, so that one browser and one server do for all. They are its
    longest task, so they go first."""
    here = {item for item in items if item.path.parent == Path(__file__).parent}
    for item in here:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group("browser"))
    items.sort(key=lambda item: item not in here)


@pytest.fixture(scope="session")
def browser():
    if not harness.chromium_path():
        reason = "Chromium is not on PATH; install it or set SKETCHVIZ_CHROMIUM"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    flags = f"--disable-features={_UNUSED_FEATURES}", f"--js-flags={_SCRIPT_FLAGS}"
    with harness.chromium(*flags, "--process-per-site") as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as running:
        yield running.url


@pytest.fixture(scope="session")
def warm_context(browser):
    """Its empty tab keeps alive the process that has compiled Streamlit's scripts and Plotly."""
    with browser.new_context(reduced_motion="reduce") as context:
        tab = context.new_page()
        tab.route("**", lambda route: route.fulfill(body="", content_type="text/html"))
        tab.goto("http://127.0.0.1/")
        yield context


@pytest.fixture
def new_page(browser, warm_context):
    """Each page is a visitor of its own, who must meet no error and no outside host.

    The first that needs no `options` borrows the warm context, which is wiped afterwards.
    """
    contexts, faults, kept = [], [], warm_context.pages

    def guard(route):
        faults.append(route.request.url)
        route.abort()

    def create(width=1280, height=720, **options):
        if options or warm_context in contexts:
            context = browser.new_context(**{"reduced_motion": "reduce"} | options)
        else:
            context = warm_context
        contexts.append(context)
        context.route(re.compile(r"^(https?|wss?)://(?!127\.0\.0\.1[:/])"), guard)
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: faults.append(str(error)))
        return page

    yield create
    for context in contexts:
        if context is warm_context:
            for page in set(context.pages) - set(kept):
                page.close()
            context.unroute_all()
            context.clear_permissions()
            context.set_storage_state({"cookies": [], "origins": []})
        else:
            context.close()
    assert not faults
