"""Start Streamlit on the app, for one person or for a room."""

import ipaddress
import os
import re
import socket
import sys
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Any

import click
import psutil
import segno
from streamlit import App, cli_util, config, net_util
from streamlit.web import cli
from streamlit.web.server import server_util

from sketchviz.lessons.common.contents import LESSONS
from sketchviz.site_folder import site_folder
from sketchviz.ui import guide, memory, startup, worker
from sketchviz.ui.classroom import ADDRESS_VARIABLE, WARNING

if sys.platform != "win32":
    import resource

_LOOPBACK, _EVERYWHERE = "127.0.0.1", "0.0.0.0"
_FIRST_PORT = 8501
_OPEN_FILES = 10_240  # the most that every version of macOS grants
_VIRTUAL_NAME = re.compile(
    r"^(br-|bridge|cni|ham|lx[cd]|podman|ppp|tap|u?tun|veth|virbr|vnic|wg|zt)"
    r"|docker|hamachi|tailscale|vbox|virtual|vmnet|vmware|vpn|wireguard|zerotier",
    re.IGNORECASE,
)
# How hardware addresses begin: VirtualBox, VMware, Parallels and Hyper-V.
_VIRTUAL_MAKERS = ("0a:00:27", "08:00:27", "00:50:56", "00:1c:42", "00:15:5d")


def free_port(wanted: int | None, *, classroom: bool) -> int:
    """Settled before Streamlit starts, since the address shown to the room must hold it."""
    if wanted is not None and not 0 < wanted < 65536:
        raise ValueError(f"--port must be from 1 to 65535; got {wanted}.")
    for port in [wanted] if wanted else range(_FIRST_PORT, _FIRST_PORT + 100):
        try:
            with socket.create_server((_EVERYWHERE if classroom else _LOOPBACK, port)):
                return port
        except OSError:
            continue
    raise ValueError(
        f"Port {wanted or _FIRST_PORT} is in use or not allowed; choose one with --port."
    )


def network_addresses() -> list[str]:
    """This machine's IPv4 addresses, likeliest first, read from its interfaces without traffic."""
    up = {name for name, status in psutil.net_if_stats().items() if status.isup}
    adapters = [(name, entries) for name, entries in psutil.net_if_addrs().items() if name in up]
    addresses = [
        ipaddress.ip_address(entry.address)
        for _, entries in sorted(adapters, key=lambda adapter: _how_virtual(*adapter))
        for entry in entries
        if entry.family == socket.AF_INET
    ]
    return [str(a) for a in addresses if not (a.is_loopback or a.is_link_local)] or [_LOOPBACK]


def _how_virtual(name: str, entries: Sequence[Any]) -> tuple[bool, bool]:
    """By its name, then by its maker: Windows calls VirtualBox's adapter just "Ethernet 2"."""
    hardware = [e.address.lower().replace("-", ":") for e in entries if e.family == psutil.AF_LINK]
    return bool(_VIRTUAL_NAME.search(name)), any(a.startswith(_VIRTUAL_MAKERS) for a in hardware)


def allow_many_open_files() -> None:
    """A browser opens up to seven connections, and macOS starts a process with room for 256."""
    if sys.platform != "win32":
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def stay_offline() -> None:
    """Streamlit asks a web service for this machine's public address, and no setting stops it.

    It does so when a WebSocket comes from another origin, to see whether that origin is itself.
    """
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    net_util.get_internal_ip = lambda: network_addresses()[0]


@asynccontextmanager
async def lifespan(_: App) -> AsyncIterator[None]:
    """Runs before the first connection is accepted, which the pages' code does not."""
    stay_offline()
    allow_many_open_files()
    memory.share_one_heap()
    worker.start()
    startup.prepare_server()
    for name in LESSONS if os.environ.get(ADDRESS_VARIABLE) else LESSONS[:1]:
        guide.prepare(name)  # elsewhere, each lesson prepares the next
    if not config.get_option("server.headless"):
        cli_util.open_browser(server_util.get_url(config.get_option("browser.serverAddress")))
    yield
    worker.stop()


def serve(port: int, *, open_browser: bool, classroom: bool) -> None:
    arguments = [f"--server.port={port}", f"--server.headless={not open_browser}"]
    arguments.append(f"--server.address={_EVERYWHERE if classroom else _LOOPBACK}")
    stay_offline()
    if classroom:
        first, *others = network_addresses()
        os.environ[ADDRESS_VARIABLE] = url = f"http://{first}:{port}"
        _announce(url, [f"http://{address}:{port}" for address in others])
        arguments += [f"--browser.serverAddress={first}", "--client.showErrorDetails=none"]
    with suppress(click.Abort):  # Ctrl-C is how the server is meant to end
        command = ["run", str(site_folder() / "app.py"), *arguments]
        cli.main(command, prog_name="streamlit", standalone_mode=False)


def _announce(url: str, others: list[str]) -> None:
    print(f"\nThe class can open {url}")
    if others:
        print(f"If that fails, try {' or '.join(others)}")
    segno.make_qr(url).terminal(compact=(sys.stdout.encoding or "").lower() == "utf-8")
    print(WARNING, flush=True)
