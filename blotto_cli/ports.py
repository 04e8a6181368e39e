"""Where the dashboard listens."""

import errno
import socket
import sys

LOOPBACK = "127.0.0.1"
EVERY_INTERFACE = "0.0.0.0"
USUAL_PORTS = range(8501, 8601)


def choose_port(address: str, wanted: int | None) -> int | None:
    """The wanted port or else the first usual one, or None if it is not to be had."""
    if wanted is not None:
        return None if _refusal(address, wanted) else wanted
    # Two servers can hold one port on different addresses, and `localhost` may lead to the other.
    for port in USUAL_PORTS:
        others = (_refusal(other, port) for other in (LOOPBACK, EVERY_INTERFACE, "::1", "::"))
        if not _refusal(address, port) and errno.EADDRINUSE not in others:
            return port
    return None


def warn_of_another_server(chosen: int) -> None:
    if chosen != USUAL_PORTS[0]:
        print(
            f"Port {USUAL_PORTS[0]} is taken. If another Blotto Lab has it, stop that one: two "
            "need twice the memory, and phones hear late of what is done in the other.",
            file=sys.stderr,
        )


def _refusal(address: str, port: int) -> int | None:
    """The number of the error that keeps a server from there, if any. Accepts no connection."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            # As the server does, so that a port just given up counts as free.
            if sys.platform != "win32":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((address, port))
    except OSError as error:
        return error.errno
    return None
