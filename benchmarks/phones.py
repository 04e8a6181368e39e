"""A class on phones, each over real connections to a server started on loopback.

The students load the page and join, hand in within the same ten seconds, and get their results.
Then the server is killed, and must still have every plan. Exits with 1 if a target is missed.
"""

import argparse
import asyncio
import gzip
import json
import re
import secrets
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from browser_harness import Server
from room import GIGABYTE, Row, watch
from websockets.asyncio.client import connect

from blotto_core import PRESETS, preset
from blotto_core.engine.warmup import warm_up
from blotto_core.game.plans import Referee
from blotto_ui.views.classroom.rooms import home

HANDING_IN = 10
PROJECTOR_PACE = 0.7
PACE_WHILE_SOLVING = 0.3


class Client:
    """It opens a connection for each request, which is harder on the server than a browser."""

    def __init__(self, port: int, role: str, secret: str, room: str = "") -> None:
        self.port, self.role, self.secret, self.room = port, role, secret, room
        self.received = 0

    async def fetch(self, method: str, path: str, body: bytes = b"") -> str:
        reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
        writer.write(
            f"{method} {path} HTTP/1.0\r\nHost: 127.0.0.1\r\nAccept-Encoding: gzip\r\n"
            f"X-Blotto-Secret: {self.secret}\r\nContent-Length: {len(body)}\r\n\r\n".encode()
            + body
        )
        reply = await reader.read()
        writer.close()
        self.received += len(reply)
        head, _, content = reply.partition(b"\r\n\r\n")
        text = (gzip.decompress(content) if b"encoding: gzip" in head else content).decode()
        if head.split()[1] != b"200":
            raise RuntimeError(f"{path}: {text}")
        return text

    async def ask(self, action: str, **body: Any) -> Any:
        data = json.dumps({"room": self.room} | body).encode()
        return json.loads(await self.fetch("POST", f"/rooms/{self.role}/{action}", data))


class Phone(Client):
    """Asks what the page asks, when the page does."""

    async def join(self, nickname: str, delay: float) -> None:
        await asyncio.sleep(delay)
        page = await self.fetch("GET", f"/j/{self.room}")
        wanted = re.findall(r'web/(\w+\.\w+)"', page)
        for name in wanted:
            imported = re.findall(r'from "\./(.+)"', await self.fetch("GET", f"/rooms/web/{name}"))
            wanted += [each for each in imported if each not in wanted]
        await self.ask("state")
        self.news = await connect(f"ws://127.0.0.1:{self.port}/rooms/news/{self.room}", proxy=None)
        await self.ask("join", nickname=nickname)
        await self.ask("state")
        self.to_join = self.received

    async def hand_in(self, plan: list[Any], delay: float) -> float:
        await self.news.recv()
        self.activity = (await self.ask("state"))["activity"]["id"]
        await self.ask("game", activity=self.activity)
        await asyncio.sleep(delay)
        start = time.monotonic()
        await self.ask("hand_in", activity=self.activity, answer=plan)
        waited = time.monotonic() - start
        await self.ask("state")
        return waited

    async def see_result(self) -> tuple[float, float]:
        """When the rank came, and when the first meeting did."""
        await self.news.recv()
        assert (await self.ask("state"))["activity"]["result"]["rank"] >= 1
        ranked = time.monotonic()
        await self.ask("meeting", activity=self.activity)
        return ranked, time.monotonic()


async def project(teacher: Client) -> None:
    version = None
    while True:
        version = (await teacher.ask("state", has=version))["version"]
        await asyncio.sleep(PROJECTOR_PACE)


async def reveal(teacher: Client, activity: int) -> tuple[float, float, dict[str, Any]]:
    """When the leaderboard came, when all six steps had, and their content."""
    await teacher.ask("show", activity=activity, step=1)
    state, first = await teacher.ask("state"), time.monotonic()
    while state["waiting"]:
        await asyncio.sleep(PACE_WHILE_SOLVING)
        state = await teacher.ask("state")
    return first, time.monotonic(), state["report"]


async def hold_class(
    server: Server, key: str, plans: list[Any], args: argparse.Namespace
) -> tuple[list[Phone], list[Row]]:
    rng = np.random.default_rng(args.seed)
    teacher = Client(server.port, "teacher", key)
    teacher.room = (await teacher.ask("create", preset=args.game, title=""))["room"]
    phones = [Phone(server.port, "student", secrets.token_hex(24), teacher.room) for _ in plans]
    process = psutil.Process(server.process.pid)
    memory = asyncio.create_task(watch(process, args.arrival + HANDING_IN + 5))
    projector = asyncio.create_task(project(teacher))

    start = time.monotonic()
    arrivals = rng.uniform(0, args.arrival, len(phones))
    await asyncio.gather(*(each.join(f"Phone {n}", arrivals[n]) for n, each in enumerate(phones)))
    joined = time.monotonic() - start

    await teacher.ask("open_round", C=str(preset(args.game).C))
    waits = await asyncio.gather(
        *map(Phone.hand_in, phones, plans, rng.uniform(0, HANDING_IN, len(plans)))
    )

    projector.cancel()
    start = time.monotonic()
    (first, last, report), *seen = await asyncio.gather(
        reveal(teacher, phones[0].activity), *map(Phone.see_result, phones)
    )
    ranked, met = np.max(seen, axis=0) - start
    peak = max(each.server_bytes + each.worker_bytes for each in await memory) / GIGABYTE
    await asyncio.gather(*(phone.news.close() for phone in phones))
    slow = float(np.quantile(waits, 0.95))
    solved = (
        f"equilibrium {report['equilibrium']['status']}, reply exact: {report['reply']['exact']}"
    )
    return phones, [
        ("All joined", f"{joined:.1f} s, arriving over {args.arrival:g} s", joined < 60),
        ("Download to join", f"{phones[0].to_join / 1000:.1f} kB, with headers", None),
        ("Download for the whole round", f"{phones[0].received / 1000:.1f} kB", None),
        ("Acknowledged", f"95% in {slow:.3f} s, all in {max(waits):.3f} s", slow < 1),
        ("Leaderboard on the projector", f"{first - start:.2f} s", first - start < 2),
        ("All six steps", f"{last - start:.2f} s ({solved})", last - start < 2),
        ("Rank on every phone", f"{ranked:.2f} s; a meeting too in {met:.2f} s", met < 2),
        ("Peak memory", f"{peak:.2f} GB", peak < 3),
    ]


async def count_lost(phones: list[Phone], plans: list[Any]) -> int:
    kept = [(await phone.ask("state"))["activity"]["answer"] for phone in phones]
    return sum(answer != plan for answer, plan in zip(kept, plans, strict=True))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=200)
    parser.add_argument("--game", choices=PRESETS, default="castles-100")
    parser.add_argument("--arrival", type=float, default=30, help="seconds over which they join")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    game, rng = preset(args.game), np.random.default_rng(args.seed)
    warm_up(game.kind)
    # People count in whole robots where the game lets them.
    is_countable = not (np.array([game.player1, game.player2]) % 1).any()
    reach = Referee(game.replace(whole_robots=is_countable)).reach
    plans = [
        [[each.sample(rng, 1)[0].tolist() for each in side] for side in reach]
        for _ in range(args.students)
    ]
    with tempfile.TemporaryDirectory() as folder:
        key, server = (
            home.teacher_key(Path(folder)),
            Server({home.FOLDER_VARIABLE: folder}, "blotto"),
        )
        with server:
            phones, rows = asyncio.run(hold_class(server, key, plans, args))
            errors = server.log().count("Traceback")
        with server:
            lost = asyncio.run(count_lost(phones, plans))
    rows += [("Lost after kill -9", str(lost), not lost), ("Errors", str(errors), not errors)]
    print(f"{args.students} students on {args.game}")
    for measure, figure, is_met in rows:
        print(f"  {measure:30}{figure}{'' if is_met in (None, True) else '  MISSED'}")
    return int(False in [is_met for *_, is_met in rows])


if __name__ == "__main__":
    sys.exit(main())
