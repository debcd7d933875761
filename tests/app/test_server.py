"""The server makes no outside request. Streamlit's look-ups are replaced by notes of their use."""

import socket
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks import harness

LAUNCHER = """
import sys
from pathlib import Path
from streamlit import cli_util, net_util
from streamlit.web.cli import main as streamlit
from sketchviz.cli import main as sketchviz

folder, port = Path(sys.argv[1]), sys.argv[2]
net_util.get_external_ip = net_util.get_internal_ip = (folder / "looked up").touch
cli_util.open_browser = (folder / "opened").write_text
"""
STARTS = {
    "sketchviz": "sketchviz(['--no-browser', '--port', port])",
    "streamlit": "streamlit(['run', 'app.py', '--server.headless=0', '--server.port', port])",
    # Shows that the test would notice.
    "another app": "streamlit(['run', str(folder / 'a.py'), '--server.headless=1', "
    "'--server.address=127.0.0.1', '--server.port', port])",
}


@pytest.mark.parametrize("start", STARTS)
def test_a_foreign_websocket_before_any_visit_causes_no_look_up(start, tmp_path):
    (tmp_path / "a.py").touch()
    with harness.serving([sys.executable, "-c", LAUNCHER + STARTS[start], tmp_path]) as server:
        stream = server.url.replace("http", "ws") + "/_stcore/stream"
        with pytest.raises(InvalidStatus, match="403"):
            connect(stream, origin="http://elsewhere.invalid", proxy=None, open_timeout=60)
    assert (tmp_path / "looked up").exists() == (start == "another app")
    if start == "streamlit":
        assert (tmp_path / "opened").read_text() == server.url


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
def test_more_can_connect_than_the_starting_limit_on_open_files_allows():
    command = ["sh", "-c", 'ulimit -Sn 64 && exec "$@"', "sh", *harness.SKETCHVIZ]
    with harness.serving(command) as server, ExitStack() as stack:
        for _ in range(100):
            address = "127.0.0.1", urlsplit(server.url).port
            visitor = stack.enter_context(socket.create_connection(address, timeout=60))
            visitor.sendall(b"GET /_stcore/health HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")
            assert visitor.recv(12) == b"HTTP/1.1 200"
