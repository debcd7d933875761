"""A visitor who speaks Streamlit's protocol as a browser would, and renders nothing."""

import asyncio
import json
import time
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from urllib.parse import urlencode

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

_CACHED = 12  # large messages that the browser still holds


@dataclass
class Tally:
    """A request that ran out of patience counts with the time that it waited."""

    first: list[float] = field(default_factory=list)  # seconds until a chart of the new settings
    finished: list[float] = field(default_factory=list)  # and until it was complete
    pages: list[str] = field(default_factory=list)
    charts: set[str] = field(default_factory=set)  # digests of the complete ones
    unfinished: int = 0
    errors: int = 0


class Visitor:
    def __init__(self, url: str, socket: ClientConnection) -> None:
        self._url, self._socket = url, socket
        self._state = ClientState()
        self._uploader = self._session = ""
        self._hashes: dict[str, None] = {}

    async def ask(
        self, page: str, query: Mapping[str, object], tally: Tally, patience: float
    ) -> None:
        """Request settings, and poll as the page would until they are done or patience ends."""
        self._state.page_name = "" if page == "start" else page
        self._state.query_string = urlencode({"v": 2, **query})
        began, polls = time.perf_counter(), list[asyncio.Task[None]]()
        first, digest, done, started = None, "", False, False
        await self._send()
        with suppress(TimeoutError):
            async with asyncio.timeout(patience):
                while not done:
                    message = await self._receive()
                    element = message.delta.new_element
                    failed = "could not be computed" in element.alert.body
                    tally.errors += element.HasField("exception") or failed
                    if element.heading.tag == "h1":  # only a run of the whole page sends it
                        started = True
                        _cancel(polls)
                    elif message.HasField("auto_rerun"):
                        polls.append(asyncio.create_task(self._poll(message)))
                    elif started and element.bidi_component.component_name == "sketchviz_relay":
                        told = json.loads(element.bidi_component.json)
                        done = not told["running"]
                        if first is None and not told["outdated"]:
                            first = time.perf_counter() - began
                        digest = told["digest"]
        _cancel(polls)
        tally.first.append(first or time.perf_counter() - began)
        tally.finished.append(time.perf_counter() - began)
        tally.pages.append(page)
        tally.unfinished += not done
        tally.charts |= {digest} if done else set()

    async def rest(self, seconds: float) -> None:
        """Take in the rest of the page."""
        with suppress(TimeoutError):
            async with asyncio.timeout(max(seconds, 0)):
                while True:
                    await self._receive()

    async def upload(self, name: str, content: bytes) -> None:
        """Hand a file to the open page's uploader. The next request makes the server read it."""
        request = BackMsg()
        request.file_urls_request.file_names.append(name)
        request.file_urls_request.session_id = self._session
        await self._socket.send(request.SerializeToString())
        while not (answer := await self._receive()).HasField("file_urls_response"):
            pass
        urls = answer.file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, name, content)
        self._state.ClearField("widget_states")
        widget = self._state.widget_states.widgets.add(id=self._uploader)
        widget.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )

    def _put(self, path: str, name: str, content: bytes) -> None:
        with requests.Session() as http:
            http.trust_env = False  # no proxy
            token = http.get(f"{self._url}/_stcore/health").cookies["_streamlit_xsrf"]
            headers = {"X-Xsrftoken": str(token)}
            http.put(self._url + path, files={name: content}, headers=headers).raise_for_status()

    async def _send(self, fragment: str = "") -> None:
        message = BackMsg(rerun_script=self._state)
        message.rerun_script.fragment_id = fragment
        message.rerun_script.is_auto_rerun = bool(fragment)
        message.rerun_script.cached_message_hashes.extend(list(self._hashes)[-_CACHED:])
        await self._socket.send(message.SerializeToString())

    async def _poll(self, order: ForwardMsg) -> None:
        while True:
            await asyncio.sleep(order.auto_rerun.interval)
            await self._send(order.auto_rerun.fragment_id)

    async def _receive(self) -> ForwardMsg:
        message = ForwardMsg.FromString(await self._socket.recv(decode=False))
        if used := message.ref_hash or (message.metadata.cacheable and message.hash):
            self._hashes.pop(used, None)
            self._hashes[used] = None
        self._session = message.new_session.initialize.session_id or self._session
        if (uploader := message.delta.new_element.file_uploader.id) and not self._uploader:
            self._uploader = uploader
        if message.HasField("page_info_changed"):
            self._state.query_string = message.page_info_changed.query_string
        return message


def _cancel(polls: list[asyncio.Task[None]]) -> None:
    while polls:
        polls.pop().cancel()


@asynccontextmanager
async def visiting(url: str) -> AsyncIterator[Visitor]:
    stream = url.replace("http", "ws", 1) + "/_stcore/stream"
    async with connect(
        stream, max_size=None, max_queue=None, proxy=None, open_timeout=60, ping_interval=None
    ) as socket:
        yield Visitor(url, socket)
