"""Serve the large files that charts need: Plotly, and the font of formulas."""

import asyncio
import zlib
from functools import cache
from pathlib import Path

from cachetools import LRUCache
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.components import v1

from sketchviz.charts.standalone import plotly_script


def urls() -> dict[str, str]:
    return {"plain": served("plotly", plotly_script())}


def served(name: str, file: Path) -> str:
    """A URL for `file`, which changes with its content."""
    # Declaring a component is the one way to have Streamlit serve a folder outside the app.
    folder = v1.declare_component(name, path=file.parent)
    # Relative, so that it holds under any base path: every page is one level deep.
    return f"component/{folder.name}/{file.name}?v={_checksum(file)}"


@cache
def _checksum(file: Path) -> int:
    return zlib.crc32(file.read_bytes())


class _ServeOnce:
    """Streamlit would compress these files anew for each request, and no browser would keep them.

    So its first answer is repeated to everyone, marked as one to keep.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app, self._lock = app, asyncio.Lock()
        self._answers: LRUCache[tuple[str, bool], list[Message]] = LRUCache(8)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "GET" or f"/component/{__name__}." not in scope["path"]:
            await self._app(scope, receive, send)
            return
        key = scope["path"], "gzip" in Headers(scope=scope).get("accept-encoding", "")
        async with self._lock:
            if not (answer := self._answers.get(key, [])):

                async def record(message: Message) -> None:
                    answer.append(message)

                await self._app(scope, receive, record)
                if answer[0]["status"] == 200:
                    headers = MutableHeaders(scope=answer[0])
                    headers["cache-control"] = "public, immutable, max-age=31536000"
                    del headers["access-control-allow-origin"]  # it names the first asker
                    self._answers[key] = answer
        for message in answer:
            await send(message)


MIDDLEWARE = [Middleware(_ServeOnce)]
