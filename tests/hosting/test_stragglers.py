import asyncio

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg

from blotto_ui.hosting.stragglers import NoStragglers


def request(page, fragment=""):
    message = BackMsg(rerun_script={"page_script_hash": page, "fragment_id": fragment})
    return message.SerializeToString()


@pytest.mark.parametrize("before", [[], [request("solve", "news")], [request("solve")]])
def test_only_a_fragment_of_the_page_just_left_is_dropped(before):
    straggler = request("solve", "late")
    sent = [request(""), *before, request("play"), straggler, b"\xff"]
    sent += [request("play", "news"), request("solve"), request("solve", "news"), None]
    waiting, passed = iter(sent), []

    async def receive():
        return {"bytes": next(waiting)}

    async def app(scope, receive, send):
        while content := (await receive())["bytes"]:
            passed.append(content)

    asyncio.run(NoStragglers(app)({"type": "websocket", "path": "/_stcore/stream"}, receive, None))
    assert passed == [content for content in sent[:-1] if content != straggler]
