"""The address that students are given, in a QR code or a link."""

import sys
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import blotto_cli
from blotto_ui.hosting import addresses
from blotto_ui.views.files import sharing


@pytest.mark.parametrize(
    ("own", "listening", "public", "expected"),
    [
        ("http://localhost:8501/", "127.0.0.1", "", []),
        ("http://[::1]:8501/", "0.0.0.0", "", ["http://192.0.2.7:8501", "http://192.0.2.9:8501"]),
        ("https://example.edu/b/", "127.0.0.1", "", ["https://example.edu/b"]),
        ("http://localhost:1/b/", "127.0.0.1", "https://example.edu/b/", ["https://example.edu/b"]),
    ],
)
def test_the_address_for_phones(monkeypatch, own, listening, public, expected):
    networks = [("wifi", "192.0.2.7"), ("docker0", "192.0.2.9")]
    monkeypatch.setattr(addresses, "network_addresses", lambda: networks)
    monkeypatch.setenv(addresses.PUBLIC_URL_VARIABLE, public)
    assert addresses.student_addresses(own, listening) == expected


def test_a_teacher_whom_no_phone_can_reach_is_told_the_cause(monkeypatch):
    monkeypatch.setitem(sys.modules, "blotto_cli", blotto_cli)
    assert addresses.why_unreachable("127.0.0.1").endswith("\n--classroom")
    monkeypatch.delitem(sys.modules, "blotto_cli")
    assert addresses.why_unreachable("127.0.0.1").endswith("\n--server.address=0.0.0.0")
    assert "on no network" in addresses.why_unreachable("0.0.0.0")


def link_page():
    from blotto_core import preset
    from blotto_ui.views.files.sharing import show_link

    show_link(preset("one-g2"))


def test_a_link_copied_on_localhost_has_the_students_address(monkeypatch):
    links, networks, usual = [], [], st.get_option
    monkeypatch.setattr(sharing.state, "remembered", lambda key, default: default)
    monkeypatch.setattr(sharing.state, "remember", lambda key, value: None)
    monkeypatch.setattr(sharing, "_link_box", lambda key, data: links.append(data["link"]))
    monkeypatch.setattr(st, "context", SimpleNamespace(url="http://localhost:8501/b/files"))
    monkeypatch.setattr(
        st, "get_option", lambda name: {"server.address": "::"}.get(name) or usual(name)
    )
    monkeypatch.setattr(addresses, "network_addresses", lambda: networks)
    page = AppTest.from_function(link_page, default_timeout=60).run()
    assert "on no network" in page.caption[0].value
    networks += [("wifi", "192.0.2.7"), ("cable", "192.0.2.8")]
    assert not page.run().caption
    page.selectbox[0].select("Solve")
    page.selectbox[1].select_index(1).run()
    assert [link.partition("?game=")[0] for link in links] == [
        "http://localhost:8501/b/",
        "http://192.0.2.7:8501/b/",
        "http://192.0.2.8:8501/b/solve",
    ]
