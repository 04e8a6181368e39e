"""A computer that sleeps in the middle of a run. Its clock jumps, and the processor's does not."""

import itertools
from types import SimpleNamespace

import mip
import pytest

from blotto_core import preset, solve
from blotto_core.engine.runtime import sleep
from blotto_core.engine.runtime.clock import Clock, preparing
from blotto_core.experiments import fictitious_play
from blotto_core.game.linear_program import LinearProgram

NIGHT = 8 * 3600


@pytest.fixture
def computer(monkeypatch):
    """Its clocks move only when a test moves them."""
    computer = SimpleNamespace(now=0.0, worked=0.0)
    clocks = SimpleNamespace(
        perf_counter=lambda: computer.now, process_time=lambda: computer.worked
    )
    monkeypatch.setattr(sleep, "time", clocks)
    monkeypatch.setattr(sleep, "_WATCH", sleep._Watch())
    return computer


@pytest.fixture
def sleep_in(computer, monkeypatch):
    """Sleep through one call of a function. ``instead`` is what that call then does."""

    def arrange(owner, name, number, instead=None):
        usual, calls = getattr(owner, name), itertools.count(1)

        def call(*arguments, **options):
            if next(calls) != number:
                return usual(*arguments, **options)
            computer.now += NIGHT
            return (instead or usual)(*arguments, **options)

        monkeypatch.setattr(owner, name, call)

    return arrange


@pytest.mark.parametrize(
    ("passed", "worked", "counted"),
    [(NIGHT, 0.5, 0.5), (30, 0.25, 0.25), (NIGHT, 100, 100), (50, 50, 50), (50, 2, 50), (5, 0, 5)],
)
def test_a_sleep_does_not_count_but_a_long_call_on_a_crowded_core_does(
    computer, passed, worked, counted
):
    clock = Clock(60)
    with clock.running():
        computer.now += passed
        computer.worked += worked
    assert clock.seconds == pytest.approx(counted)


def test_a_sleep_while_compiling_is_left_out_once(computer):
    clock = Clock(60)
    with clock.running():
        with preparing():
            computer.now += NIGHT
        computer.now += 1
    assert clock.seconds == pytest.approx(1)


def test_a_solve_goes_on_after_a_sleep_as_if_there_had_been_none(sleep_in):
    expected = solve(preset("linear-g2")).to_dict()
    sleep_in(Clock, "check", 10)
    assert solve(preset("linear-g2")).to_dict() == expected


@pytest.mark.parametrize("library", ["CBC", "HiGHS"])
def test_a_library_that_gives_up_on_waking_is_asked_again(sleep_in, library):
    expected = solve(preset("one-g2"), method="milp").to_dict()
    if library == "CBC":
        sleep_in(mip.Model, "optimize", 7, lambda *_, **__: mip.OptimizationStatus.OTHER)
    else:
        sleep_in(LinearProgram, "solve", 4, lambda _: False)
    assert solve(preset("one-g2"), method="milp").to_dict() == expected


def test_fictitious_play_goes_on_after_a_sleep(sleep_in):
    sleep_in(fictitious_play, "respond", 3)
    race = fictitious_play.run_fictitious_play(preset("one-g2"), iterations=4)
    assert [iteration.seconds for iteration in race.fictitious_play] == pytest.approx([0] * 4)
