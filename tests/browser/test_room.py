"""Tabs that send input faster than the server can follow, over real connections."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.asyncio.client import connect

from benchmarks.room_tab import Tab
from blotto_core import preset
from blotto_core.game.scenario import game_key

PATIENCE = 300
GAME = preset("one-g2")


async def hammer(port, last):
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    options = {"proxy": None, "max_size": None, "ping_interval": None, "open_timeout": None}
    async with connect(address, subprotocols=["streamlit"], **options) as socket:
        tab = Tab(socket, "solve", "")
        listening = asyncio.create_task(tab.listen())
        await tab.until(lambda shown: shown.game == game_key(GAME))
        for step in range(20):
            await tab.choose_c(0.3 + step / 100)
            await asyncio.sleep(0.005)
        await tab.choose_c(last)
        wanted = game_key(GAME.replace(C=last)), "proved"
        await tab.until(lambda shown: (shown.game, shown.status) == wanted)
        listening.cancel()
        return tab.status.value, tab.errors


def test_every_tab_gets_the_answer_to_its_last_input_without_an_error(server):
    async def room():
        async with asyncio.timeout(PATIENCE):
            return await asyncio.gather(*(hammer(server.port, C) for C in (0.25, 2.0) * 3))

    # Playwright may have an event loop running in this thread.
    with ThreadPoolExecutor(1) as thread:
        answers = thread.submit(asyncio.run, room()).result()
    assert answers == [(pytest.approx(-0.1), []), (0, [])] * 3
