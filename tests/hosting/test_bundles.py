import asyncio

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from blotto_ui.hosting.bundles import BundledRuns

ELEMENTS = [ForwardMsg(ref_hash=name).SerializeToString() for name in "ab"]
STATUS = ForwardMsg(session_status_changed={"script_is_running": True}).SerializeToString()


def arrivals(contents, longest_hold, path="/blotto/_stcore/stream", awaited=0):
    """How many messages the tab has after each is sent, and all that it has in the end."""
    counts, arrived = [], []

    async def app(scope, receive, send):
        for content in contents:
            await send({"type": "websocket.send", "bytes": content})
            counts.append(len(arrived))
        async with asyncio.timeout(60):
            while len(arrived) < awaited:
                await asyncio.sleep(0.01)

    async def send(message):
        arrived.append(message["bytes"])

    asyncio.run(BundledRuns(app, longest_hold)({"type": "websocket", "path": path}, None, send))
    return counts, arrived


def test_a_run_is_announced_at_once_and_its_elements_come_with_its_end():
    run = [STATUS, *ELEMENTS, STATUS]
    assert arrivals(run, 1e6) == ([1, 1, 1, 4], run)


def test_a_slow_run_shows_what_it_has():
    assert arrivals(ELEMENTS, 0.01, awaited=2)[1] == ELEMENTS


def test_other_sockets_are_left_alone():
    assert arrivals([b"news"], 1e6, path="/rooms/news/BCDFG")[0] == [1]
