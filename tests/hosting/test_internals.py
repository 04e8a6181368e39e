"""Each of Streamlit's internals that the dashboard leans on. One that fails here has changed."""

import ast
import asyncio
import inspect
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import streamlit
from streamlit import net_util, runtime
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.script_data import ScriptData
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.scriptrunner.script_cache import ScriptCache
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.util import patch_config_options

from blotto_ui.hosting import internals, visitors

ROOT = Path(__file__).parents[2]
PUBLIC = ("streamlit.components.v2", "streamlit.delta_generator")


def test_a_running_script_knows_its_session():
    def script():
        import streamlit as st

        from blotto_ui.hosting import internals

        st.text(internals.session_id())

    assert internals.session_id() is None
    assert AppTest.from_function(script).run(timeout=60).text[0].value == "test session id"


def start_runtime(script):
    storage, uploads = MemoryMediaFileStorage("/media"), MemoryUploadedFileManager("/upload")
    runtime.Runtime(runtime.RuntimeConfig(str(script), storage, uploads))
    return uploads


def test_the_server_says_whether_a_session_is_connected(monkeypatch):
    monkeypatch.setattr(internals, "session_id", lambda: "gone")
    monkeypatch.setattr(runtime.Runtime, "_instance", None)
    assert internals.connection_probe() is None
    start_runtime(ROOT / "app.py")
    assert internals.connection_probe()() is False


def test_a_download_outlasts_other_runs_for_a_while_and_is_then_freed(monkeypatch):
    usual, now = MediaFileManager._get_inactive_file_ids, 0.0
    monkeypatch.setattr(MediaFileManager, "_get_inactive_file_ids", usual)
    monkeypatch.setattr(internals, "time", SimpleNamespace(monotonic=lambda: now))
    internals.spare_recent_downloads()
    storage = MemoryMediaFileStorage("/media")
    manager = MediaFileManager(storage)

    def end_runs_after(seconds):
        nonlocal now
        now += seconds
        for _ in range(3):
            manager.remove_orphaned_files()

    clicked = manager.add_deferred(lambda: b"plans", "text/csv", "top")
    end_runs_after(10 * internals.DOWNLOAD_GRACE)
    replacement = manager.add_deferred(lambda: b"later plans", "text/csv", "top")
    end_runs_after(10 * internals.DOWNLOAD_GRACE)
    file = manager.execute_deferred(clicked).rpartition("/")[2]
    end_runs_after(0)
    end_runs_after(0.9 * internals.DOWNLOAD_GRACE)
    assert storage.get_file(file).content == b"plans"

    end_runs_after(0.2 * internals.DOWNLOAD_GRACE)
    with pytest.raises(MediaFileStorageError):
        storage.get_file(file)
    with pytest.raises(MediaFileStorageError):
        manager.execute_deferred(clicked)
    assert manager.execute_deferred(replacement)


@pytest.fixture
def mended_runs(monkeypatch):
    monkeypatch.setattr(ScriptRunContext, "reset", ScriptRunContext.reset)
    monkeypatch.setattr(AppSession, "_create_scriptrunner", AppSession._create_scriptrunner)
    internals.mend_the_start_of_runs()


@pytest.mark.parametrize("requests", ["ab", "abc"])
def test_a_request_just_after_a_run_loses_none_of_its_output(
    requests, mended_runs, monkeypatch, tmp_path
):
    script = tmp_path / "page.py"
    script.write_text("import streamlit as st\nst.text(st.query_params.say)")
    monkeypatch.setattr(runtime.Runtime, "_instance", None)
    monkeypatch.setattr(AppSession, "register_file_watchers", lambda session: None)
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shown = []

    async def visit():
        def receive():
            texts = (sent.delta.new_element.text.body for sent in session.flush_browser_queue())
            shown.extend(filter(None, texts))

        uploads = start_runtime(script)
        session = AppSession(ScriptData(str(script)), uploads, ScriptCache(), receive, {})
        for word in requests:
            session.request_rerun(ClientState(query_string=f"say={word}"))
            # A busy server: the run ends before the event loop has had a turn.
            session._scriptrunner._script_thread.join()
        async with asyncio.timeout(60):
            while requests[-1] not in shown or session._scriptrunner:
                await asyncio.sleep(0.01)
        session.shutdown()

    with patch_config_options({"runner.fastReruns": False}):
        asyncio.run(visit())
    # A request that has not begun may give way to a later one.
    assert "".join(shown) in (requests, requests[0] + requests[-1])


def test_a_run_does_not_begin_in_the_container_where_a_fragment_has_left_its_thread(mended_runs):
    def script():
        import streamlit as st
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        st.sidebar.__enter__()
        get_script_run_ctx().reset()
        st.text("The page")

    app = AppTest.from_function(script).run(timeout=60)
    assert [text.value for text in app.main.text] == ["The page"]


def test_a_message_is_sent_whole_once_its_tab_may_have_forgotten_it(mended_runs):
    def script():
        import streamlit as st
        from streamlit.runtime.forward_msg_cache import populate_hash_if_needed
        from streamlit.runtime.scriptrunner import get_script_run_ctx

        if not st.session_state.get("again"):
            st.session_state.again = True
            st.rerun()
        figure, context, sent = st.session_state.figure, get_script_run_ctx(), []
        populate_hash_if_needed(figure)
        usual, context._enqueue = context._enqueue, sent.append
        for idle_runs in (0, 0, st.get_option("global.maxCachedMessageAge"), 0):
            for _ in range(idle_runs + 1):
                context.reset(cached_message_hashes=frozenset([figure.hash]))
            context.enqueue(figure)
        context._enqueue = usual
        st.text(" ".join(message.WhichOneof("type") for message in sent))

    app, figure = AppTest.from_function(script), ForwardMsg()
    figure.delta.new_element.text.body = "x" * 20_000
    app.session_state.figure = figure
    assert app.run(timeout=60).text[0].value == "delta ref_hash delta ref_hash"


def test_the_address_lookups_are_still_the_ones_that_are_replaced(monkeypatch):
    from streamlit.web.server import server_util

    names = ("get_external_ip", "get_internal_ip")
    for name in names:
        assert f"net_util.{name}" in inspect.getsource(server_util)
        monkeypatch.setattr(net_util, name, lambda: "asked")
    internals.forbid_address_lookups()
    assert [getattr(net_util, name)() for name in names] == [None, None]


@pytest.mark.parametrize(
    "selector", [internals.SCRIPT_IS_BUSY, internals.PAGE_LINKS, internals.CONNECTION]
)
def test_the_front_end_still_has_what_our_selectors_look_for(selector):
    words = {word.encode() for word in re.findall(r"[\w-]{4,}", selector)}
    scripts = (Path(streamlit.__file__).parent / "static").rglob("*.js")
    source = b"".join(script.read_bytes() for script in scripts)
    assert {word for word in words if word in source} == words


def test_no_other_module_imports_an_internal():
    found = []
    for path in [*(ROOT / "blotto_ui").rglob("*.py"), *(ROOT / "pages").glob("*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom):
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            if any(name.startswith("streamlit.") and not name.startswith(PUBLIC) for name in names):
                found.append(path.name)
    assert set(found) == {"internals.py"}


def test_this_computers_own_addresses_are_no_guests():
    assert visitors.is_own("127.0.0.1")
    assert visitors.is_own("::ffff:127.0.0.1")
    assert not visitors.is_own("192.0.2.77")
