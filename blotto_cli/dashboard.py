"""Bare ``blotto``: serve the dashboard."""

import argparse
import ipaddress
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path

import blotto_ui

_LOOPBACK = "127.0.0.1"
_EVERY_INTERFACE = "0.0.0.0"
_USUAL_PORTS = range(8501, 8601)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=_port, help="the dashboard's port (default: the first free one from 8501)"
    )
    parser.add_argument("--no-browser", action="store_true", help="don't open a browser tab")
    parser.add_argument(
        "--classroom",
        action="store_true",
        help="let anyone on your network open the dashboard, and print its address",
    )


def run(args: argparse.Namespace) -> int:
    address = listening_address(args.classroom)
    candidates = _USUAL_PORTS if args.port is None else [args.port]
    port = next((port for port in candidates if _is_free(address, port)), None)
    if port is None:
        print(
            f"blotto: port {candidates[0]} is in use or not allowed. Choose another with --port.",
            file=sys.stderr,
        )
        return 2

    from streamlit.web import cli

    from blotto_ui.hosting.internals import forbid_address_lookups
    from blotto_ui.jobs import pool

    forbid_address_lookups()
    pool()  # Workers start, and compile if they must, while the server and the browser do.
    threading.Thread(target=_announce, args=(port, args), daemon=True).start()
    cli.main(streamlit_arguments(address, port), standalone_mode=False)
    return 0


def listening_address(classroom: bool) -> str:
    return _EVERY_INTERFACE if classroom else _LOOPBACK


def app_path() -> Path:
    """The main script: inside the package when installed from a wheel, else in the checkout."""
    package = Path(blotto_ui.__file__).parent
    installed = package / "site" / "app.py"
    return installed if installed.is_file() else package.parent / "app.py"


def streamlit_arguments(address: str, port: int) -> list[str]:
    """The other settings come from ``.streamlit/config.toml`` beside the script."""
    return [
        "run",
        str(app_path()),
        f"--server.address={address}",
        f"--server.port={port}",
        "--server.headless=true",
        "--logger.hideWelcomeMessage=true",
    ]


def welcome(port: int, classroom: bool) -> str:
    lines = [f"Blotto Lab is at http://localhost:{port}"]
    if classroom:
        addresses = network_addresses()
        lines += [
            f"Students open http://{host}:{port} (network {name})" for name, host in addresses
        ]
        lines.append(
            "Anyone on the network can use it; there is no password."
            if addresses
            else "This computer is on no network, so students can't reach it yet."
        )
    return "\n".join([*lines, "Press Ctrl-C to stop."])


def network_addresses() -> list[tuple[str, str]]:
    """Name and IPv4 address of each connected interface, read from the system alone."""
    import psutil

    connected = {name for name, status in psutil.net_if_stats().items() if status.isup}
    found = [
        (name, ipaddress.IPv4Address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in connected and entry.family == socket.AF_INET
    ]
    return [(name, str(ip)) for name, ip in found if not (ip.is_loopback or ip.is_link_local)]


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"expected a number from 1 to 65535, got {text!r}")
    return int(text)


def _is_free(address: str, port: int) -> bool:
    with socket.socket() as probe:
        # As the server does, so that a port just given up counts as free.
        if sys.platform != "win32":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((address, port))
        except OSError:
            return False
    return True


def _announce(port: int, args: argparse.Namespace) -> None:
    while True:
        with socket.socket() as probe:
            if probe.connect_ex((_LOOPBACK, port)) == 0:
                break
        time.sleep(0.1)
    print(welcome(port, args.classroom), flush=True)
    if not args.no_browser:
        webbrowser.open(f"http://localhost:{port}")
