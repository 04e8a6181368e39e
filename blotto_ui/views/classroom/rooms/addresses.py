"""The addresses at which students can reach this server."""

import ipaddress
import os
import socket
from urllib.parse import urlsplit

PUBLIC_URL_VARIABLE = "BLOTTO_PUBLIC_URL"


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


def student_addresses(teachers_own: str, listening_on: str) -> list[str]:
    """The dashboard's address for other devices, likeliest first. Empty if they have none."""
    if public := os.environ.get(PUBLIC_URL_VARIABLE):
        return [public.rstrip("/")]
    own = urlsplit(teachers_own.rstrip("/"))
    if not _is_this_computer(own.hostname or ""):
        return [own.geturl()]
    if listening_on in ("", "0.0.0.0", "::"):
        # Containers and virtual machines have networks of their own, which no phone is on.
        virtual = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "utun", "tun", "bridge")
        found = sorted(network_addresses(), key=lambda each: each[0].lower().startswith(virtual))
        hosts = [host for _, host in found]
    else:
        hosts = [] if _is_this_computer(listening_on) else [listening_on]
    port = f":{own.port}" if own.port else ""
    return [own._replace(netloc=host + port).geturl() for host in hosts]


def _is_this_computer(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified
