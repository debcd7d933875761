"""--classroom, with the network's address mocked and nothing bound beyond loopback."""

import socket
from types import SimpleNamespace

import psutil
import pytest
import segno

from sketchviz.cli import main
from sketchviz.ui import classroom, server


@pytest.fixture
def streamlit_arguments(monkeypatch):
    started = []
    monkeypatch.setenv(classroom.ADDRESS_VARIABLE, "")
    monkeypatch.setattr(server.cli, "main", lambda arguments, **_: started.extend(arguments))
    monkeypatch.setattr(server, "network_addresses", lambda: ["127.0.0.2"])
    return started


def test_by_default_only_this_machine_can_connect(streamlit_arguments):
    main(["--no-browser"])
    assert "--server.address=127.0.0.1" in streamlit_arguments
    assert not classroom.address()


def test_a_room_is_told_where_to_go_and_who_else_can(streamlit_arguments, monkeypatch, capsys):
    monkeypatch.setattr(server, "free_port", lambda port, classroom: port)
    main(["--classroom", "--port", "8765"])
    printed = capsys.readouterr().out
    segno.make_qr("http://127.0.0.2:8765").terminal(compact=True)
    assert capsys.readouterr().out in printed
    assert "http://127.0.0.2:8765" in printed
    assert "Anyone on this network can connect" in printed
    assert {"--server.address=0.0.0.0", "--client.showErrorDetails=none"} <= {*streamlit_arguments}


def test_a_busy_port_is_named(streamlit_arguments, capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(SystemExit, match="2"):
        main(["--port", str(busy.getsockname()[1])])
    assert "in use" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("virtual", "hardware"),
    [
        ("VMware Network Adapter VMnet8", ""),
        ("VirtualBox Host-Only Network", ""),
        ("Ethernet 2", "0A-00-27-00-00-0C"),
        ("vEthernet (WSL)", ""),
        *((name, "") for name in ("vboxnet0", "bridge100", "tailscale0", "utun3", "wg0")),
    ],
)
def test_a_virtual_adapter_is_offered_last(virtual, hardware, monkeypatch):
    def adapter(address, hardware):
        families = {socket.AF_INET: address, psutil.AF_LINK: hardware}
        return [SimpleNamespace(family=key, address=text) for key, text in families.items()]

    adapters = {virtual: adapter("192.0.2.1", hardware), "Wi-Fi": adapter("192.0.2.2", "3C-22-FB")}
    up = dict.fromkeys(adapters, SimpleNamespace(isup=True))
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: adapters)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: up)
    assert server.network_addresses() == ["192.0.2.2", "192.0.2.1"]
