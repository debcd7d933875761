"""A visitor far from the server, behind a relay on loopback that delays every byte."""

import asyncio
from contextlib import contextmanager, suppress
from threading import Thread
from urllib.parse import urlsplit

from playwright.sync_api import expect

from benchmarks import harness


@contextmanager
def relay(url, seconds):
    """Gives the relay's URL. WebSockets are delayed by `seconds` each way; files are not."""
    loop = asyncio.new_event_loop()

    async def forward(reader, writer, delay):
        with suppress(ConnectionError):
            while data := await reader.read(1 << 20):
                loop.call_later(delay, writer.write, data)
        loop.call_later(delay, writer.close)

    async def connect(reader, writer):
        request = await reader.read(1 << 16)
        delay = seconds if b"/_stcore/stream" in request else 0
        answers, requests = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
        requests.write(request)
        await asyncio.gather(forward(reader, requests, delay), forward(answers, writer, delay))

    Thread(target=loop.run_forever, daemon=True).start()
    starting = asyncio.start_server(connect, "127.0.0.1", 0)
    listener = asyncio.run_coroutine_threadsafe(starting, loop).result(30)
    try:
        yield f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    finally:
        loop.call_soon_threadsafe(listener.close)


def test_quick_clicks_over_a_slow_link_do_not_kill_the_page(new_page, server):
    page = new_page()
    with relay(server, 0.3) as url:
        harness.open_chart(page, f"{url}/sketches?v=2")
        views = page.locator(".st-key-switch [data-testid=stButtonGroup] button")
        for click in range(1, 17):
            views.nth(click % 3).dispatch_event("click")
            page.wait_for_timeout(500)
        page.wait_for_timeout(1000)
        expect(page.get_by_text("Cached ForwardMsg MISS")).to_have_count(0)
        drawn = harness.draws(page)
        views.nth(2).click()
        harness.wait_for_redraw(page, drawn)
