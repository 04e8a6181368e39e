"""Telling the server's owner from its guests."""

import functools

import psutil

from blotto_ui.hosting import internals


def guest_address() -> str | None:
    """The address of the tab whose script is running, unless it is on this computer."""
    if internals.session_id() is None:
        return None
    import streamlit as st  # Not above, because the pool's workers import this module too.

    # Behind a proxy every connection is the proxy's, which adds the visitor's address last.
    forwarded = st.context.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    address = st.context.ip_address
    if address is None or is_own(address):
        address = forwarded
    return address if address and not is_own(address) else None


@functools.lru_cache(maxsize=1024)
def is_own(address: str) -> bool:
    """Whether this computer has that address, as when a teacher opens the students' link."""
    own = (entry.address for entries in psutil.net_if_addrs().values() for entry in entries)
    return address.removeprefix("::ffff:") in own
