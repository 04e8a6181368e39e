"""Bare ``blotto``: serve the dashboard."""

import argparse
import os
import re
import signal
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path
from urllib.parse import urlsplit

import blotto_ui
from blotto_cli import own_settings, ports
from blotto_ui.hosting.addresses import PUBLIC_URL_VARIABLE, network_addresses

_NETWORK_CHECK_SECONDS = 3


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
    parser.add_argument(
        "--public-url",
        type=_public_url,
        metavar="URL",
        help="the address at which a reverse proxy offers the dashboard; its path is served too",
    )


def run(args: argparse.Namespace) -> int:
    address = listening_address(args.classroom)
    if (port := ports.choose_port(address, args.port)) is None:
        first = args.port or ports.USUAL_PORTS[0]
        print(
            f"blotto: port {first} is in use or not allowed. Choose another with --port.",
            file=sys.stderr,
        )
        return 2
    if args.port is None:
        ports.warn_of_another_server(port)

    from blotto_ui.hosting.internals import forbid_address_lookups
    from blotto_ui.jobs import pool
    from blotto_ui.views.classroom.rooms.home import key_line

    forbid_address_lookups()
    if args.public_url:
        os.environ[PUBLIC_URL_VARIABLE] = args.public_url
    pool()  # Workers start, and compile if they must, while the server and the browser do.
    threading.Thread(target=_announce, args=(port, args, key_line()), daemon=True).start()
    # The server shuts down in good order, and then sends itself the same signal again.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: sys.exit(0))
    if fault := _serve(streamlit_arguments(address, port, args.public_url)):
        print(f"blotto: check your own Streamlit settings. {fault}", file=sys.stderr)
        return 2
    return 0


def _serve(arguments: list[str]) -> str | None:
    """Until the server stops. Returns what is wrong with the settings, if it could not start."""
    from streamlit.web import cli

    own_settings.name_skipped_files()
    try:
        cli.main(arguments, standalone_mode=False)
    except Exception as error:
        if fault := own_settings.explain(error):
            return fault
        raise
    return None


def listening_address(classroom: bool) -> str:
    return ports.EVERY_INTERFACE if classroom else ports.LOOPBACK


def app_path() -> Path:
    """The main script: inside the package when installed from a wheel, else in the checkout."""
    package = Path(blotto_ui.__file__).parent
    installed = package / "site" / "app.py"
    return installed if installed.is_file() else package.parent / "app.py"


def streamlit_arguments(address: str, port: int, public_url: str | None = None) -> list[str]:
    """The other settings come from ``.streamlit/config.toml`` beside the script."""
    public = urlsplit(public_url or "")
    proxied = [f"--server.baseUrlPath={public.path}", f"--browser.serverAddress={public.hostname}"]
    return [
        "run",
        str(app_path()),
        f"--server.address={address}",
        f"--server.port={port}",
        "--server.headless=true",
        "--global.developmentMode=false",  # It forbids choosing the port.
        "--logger.hideWelcomeMessage=true",
        *(proxied if public_url else ()),
    ]


def welcome(port: int, classroom: bool, public_url: str | None = None) -> str:
    lines = [f"Blotto Lab is at {_url('localhost', port, public_url)}"]
    if public_url:
        lines.append(f"Students open {public_url}")
    elif classroom:
        lines.append(_invitation(port))
    if public_url or classroom:
        lines.append("Anyone who can reach it can use it. Only running a class needs the key.")
    return "\n".join(lines)


def _invitation(port: int) -> str:
    lines = [
        f"Students open {_url(host, port)} (network {name})" for name, host in network_addresses()
    ]
    return "\n".join(lines) or "This computer is on no network, so students can't reach it yet."


def _follow_the_network(port: int, told: str) -> None:
    while True:
        time.sleep(_NETWORK_CHECK_SECONDS)
        if (invitation := _invitation(port)) != told:
            print("The network has changed.", invitation, sep="\n", flush=True)
            told = invitation


def _url(host: str, port: int, public_url: str | None = None) -> str:
    """Asks the running server, since the user's own Streamlit settings count too."""
    from streamlit import get_option

    scheme = "https" if get_option("server.sslCertFile") else "http"
    path = urlsplit(public_url).path if public_url else get_option("server.baseUrlPath")
    return f"{scheme}://{host}:{port}/{path.strip('/')}".rstrip("/")


def _public_url(text: str) -> str:
    if not re.fullmatch(
        r"https?://([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?(/[\w~-][\w.~-]*)*/?", text
    ):
        raise argparse.ArgumentTypeError(
            f"expected an address like https://example.edu/blotto, got {text!r}"
        )
    return text.rstrip("/")


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"expected a number from 1 to 65535, got {text!r}")
    return int(text)


def _announce(port: int, args: argparse.Namespace, key_line: str) -> None:
    while True:
        with socket.socket() as probe:
            if probe.connect_ex((ports.LOOPBACK, port)) == 0:
                break
        time.sleep(0.1)
    invitation = _invitation(port) if args.classroom and not args.public_url else None
    greeting = welcome(port, args.classroom, args.public_url)
    print(greeting, key_line, "Press Ctrl-C to stop.", sep="\n", flush=True)
    if invitation:
        threading.Thread(target=_follow_the_network, args=(port, invitation), daemon=True).start()
    if not args.no_browser:
        webbrowser.open(_url("localhost", port, args.public_url))
