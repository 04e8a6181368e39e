"""A room of students changing C, each over a real connection to a server started on loopback.

Half of them play a preset, and half a game of their own, which no cache or shared solve helps.
Exits with 1 if a target is missed. The scenes are:

  thirty    25 students on one-type games and 5 on cyclic ones, on two cores
  one-core  the same, with the server and its workers pinned to one core
  hundred   a hundred students on two cores, against the answers a minute of thirty
  proofs    six tabs with long proofs, then a seventh, and a student with a small game
"""

import argparse
import asyncio
import contextlib
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import psutil
from browser_harness import Server
from room_tab import Tab
from websockets.asyncio.client import connect
from websockets.typing import Subprotocol

from blotto_core import Scenario, preset, solve
from blotto_core.engine.warmup import warm_up
from blotto_core.files.links import LINK_PARAMETER, encode_link
from blotto_core.game.scenario import game_key
from blotto_ui.frame.sliders import c_stops
from blotto_ui.jobs.limits import Limits

ONE_TYPE = ("one-g2", "one-g2", "linear-g2", "one-weighted-path", "one-6-against-5")
CYCLIC = ("cyclic-g2", "cyclic-g1", "cyclic-g2", "cyclic-g3", "cyclic-g2")
THINKING = {False: (1, 5), True: (5, 20)}  # Seconds; with cyclic games proofs run meanwhile.
GIVING_UP = 30
ARRIVAL = 5
CHECKING = 10
LONGEST_STANDSTILL = 20
GIGABYTE = 1e9

Row = tuple[str, str, bool | None]  # A measure, its figure, and whether it meets its target.


@dataclass
class Student:
    game: Scenario
    rng: random.Random
    asked: dict[str, Scenario] = field(default_factory=dict)
    waits: list[float] = field(default_factory=list)
    given_up: list[str] = field(default_factory=list)
    answers: int = 0  # Those that came before the class ended.
    tab: Tab | None = None
    arrives: float = 0.0
    watches: bool = False  # Leaves C alone, and watches one long solve.

    @property
    def cyclic(self) -> bool:
        return self.game.kind == "cyclic"

    async def attend(self, port: int, page: str, end: float) -> None:
        await asyncio.sleep(self.arrives + self.rng.uniform(0, ARRIVAL))
        address = f"ws://127.0.0.1:{port}/_stcore/stream"
        options = {"proxy": None, "max_size": None, "ping_interval": None, "open_timeout": 60}
        async with connect(address, subprotocols=[Subprotocol("streamlit")], **options) as socket:
            self.tab = Tab(socket, page, f"{LINK_PARAMETER}={encode_link(self.game)}")
            listening = asyncio.create_task(self.tab.listen())
            self.asked[game_key(self.game)] = self.game
            if not self.watches:
                await self._explore(self.tab, end)
            await asyncio.sleep(end - time.monotonic())
            listening.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                await listening

    async def _explore(self, tab: Tab, end: float) -> None:
        await self._await_answer(tab, self.game, end)
        while (pause := self.rng.uniform(*THINKING[self.cyclic])) < end - time.monotonic():
            await asyncio.sleep(pause)
            await self._await_answer(tab, await self._move_slider(tab), end)

    async def _move_slider(self, tab: Tab) -> Scenario:
        """A click on the slider, or one time in three a drag, which reports on its way."""
        choices = [C for C in c_stops(self.game) if self.game.C / 4 <= C <= self.game.C * 4]
        path = sorted(self.rng.sample(choices, self.rng.choice([1, 1, 3])))
        for index, C in enumerate(path):
            await asyncio.sleep(0.3 if index else 0)
            game = self.game.replace(C=C)
            self.asked[game_key(game)] = game
            if path[-1] == C or tab.slider_is_free:
                await tab.choose_c(C)
        return game

    async def _await_answer(self, tab: Tab, game: Scenario, end: float) -> None:
        """A one-type answer must be proved, and a cyclic one at least estimated."""
        key, start = game_key(game), time.monotonic()
        enough = ("proved", "estimated") if self.cyclic else ("proved",)
        try:
            async with asyncio.timeout(GIVING_UP):
                await tab.until(lambda shown: shown.game == key and shown.status in enough)
            self.answers += time.monotonic() <= end
        except TimeoutError:
            shown = tab.status if tab.status and tab.status.game == key else None
            seen = f"{shown.state}, {shown.status}, {shown.seconds:g} s" if shown else "not shown"
            self.given_up.append(f"{game.name} gave up, {game.kind}, C = {game.C:g}: {seen}")
        self.waits.append(time.monotonic() - start)


def enrol(one_type: int, cyclic: int, seed: int) -> list[Student]:
    names = [ONE_TYPE[n % len(ONE_TYPE)] for n in range(one_type)]
    names += [CYCLIC[n % len(CYCLIC)] for n in range(cyclic)]
    students = []
    for number, name in enumerate(names):
        game = preset(name).replace(name=f"Student {number}")
        if number % 2:
            game = game.replace(player1=game.player1 * (1 + (number + 1) / 200))
        students.append(Student(game, random.Random(f"{seed} {number}")))
    return students


@dataclass(frozen=True)
class Sample:
    seconds: float
    server_bytes: int
    worker_bytes: int
    workers: int
    server_cpu: float
    worker_cpu: float
    at: float = field(default_factory=time.monotonic)


async def watch(server: psutil.Process, seconds: float) -> list[Sample]:
    """Resident memory, in which shared libraries count once for every process."""
    start, samples = time.monotonic(), []
    while (now := time.monotonic() - start) < seconds:
        sizes, solving = [], 0.0
        for worker in server.children(recursive=True):
            with contextlib.suppress(psutil.Error):
                sizes.append(worker.memory_info().rss)
                solving += sum(worker.cpu_times()[:2])
        cpu = sum(server.cpu_times()[:2])
        solving += server.cpu_times().children_user
        samples.append(Sample(now, server.memory_info().rss, sum(sizes), len(sizes), cpu, solving))
        await asyncio.sleep(0.5)
    return samples


async def hold_class(
    server: Server, students: list[Student], page: str, seconds: float
) -> list[Sample]:
    end = time.monotonic() + seconds
    async with asyncio.timeout(seconds + 2 * GIVING_UP + 60), asyncio.TaskGroup() as group:
        for student in students:
            group.create_task(student.attend(server.port, page, end))
        samples = group.create_task(watch(psutil.Process(server.process.pid), seconds))
    return samples.result()


def check_results(students: list[Student]) -> tuple[int, int, list[str]]:
    """Solve again, for as long as time allows, the games whose values were shown."""
    wrong, answers = [], []
    for student in students:
        assert student.tab is not None
        wrong += [f"{student.game.name} saw {t}" for t in student.tab.titles - {student.game.name}]
        for shown in student.tab.statuses:
            if shown.game not in student.asked:
                wrong.append(f"{student.game.name} saw a game that they never asked for")
            elif shown.status in ("proved", "estimated"):
                answers.append((student.asked[shown.game], shown.value))
    random.Random(0).shuffle(answers)
    answers.sort(key=lambda answer: answer[0].kind == "cyclic")
    deadline, checked = time.monotonic() + CHECKING, 0
    found: dict[str, tuple[float, float]] = {}
    for game, value in answers:
        key, cyclic = game_key(game), game.kind == "cyclic"
        if key not in found and time.monotonic() < deadline:
            found[key] = solve(game, proof=False, gap=0.05 if cyclic else None, time_limit=3).found
        if key in found:
            checked += 1
            # The page rounds to four digits, and a cyclic estimate has a gap of its own.
            low, high = found[key]
            slack = 0.05 if cyclic else 1e-5 + 1e-3 * abs(low)
            if value is None or not low - slack <= value <= high + slack:
                wrong.append(f"{game.name} saw {value} at C = {game.C}, not {low:g} to {high:g}")
    return checked, len(answers), wrong


def describe(waits: list[float]) -> str:
    if not waits:
        return "none"
    median, high, most = np.percentile(waits, [50, 95, 100])
    given_up = sum(wait >= GIVING_UP for wait in waits)
    return (
        f"{len(waits)}: median {median:.2f} s, 95% {high:.2f} s, longest {most:.2f} s, "
        f"{given_up} given up"
    )


@dataclass(frozen=True)
class Lesson:
    students: list[Student]
    samples: list[Sample]
    log: str

    def waits(self, cyclic: bool) -> list[float]:
        return [wait for one in self.students if one.cyclic == cyclic for wait in one.waits]

    @property
    def answers_a_minute(self) -> float:
        return 60 * sum(one.answers for one in self.students) / self.samples[-1].seconds


def report(title: str, lesson: Lesson, targets: list[Row], steady: bool = False) -> bool:
    """Print a scene's own ``targets``, and what every scene measures, with ``steady`` memory."""
    students, samples, log = lesson.students, lesson.samples, lesson.log
    tabs = [student.tab for student in students if student.tab]
    errors = [error for tab in tabs for error in tab.errors] + [log] * ("Traceback" in log)
    checked, shown, wrong = check_results(students)
    totals = [(sample.server_bytes + sample.worker_bytes) / GIGABYTE for sample in samples]
    *_, third, fourth = (float(np.mean(part)) for part in np.array_split(totals, 4))
    last, runs = samples[-1], sum(tab.runs for tab in tabs)
    cpu = last.server_cpu - samples[0].server_cpu
    solving = last.worker_cpu - samples[0].worker_cpu
    rows = [
        ("Errors", str(len(errors)), not errors),
        ("Wrong results", f"{len(wrong)} ({checked} of {shown} values solved again)", not wrong),
        *targets,
        ("Cyclic estimates", describe(lesson.waits(cyclic=True)), None),
        ("Peak memory", f"{max(totals):.2f} GB", max(totals) < 3),
        (
            "Third, last quarter",
            f"{third:.2f} GB, {fourth:.2f} GB",
            fourth <= 1.05 * third if steady else None,
        ),
        ("Server at the end", f"{last.server_bytes / GIGABYTE:.2f} GB", None),
        ("Most workers", str(max(sample.workers for sample in samples)), None),
        ("Server processor", f"{cpu / last.seconds:.0%} of a core", None),
        ("Workers' processor", f"{solving / last.seconds:.0%} of a core", None),
        ("Page runs", f"{runs}, {1000 * cpu / max(runs, 1):.0f} ms of processor each", None),
        ("Questions for news", str(sum(tab.questions for tab in tabs)), None),
        ("Sent", f"{sum(tab.bytes for tab in tabs) / last.seconds / 1e6:.2f} MB/s", None),
    ]
    print(f"\n{title}: {len(students)} students for {last.seconds:.0f} s")
    for name, figure, met in rows:
        print(
            f"{name:20} {'' if met is None else 'ok' if met else 'MISSED':7} {figure}", flush=True
        )
    given_up = sorted(wait for student in students for wait in student.given_up)
    for problem in sorted({*errors, *wrong})[:10] + given_up:
        print(problem, file=sys.stderr)
    return all(met is None or met for _, _, met in rows)


def answer_rows(lesson: Lesson, promptly: bool = True, least_rate: float = 0) -> list[Row]:
    waits, rate = lesson.waits(cyclic=False), lesson.answers_a_minute
    in_time = not waits or bool(np.percentile(waits, 95) <= 5)
    return [
        ("One-type answers", describe(waits), in_time if promptly else None),
        ("Answers a minute", f"{rate:.0f}", rate >= least_rate if least_rate else None),
    ]


def rotation_rows(provers: list[Student], end: float) -> list[Row]:
    """Every long solve must go on advancing, the latecomer's too."""
    standstills, reached = [], []
    for student in provers:
        assert student.tab is not None and student.tab.status is not None
        advances: dict[float, float] = {}
        for shown, when in student.tab.statuses.items():
            advances.setdefault(shown.seconds, when)
        times = sorted(advances.values()) + [end] * (student.tab.status.state != "done")
        standstills.append(max(np.diff(times), default=0.0))
        reached.append(max(advances))
    longest, solved = max(standstills), ", ".join(f"{seconds:.0f}" for seconds in reached)
    return [
        ("Longest standstill", f"{longest:.1f} s", longest <= LONGEST_STANDSTILL),
        ("Seconds solved", f"{solved} (the seventh)", reached[-1] > Limits.long + 2),
    ]


@contextlib.contextmanager
def pinned_server(cores: int, busy_loops: int) -> Iterator[Server]:
    """A server whose workers, and ``busy_loops`` other programs, share so many cores.

    The students get the remaining cores, if there are any.
    """
    us = psutil.Process()
    if not hasattr(us, "cpu_affinity"):
        raise SystemExit("This system cannot pin a process to a core. Use Linux or Windows.")
    every = us.cpu_affinity()
    with contextlib.ExitStack() as stack:
        stack.callback(us.cpu_affinity, every)
        us.cpu_affinity(every[-cores:])
        for _ in range(busy_loops):
            loop = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(loop.kill)
        server = stack.enter_context(Server())
        us.cpu_affinity(every[:-cores] or every)
        yield server


def await_rest(server: psutil.Process) -> None:
    """Wait, for a minute at most, until the workers have started and have nothing to do."""
    used = None
    for _ in range(60):
        before, used = used, [sum(worker.cpu_times()[:2]) for worker in server.children()]
        if used == before:
            return
        time.sleep(1)


def teach(students: list[Student], cores: int, args: argparse.Namespace) -> Lesson:
    for kind in {student.game.kind for student in students}:
        warm_up(kind)
    page = args.page
    with pinned_server(cores, args.busy) as server:
        # The teacher opens the dashboard before the class does.
        asyncio.run(hold_class(server, enrol(1, 0, args.seed), page, 2 * ARRIVAL))
        await_rest(psutil.Process(server.process.pid))
        samples = asyncio.run(hold_class(server, students, page, args.seconds))
        return Lesson(students, samples, server.log())


def long_proofs(args: argparse.Namespace) -> bool:
    hard = preset("cyclic-g2-i500")
    provers = [
        Student(
            hard.replace(name=f"Prover {number}", C=hard.C * (1 - number / 50)),
            random.Random(number),
            arrives=args.seconds / 3 * (number == 6),
            watches=True,
        )
        for number in range(7)
    ]
    lesson = teach([*provers, *enrol(1, 0, args.seed)], 2, args)
    rows = rotation_rows(provers, lesson.samples[-1].at) + answer_rows(lesson)
    return report("proofs", lesson, rows)


SCENES = ("thirty", "one-core", "hundred", "proofs")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", nargs="+", choices=SCENES, default=SCENES)
    parser.add_argument("--seconds", type=float, default=120, help="of each scene")
    parser.add_argument("--one-type", type=int, default=25, help="students on one-type games")
    parser.add_argument("--cyclic", type=int, default=5, help="students on cyclic games")
    parser.add_argument("--busy", type=int, default=0, help="busy loops on the server's cores")
    parser.add_argument("--page", default="solve", help="a page with the C slider and a solve")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    met, rate_of_thirty = [], 0.0
    for scene, cores in (("thirty", 2), ("one-core", 1)):
        if scene in args.only or (scene == "thirty" and "hundred" in args.only):
            lesson = teach(enrol(args.one_type, args.cyclic, args.seed), cores, args)
            rate_of_thirty = rate_of_thirty or lesson.answers_a_minute
            met.append(report(scene, lesson, answer_rows(lesson), steady=scene == "thirty"))
    if "hundred" in args.only:
        lesson = teach(enrol(84, 16, args.seed), 2, args)
        rows = answer_rows(lesson, promptly=False, least_rate=rate_of_thirty)
        met.append(report("hundred", lesson, rows))
    if "proofs" in args.only:
        met.append(long_proofs(args))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
