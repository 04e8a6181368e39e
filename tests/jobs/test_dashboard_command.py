import argparse
import signal
import socket
import sys
import time
import tomllib
from types import SimpleNamespace

import psutil
import pytest
import streamlit

from blotto_cli import dashboard, ports


def parse(*arguments):
    parser = argparse.ArgumentParser()
    dashboard.add_arguments(parser)
    return parser.parse_args(arguments)


@pytest.mark.parametrize(("flags", "address"), [((), "127.0.0.1"), (("--classroom",), "0.0.0.0")])
def test_only_the_classroom_flag_opens_the_server_to_the_network(flags, address):
    chosen = dashboard.listening_address(parse(*flags).classroom)
    assert f"--server.address={address}" in dashboard.streamlit_arguments(chosen, 8501)


@pytest.fixture
def config():
    path = dashboard.app_path().parent / ".streamlit" / "config.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def test_streamlit_alone_stays_private_too(config):
    assert config["server"]["address"] == "127.0.0.1"
    assert config["server"]["showEmailPrompt"] is False
    assert config["browser"] == {"gatherUsageStats": False, "serverAddress": "localhost"}


def test_the_server_remembers_a_locked_phone_for_a_double_lesson(config):
    assert config["server"]["disconnectedSessionTTL"] >= 90 * 60
    assert "server.disconnectedSessionTTL" in streamlit.config.get_config_options()


def test_two_runs_of_one_tab_never_overlap(config):
    assert config["runner"]["fastReruns"] is False


def connect_to(monkeypatch, hosts):
    """All but "cable" are up."""
    addresses = {
        name: [SimpleNamespace(family=socket.AF_INET, address=host)] for name, host in hosts.items()
    }
    statuses = {name: SimpleNamespace(isup=name != "cable") for name in hosts}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: statuses)


def test_students_get_the_addresses_of_connected_networks(monkeypatch):
    hosts = {"lo": "127.0.0.1", "wifi": "192.0.2.7", "cable": "192.0.2.8", "usb": "169.254.3.4"}
    connect_to(monkeypatch, hosts)
    assert dashboard.network_addresses() == [("wifi", "192.0.2.7")]
    assert "http://192.0.2.7:8501" in dashboard.welcome(8501, classroom=True)
    assert "192.0.2.7" not in dashboard.welcome(8501, classroom=False)
    connect_to(monkeypatch, {"lo": "127.0.0.1"})
    assert "no network" in dashboard.welcome(8501, classroom=True)


@pytest.mark.parametrize("real", ["Wi-Fi", "WLAN", "Ethernet", "en0", "wlp2s0", "Подключение"])
def test_a_real_network_comes_before_virtual_ones(monkeypatch, real):
    names = ["docker0", "utun3", "wg0", "vEthernet (WSL)", "VMware Network Adapter VMnet8"]
    virtual = dict.fromkeys([*names, "Tailscale", "OpenVPN Wintun"], "192.0.2.9")
    connect_to(monkeypatch, virtual | {"Ethernet 2": "192.168.56.1", real: "192.0.2.7"})
    assert dashboard.network_addresses()[0] == (real, "192.0.2.7")


def test_a_change_of_network_is_printed_once(monkeypatch, capsys):
    networks = iter([{"wifi": "192.0.2.7"}] * 2 + [{}] + [{"wifi": "192.0.2.8"}] * 2)
    clock = SimpleNamespace(sleep=lambda _: connect_to(monkeypatch, next(networks)))
    monkeypatch.setattr(dashboard, "time", clock)
    clock.sleep(0)
    with pytest.raises(StopIteration):
        dashboard._follow_the_network(8501, dashboard._invitation(8501))
    _, lost, found = capsys.readouterr().out.split("The network has changed.\n")
    assert "no network" in lost and found == "Students open http://192.0.2.8:8501 (network wifi)\n"


def test_the_printed_addresses_follow_the_users_own_streamlit_settings(monkeypatch, config):
    own = {"server.sslCertFile": "certificate.pem", "server.baseUrlPath": "/apps/"}
    monkeypatch.setattr(streamlit, "get_option", own.get)
    monkeypatch.setattr(dashboard, "network_addresses", lambda: [("wifi", "192.0.2.7")])
    greeting = dashboard.welcome(8501, classroom=True)
    assert "https://localhost:8501/apps\n" in greeting
    assert "https://192.0.2.7:8501/apps " in greeting
    assert config["runner"]["enforceSerializableSessionState"] is False


def test_a_public_address_sets_the_path_that_is_served():
    public = parse("--public-url", "https://example.edu/games/blotto/").public_url
    assert "--server.baseUrlPath=/games/blotto" in dashboard.streamlit_arguments("::1", 1, public)
    assert "http://localhost:1/games/blotto\n" in dashboard.welcome(1, False, public)
    for bad in ("example.edu/blotto", "https://example.edu/a b", "https://example.edu/../?x"):
        with pytest.raises(SystemExit):
            parse("--public-url", bad)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows can't send these to one process")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM"])
def test_the_command_prints_the_key_and_stops_cleanly(harness, tmp_path, stop):
    with harness.Server({"BLOTTO_DATA": str(tmp_path)}, "blotto") as server:
        while "Ctrl-C" not in server.log() and server.process.poll() is None:
            time.sleep(0.05)
        assert f"is at http://localhost:{server.port}\n" in server.log()
        server.process.send_signal(signal.Signals[stop])
        assert server.process.wait() == 0 and "Traceback" not in server.log()
        assert server.log().count((tmp_path / "teacher-key.txt").read_text()) == 1


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert dashboard.run(parse("--port", str(port))) == 2
    assert f"port {port} is in use" in capsys.readouterr().err


@pytest.mark.parametrize(("chosen", "is_warned"), [(8501, False), (8502, True)])
def test_a_second_server_is_warned_of_the_first(capsys, chosen, is_warned):
    ports.warn_of_another_server(chosen)
    assert ("If another Blotto Lab has it" in capsys.readouterr().err) == is_warned


def test_a_port_that_is_held_on_another_address_is_taken_only_on_request(monkeypatch):
    try:
        other_server = socket.create_server(("::1", 0), family=socket.AF_INET6)
    except OSError:
        pytest.skip("needs IPv6")
    with other_server:
        port = other_server.getsockname()[1]
        monkeypatch.setattr(ports, "USUAL_PORTS", range(port, port - 20, -1))
        assert ports.choose_port("127.0.0.1", None) < port
        assert ports.choose_port("127.0.0.1", port) == port


@pytest.mark.parametrize("port", ["0", "70000", "http", "-1"])
def test_a_bad_port_is_refused(port, capsys):
    with pytest.raises(SystemExit):
        parse(f"--port={port}")
    assert "from 1 to 65535" in capsys.readouterr().err
