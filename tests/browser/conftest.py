import os
import re

import pytest
from playwright.sync_api import expect

from benchmarks import harness

expect.set_options(timeout=30_000)  # two workers and their servers share the machine


@pytest.fixture(scope="session")
def browser():
    if not harness.chromium_path():
        reason = "Chromium is not on PATH; install it or set SKETCHVIZ_CHROMIUM"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with harness.chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as running:
        yield running.url


@pytest.fixture
def new_page(browser):
    """Each page is a visitor of its own, who must meet no error and no outside host."""
    contexts, faults = [], []

    def guard(route):
        faults.append(route.request.url)
        route.abort()

    def create(width=1280, height=720, **options):
        options.setdefault("reduced_motion", "reduce")
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        contexts.append(context)
        context.route(re.compile(r"^(https?|wss?)://(?!127\.0\.0\.1[:/])"), guard)
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        return page

    yield create
    for context in contexts:
        context.close()
    assert not faults
