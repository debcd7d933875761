"""A visitor who fetches files and speaks Streamlit's protocol as a browser would, unrendered."""

import asyncio
import json
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, closing, suppress
from http.client import HTTPConnection
from time import perf_counter
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from sketchviz.lessons.playground.plots import PLOTS

_CACHED = 50  # large messages that a browser still holds
_CONNECTIONS = 6  # that a browser opens for files
_FIGURES = {"playground": len(PLOTS)}  # other pages have one


class Wait(NamedTuple):
    """In seconds. A request that ran out of patience counts with the time that it waited."""

    page: str
    first: float  # until the first figure of these settings
    every: float  # until every figure had a first drawing
    complete: float  # until all their frames had come too
    finished: bool
    failed: bool


def _figure_in(element: Element) -> str:
    """Its name, if this carries a figure of the settings last asked for."""
    component = element.bidi_component
    match component.component_name:
        case "sketchviz_guide" if component.bytes.partition(b"\n")[2]:
            return "steps"
        case "sketchviz_playground_feed" if "spec" in (news := json.loads(component.bytes)):
            return news["name"]
        case "sketchviz_relay" if not json.loads(component.json)["outdated"]:
            return "chart"
    return ""


class Visitor:
    def __init__(self, url: str, socket: ClientConnection, arrived: float) -> None:
        self._url, self._socket = url, socket
        self._arrived: float | None = arrived  # the first page's wait includes its files
        self._state = ClientState()
        self._uploader = self._session = ""
        self._hashes: dict[str, None] = {}

    async def ask(
        self, page: str, query: Mapping[str, object], patience: float, expect: bytes = b""
    ) -> Wait:
        """Open a page, and poll as it would. It fails if it ends with no figure or no `expect`."""
        self._state.page_name, self._state.page_script_hash = "" if page == "start" else page, ""
        self._state.query_string = urlencode(query)
        began, self._arrived = self._arrived or perf_counter(), None
        polls, drawn = dict[str, asyncio.Task[None]](), dict[str, float]()
        started = finished = failed = seen = False
        await self._send()
        with suppress(TimeoutError):
            async with asyncio.timeout(patience):
                while not finished:
                    message, raw = await self._receive()
                    element = message.delta.new_element
                    failed |= element.HasField("exception") or b"could not be computed" in raw
                    seen |= expect in raw
                    match message.WhichOneof("type"):
                        case "page_not_found":
                            failed = True
                        case "new_session" if not message.metadata.run.fragment_ids:
                            started = True
                            _cancel(polls)
                        case "auto_rerun" if message.auto_rerun.fragment_id not in polls:
                            task = asyncio.create_task(self._poll(message))
                            polls[message.auto_rerun.fragment_id] = task
                        case "script_finished" if started and not polls:
                            finished = message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
                        case "delta" if started and (name := _figure_in(element)):
                            drawn.setdefault(name, perf_counter() - began)
        _cancel(polls)
        waited = perf_counter() - began
        failed |= finished and not (drawn and seen)
        times = [*drawn.values(), *[waited] * max(0, _FIGURES.get(page, 1) - len(drawn))]
        return Wait(page, min(times), max(times), waited, finished, failed)

    async def rest(self, seconds: float) -> None:
        """Take in whatever still arrives."""
        with suppress(TimeoutError):
            async with asyncio.timeout(max(seconds, 0.01)):
                while True:
                    await self._receive()

    async def upload(self, name: str, content: bytes) -> None:
        """Hand a file to the open page's uploader. The next request makes the server read it."""
        request = BackMsg()
        request.file_urls_request.file_names.append(name)
        request.file_urls_request.session_id = self._session
        await self._socket.send(request.SerializeToString())
        while not (answer := (await self._receive())[0]).HasField("file_urls_response"):
            pass
        urls = answer.file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, name, content)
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

    async def _receive(self) -> tuple[ForwardMsg, bytes]:
        raw = await self._socket.recv(decode=False)
        message = ForwardMsg.FromString(raw)
        if used := message.ref_hash or (message.metadata.cacheable and message.hash):
            self._hashes.pop(used, None)
            self._hashes[used] = None
        self._session = message.new_session.initialize.session_id or self._session
        self._uploader = self._uploader or message.delta.new_element.file_uploader.id
        if message.HasField("navigation"):  # which a poll must name
            self._state.page_script_hash = message.navigation.page_script_hash
        if message.HasField("page_info_changed"):
            self._state.query_string = message.page_info_changed.query_string
        return message, raw


def _cancel(polls: dict[str, asyncio.Task[None]]) -> None:
    while polls:
        polls.popitem()[1].cancel()


def _fetch(connection: HTTPConnection, paths: Sequence[str]) -> None:
    for path in paths:
        connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
        response = connection.getresponse()
        response.read()
        if response.status != 200:
            raise ConnectionError(f"{path} gave status {response.status}.")


@asynccontextmanager
async def visiting(url: str, files: Sequence[str] = ()) -> AsyncIterator[Visitor]:
    """Arrive with an empty cache: fetch the paths in `files`, and keep the connections open."""
    arrived, host = perf_counter(), urlsplit(url).netloc
    async with AsyncExitStack() as stack:
        fetches = []
        for k in range(_CONNECTIONS):
            connection = stack.enter_context(closing(HTTPConnection(host, timeout=60)))
            fetches.append(asyncio.to_thread(_fetch, connection, files[k::_CONNECTIONS]))
        await asyncio.gather(*fetches)
        stream = connect(
            f"ws://{host}/_stcore/stream",
            max_size=None,
            max_queue=None,
            proxy=None,
            open_timeout=60,
            ping_interval=None,
        )
        yield Visitor(url, await stack.enter_async_context(stream), arrived)
