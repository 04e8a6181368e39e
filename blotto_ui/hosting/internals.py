"""Every use of Streamlit's internals, each with a test that fails when it goes.

Streamlit is imported only inside functions, because the pool's workers import this module too.
"""

import sys
import time
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from blotto_ui.hosting.references import held_by

# A selector that matches in the browser while the tab waits for a run of its script.
SCRIPT_IS_BUSY = "[data-test-script-state=running], [data-test-script-state=rerunRequested]"
# The attribute that reads CONNECTED while the tab has its connection to the server.
CONNECTION = "data-test-connection-state"
# The links that change the page. Until the server answers one, the tab does not count as busy.
PAGE_LINKS = "a:is([data-testid$=NavLink], [data-testid=stTopNavDropdownLink])"
# It reads and checks the settings, and logs under its own name.
SETTINGS_MODULE = "streamlit.config"
DOWNLOAD_GRACE = 30.0  # Seconds.


def session_id() -> str | None:
    """The name of the browser tab whose script is running, if one is."""
    if "streamlit" not in sys.modules:
        return None
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def connection_probe() -> Callable[[], bool] | None:
    """A test, for any thread, of whether the tab whose script is running is still connected."""
    if (session := session_id()) is None:
        return None
    from streamlit import runtime

    if not runtime.exists():
        return None
    server = runtime.get_instance()
    return lambda: server.is_active_session(session)


def is_page_stream(scope: Mapping[str, Any]) -> bool:
    """Whether a connection is a tab's websocket."""
    return bool(scope["type"] == "websocket" and scope["path"].endswith("/_stcore/stream"))


def begins_or_ends_a_run(content: bytes) -> bool:
    """Whether a message to a tab changes what `SCRIPT_IS_BUSY` matches."""
    from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

    return ForwardMsg.FromString(content).WhichOneof("type") == "session_status_changed"


def requested_run(content: bytes) -> tuple[str, bool]:
    """The page that a message from a tab asks for, or "", and whether only for a fragment of it."""
    from google.protobuf.message import DecodeError
    from streamlit.proto.BackMsg_pb2 import BackMsg

    try:
        request = BackMsg.FromString(content).rerun_script
    except DecodeError:  # Streamlit has its own answer to that.
        return "", False
    return request.page_script_hash, bool(request.fragment_id)


def mend_the_start_of_runs() -> None:
    """Begin each run outside any container, and with a safe list of its tab's `references`.

    Input that arrives as a fragment ends is run on the same thread, which Streamlit leaves in the
    fragment's container. The page would be drawn in there, or break the tab if it is another page.
    """
    from streamlit import get_option
    from streamlit.delta_generator_singletons import context_dg_stack, get_default_dg_stack_value
    from streamlit.runtime.scriptrunner import ScriptRunContext

    usual = ScriptRunContext.reset

    def reset(context: Any, *args: Any, **kwargs: Any) -> None:
        usual(context, *args, **kwargs)
        context_dg_stack.set(get_default_dg_stack_value())
        listed, lifetime = context.cached_message_hashes, get_option("global.maxCachedMessageAge")
        context.cached_message_hashes = held_by(context.session_id, listed, lifetime)

    ScriptRunContext.reset = reset  # type: ignore[method-assign, assignment]
    _deliver_each_run_before_the_next()


def _deliver_each_run_before_the_next() -> None:
    """A new thread makes Streamlit discard the last one's output that the event loop still holds.

    So a request that meets an ended thread goes to the back of the loop's queue.
    """
    from streamlit.runtime.app_session import AppSession

    usual = AppSession._create_scriptrunner

    def start(session: Any, request: Any, delivered: object = None) -> None:
        runner = session._scriptrunner
        if runner is None or runner is delivered:
            usual(session, request)
        elif not runner.request_rerun(request):
            session._event_loop.call_soon_threadsafe(start, session, request, runner)

    AppSession._create_scriptrunner = start  # type: ignore[method-assign, assignment]


def spare_recent_downloads() -> None:
    """Keep a replaced download button, and a file made for a click, until a slow tab has asked.

    Streamlit drops the button when any tab's run ends, and the file when two have.
    """
    from streamlit.runtime.media_file_manager import MediaFileManager

    usual = MediaFileManager._get_inactive_file_ids

    def inactive(manager: Any) -> set[str]:
        # Each clean-up begins here, under the manager's lock.
        now, holders = time.monotonic(), manager._files_by_session_and_coord
        holders.pop("spared", None)
        shown = {name for files in holders.values() for name in files.values()}
        files = {name: vars(file) for name, file in manager._file_metadata.items()}
        holders["spared"] = {
            name: name
            for name, notes in (files | manager._deferred_callables).items()
            if name not in shown and now < notes.setdefault("spared_until", now + DOWNLOAD_GRACE)
        }
        return usual(manager)

    MediaFileManager._get_inactive_file_ids = inactive  # type: ignore[method-assign, assignment]


def settings_files() -> list[Path]:
    """Every place where Streamlit looks for a ``config.toml``."""
    from streamlit.config import get_config_files

    return [Path(name) for name in get_config_files("config.toml")]


def arose_in_settings(error: Exception) -> bool:
    """Whether it was raised while Streamlit read or checked its settings."""
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_globals.get("__name__") == SETTINGS_MODULE for frame, _ in frames)


def forbid_address_lookups() -> None:
    """Streamlit would ask outside hosts for our address when a page from elsewhere connects."""
    from streamlit import net_util

    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
