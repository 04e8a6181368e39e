"""The addresses at which students can reach this server."""

import ipaddress
import os
import re
import socket
import sys
from urllib.parse import urlsplit

PUBLIC_URL_VARIABLE = "BLOTTO_PUBLIC_URL"
_EVERY_INTERFACE = ("", "0.0.0.0", "::")
# Containers, virtual machines and VPNs have networks of their own, which no phone is on.
_VIRTUAL_NAME = re.compile(
    r"^(br-|bridge|lx[cd]br|ppp|tap|utun|tun|veth|virbr|wg|zt)"
    r"|docker|tailscale|vbox|virtualbox|vmnet|vpn|wireguard|zerotier",
    re.IGNORECASE,
)
_VIRTUALBOX = "192.168.56.1"  # On Windows its adapter is named like a real one.


def network_addresses() -> list[tuple[str, str]]:
    """Name and IPv4 address of each connected interface, likeliest first. Sends nothing."""
    import psutil

    connected = {name for name, status in psutil.net_if_stats().items() if status.isup}
    found = [
        (name, ipaddress.IPv4Address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in connected and entry.family == socket.AF_INET
    ]
    usable = [(name, str(ip)) for name, ip in found if not (ip.is_loopback or ip.is_link_local)]
    return sorted(usable, key=lambda each: _is_virtual(*each))


def student_addresses(teachers_own: str, listening_on: str) -> list[str]:
    """The dashboard's address for other devices, likeliest first. Empty if they have none."""
    if public := os.environ.get(PUBLIC_URL_VARIABLE):
        return [public.rstrip("/")]
    own = urlsplit(teachers_own.rstrip("/"))
    if not _is_this_computer(own.hostname or ""):
        return [own.geturl()]
    if listening_on in _EVERY_INTERFACE:
        hosts = [host for _, host in network_addresses()]
    else:
        hosts = [] if _is_this_computer(listening_on) else [listening_on]
    port = f":{own.port}" if own.port else ""
    return [own._replace(netloc=host + port).geturl() for host in hosts]


def why_unreachable(listening_on: str) -> str:
    """For a teacher whose students have no address. A flag has its own line, to stay whole."""
    if listening_on in _EVERY_INTERFACE:
        return "This computer is on no network. Connect it to the students' Wi-Fi or a hotspot."
    # Only the `blotto` command loads its package. `streamlit run` has other flags.
    flag = "--classroom" if "blotto_cli" in sys.modules else "--server.address=0.0.0.0"
    return (
        "Only this computer can open this address. For phones, stop Blotto Lab with Ctrl-C in its "
        f"terminal, and start it again with this added to the command:\n{flag}"
    )


def _is_virtual(name: str, host: str) -> bool:
    return host == _VIRTUALBOX or bool(_VIRTUAL_NAME.search(name))


def _is_this_computer(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified
