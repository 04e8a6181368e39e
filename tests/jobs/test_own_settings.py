"""Faults in a user's own Streamlit settings."""

import os
import subprocess
import sys

import pytest

from blotto_cli import own_settings


@pytest.mark.parametrize(
    ("own", "content", "words"),
    [
        (
            {"SSL_CERT_FILE": "gone.pem", "SSL_KEY_FILE": "gone.pem"},
            b"",
            "certificate gone.pem and",
        ),
        ({"MAX_MESSAGE_SIZE": "much"}, b"", "STREAMLIT_SERVER_MAX_MESSAGE_SIZE"),
        ({}, "[theme]".encode("utf-16"), "config.toml as UTF-8."),
        ({"MAX_CACHE_DATA_SIZE": "much"}, b"[server", "server.maxCacheDataSize"),
    ],
)
def test_a_fault_in_the_users_own_streamlit_settings_is_named(tmp_path, own, content, words):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_bytes(content)
    settings = os.environ | {f"STREAMLIT_SERVER_{name}": value for name, value in own.items()}
    settings |= {"STREAMLIT_GLOBAL_DEVELOPMENT_MODE": "true", "BLOTTO_DATA": str(tmp_path)}
    command = [sys.executable, "-m", "blotto_cli", "--no-browser"]
    ended = subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, text=True)
    assert ended.returncode == 2 and words in ended.stderr and "Traceback" not in ended.stderr
    assert ("Settings were skipped. In " in ended.stderr) == (content == b"[server")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"[server]\nport = 1 1\n", "line 2"),
        ("[theme]".encode("utf-8-sig"), "UTF-8 without BOM"),
        ("# Für alle".encode("cp1252"), "as UTF-8."),
        (b"port = 8501", "port must stand under a heading"),
    ],
)
def test_a_faulty_file_is_named_with_its_cause(tmp_path, content, words):
    path = tmp_path / "config.toml"
    assert own_settings.file_fault(path) is None
    path.write_bytes(b"server.port = 8501\r\n[theme]\r\n")
    assert own_settings.file_fault(path) is None
    path.write_bytes(content)
    assert str(path) in (fault := own_settings.file_fault(path)) and words in fault


def test_a_file_that_is_no_certificate_is_told_from_other_faults():
    assert "not a matching PEM pair" in own_settings.certificate_fault(__file__, __file__)
    assert own_settings.certificate_fault(None, None) is None


@pytest.mark.parametrize("error", [AttributeError("ours"), OSError("ours")])
def test_the_settings_are_not_blamed_for_other_errors(error):
    with pytest.raises(type(error)) as raised:
        raise error
    assert own_settings.explain(raised.value) is None
