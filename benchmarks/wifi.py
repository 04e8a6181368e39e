"""One phone on its share of a classroom's Wi-Fi: what it downloads, and how long that takes.

A relay on loopback stands for the network. Unlike the browser's own throttling, it counts the
bytes as they are sent, websockets included.
"""

import argparse
import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from browser_harness import PHONE, Lab, Server, chromium

from blotto_core import preset
from blotto_core.engine.warmup import warm_up

_PACKET = 4096


class Relay:
    """All its connections share one downlink. Each way takes half of ``round_trip``."""

    def __init__(self, server_port: int, bytes_a_second: float, round_trip: float) -> None:
        self.downloaded = 0
        self._server_port = server_port
        self._bytes_a_second = bytes_a_second
        self._delay = round_trip / 2
        self._air = asyncio.Lock()
        loop = asyncio.new_event_loop()
        threading.Thread(target=loop.run_forever, daemon=True).start()
        listening = asyncio.start_server(self._join, "127.0.0.1", 0)
        self._listener = asyncio.run_coroutine_threadsafe(listening, loop).result()
        self.url = f"http://127.0.0.1:{self._listener.sockets[0].getsockname()[1]}"

    async def _join(self, up: asyncio.StreamReader, phone: asyncio.StreamWriter) -> None:
        down, server = await asyncio.open_connection("127.0.0.1", self._server_port)
        await asyncio.gather(self._carry(up, server, False), self._carry(down, phone, True))

    async def _carry(
        self, source: asyncio.StreamReader, sink: asyncio.StreamWriter, is_downlink: bool
    ) -> None:
        later = asyncio.get_running_loop().call_later
        with suppress(OSError):
            while not sink.is_closing() and (packet := await source.read(_PACKET)):
                if is_downlink:
                    async with self._air:
                        await asyncio.sleep(len(packet) / self._bytes_a_second)
                    self.downloaded += len(packet)
                later(self._delay, sink.write, packet)
        later(self._delay, sink.close)


def steps(lab: Lab) -> Iterator[tuple[str, Callable[[], object]]]:
    def wait_for_figures() -> None:
        lab.wait_for_result()
        lab.settle()
        lab.wait_for_plots()

    def show(title: str) -> None:
        lab.goto(title)
        wait_for_figures()

    def change_c(value: float) -> None:
        lab.set_c(value)
        wait_for_figures()

    def arrive() -> None:
        lab.page.goto(lab.url, wait_until="commit")
        lab.page.get_by_role("button", name="Play round").click(trial=True)

    def open_cyclic() -> None:
        lab.open("strategies", preset("cyclic-g2"))
        wait_for_figures()

    yield "First visit, until a round can be played", arrive
    yield "Then Solve, with the first plots", lambda: show("Solve")
    yield "Then Strategies", lambda: show("Strategies")
    yield "A link to `cyclic-g2`, on Strategies", open_cyclic
    yield "The next ten seconds", lambda: lab.page.wait_for_timeout(10_000)
    yield "A new C there", lambda: change_c(0.31)
    yield "A later visit", arrive


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabits", type=float, default=1, help="a second, for this phone")
    parser.add_argument("--round-trip", type=float, default=0.05, help="in seconds")
    args = parser.parse_args()

    for kind in ("homogeneous", "cyclic"):
        warm_up(kind)
    print("| Step | kB | Seconds |\n|---|---|---|")
    with chromium() as browser, Server() as server:
        relay = Relay(server.port, args.megabits * 1e6 / 8, args.round_trip)
        lab = Lab(browser, relay.url, **PHONE)
        for name, step in steps(lab):
            before, start = relay.downloaded, time.perf_counter()
            step()
            kilobytes, seconds = (relay.downloaded - before) / 1e3, time.perf_counter() - start
            print(f"| {name} | {kilobytes:,.0f} | {seconds:.1f} |", flush=True)
        lab.close()
    if lab.problems:
        raise SystemExit("\n".join(lab.problems))
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
