"""Faults in the user's own Streamlit settings, in plain words instead of a traceback."""

import codecs
import logging
import ssl
import tomllib
from pathlib import Path

from blotto_ui.hosting import internals


def explain(error: Exception) -> str | None:
    """What is wrong with the settings, if they are why the server could not start."""
    from click import ClickException
    from streamlit import get_option

    if isinstance(error, ClickException):
        return error.format_message()
    if internals.arose_in_settings(error):
        names_no_file = isinstance(error, UnicodeError | AttributeError)
        return (names_no_file and _faulty_files()) or str(error)
    if isinstance(error, OSError):
        return certificate_fault(get_option("server.sslCertFile"), get_option("server.sslKeyFile"))
    return None


def name_skipped_files() -> None:
    """Streamlit starts without a file that it can't parse, and doesn't say which that is."""

    def reword(record: logging.LogRecord) -> bool:
        if record.exc_info and (faults := _faulty_files()):
            record.msg, record.args, record.exc_info = f"Settings were skipped. {faults}", (), None
        return True

    logging.getLogger(internals.SETTINGS_MODULE).addFilter(reword)


def _faulty_files() -> str:
    return " ".join(filter(None, map(file_fault, internals.settings_files())))


def file_fault(path: Path) -> str | None:
    try:
        content = path.read_bytes()
        if content.startswith(codecs.BOM_UTF8):
            return f"Save {path} as UTF-8 without BOM."
        sections = tomllib.loads(content.decode())
    except OSError:  # Most don't exist, and Streamlit's own error names any other.
        return None
    except UnicodeError:
        return f"Save {path} as UTF-8."
    except tomllib.TOMLDecodeError as error:
        return f"In {path}: {error}."
    for name, section in sections.items():
        if not isinstance(section, dict):
            return f"In {path}, {name} must stand under a heading such as [server]."
    return None


def certificate_fault(certificate: str | None, key: str | None) -> str | None:
    try:
        if certificate:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError as error:
        cause = "not a matching PEM pair" if isinstance(error, ssl.SSLError) else error.strerror
        return f"The certificate {certificate} and its key {key} can't be used: {cause}."
    return None
