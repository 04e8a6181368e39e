from dataclasses import replace

import pytest

from blotto_core import Mix, Result, preset
from blotto_ui.frame.run import Run, Settings
from blotto_ui.jobs import Across, JobView, SolveProgress
from blotto_ui.jobs.solving import STAND_IN

GAME = preset("one-g2")


class FakeJob:
    def __init__(self, scenario, **options):
        self.scenario, self.options = scenario, options
        self.now = JobView("paused" if options.get("paused") else "running")
        self.steps, self.note, self.was_cut_off = 0, "", False

    def view(self):
        return self.now

    def deliver(self, state="done", width=0.0):
        stay, band = Mix([1], [self.scenario.player1]), (-width, width)
        result = Result(self.scenario, 0, stay, stay, band, band, (), 0.1, 1e-6, "auto", 0)
        self.now = JobView(state, SolveProgress(result))
        return result

    def stop(self):
        if not self.now.ended:
            self.now = replace(self.now, state="stopped")

    def step(self):
        self.steps += 1


class UnfilledAcross(Across):
    """It knows only what it is told."""

    def __init__(self, scenario):
        super().__init__(None, "ann", scenario)
        self.filling = False

    def fill(self, stops, centre):
        self.filling = True

    def halt(self):
        self.filling = False


@pytest.fixture
def jobs():
    return []


@pytest.fixture
def run(jobs):
    def submit(scenario, **options):
        jobs.append(FakeJob(scenario, **options))
        return jobs[-1]

    started = Run(GAME, submit, UnfilledAcross)
    started.ensure_started()
    return started


def test_a_new_c_cancels_the_solve_hides_its_result_and_starts_from_it(run, jobs):
    first = jobs[0].deliver("running", width=1)
    run.change_scenario(GAME.replace(C=0.1))
    assert jobs[0].now.state == "stopped"
    assert run.result() is None

    # This C is overtaken before it has a result, so the warm start is handed on.
    run.ensure_started()
    run.change_scenario(GAME.replace(C=0.2))
    run.ensure_started()
    assert [job.options["warm_start"] for job in jobs] == [None, first, first]
    jobs[1].deliver()
    assert run.result() is None


def test_a_new_title_keeps_the_result_under_that_title(run, jobs):
    jobs[0].deliver()
    run.change_scenario(GAME.replace(name="Mine"))
    run.ensure_started()
    assert len(jobs) == 1
    assert run.result().scenario.name == "Mine"
    assert run.result() is run.result()


def test_a_stopped_run_stays_stopped_until_continued_from_its_result(run, jobs):
    partial = jobs[0].deliver("running", width=1)
    run.stop()
    run.ensure_started()
    assert len(jobs) == 1
    run.go()
    assert jobs[1].options["warm_start"] is partial
    assert run.result() is partial


def test_a_run_that_a_lost_connection_cut_off_goes_on_by_itself(run, jobs):
    partial = jobs[0].deliver("stopped", width=1)
    jobs[0].was_cut_off = True
    run.ensure_started()
    run.ensure_started()
    assert [job.options["warm_start"] for job in jobs] == [None, partial]


def test_running_a_finished_game_starts_afresh(run, jobs):
    jobs[0].deliver()
    run.go()
    assert jobs[1].options["reuse"] is False
    assert "warm_start" not in jobs[1].options
    assert run.result() is None


def test_an_adopted_result_is_not_solved_again(run, jobs):
    opened = FakeJob(preset("cyclic-g2")).deliver(width=1)
    run.adopt(opened)
    run.ensure_started()
    assert len(jobs) == 1
    assert run.scenario is opened.scenario
    assert run.result() is opened
    assert "From a file" in run.view().message
    run.go()
    assert "From a file" in run.view().message
    jobs[1].deliver()
    assert run.view().message == ""


def test_stepping_a_finished_game_begins_it_again_and_new_settings_keep_it_paused(run, jobs):
    jobs[0].deliver()
    run.step()
    run.step()
    assert (jobs[1].options["paused"], jobs[1].steps) == (True, 2)
    run.change_settings(Settings(method="milp"))
    assert (jobs[2].options["paused"], jobs[2].options["method"]) == (True, "milp")


def test_a_c_that_is_solved_already_needs_no_job_until_the_game_or_the_settings_change(run, jobs):
    first = jobs[0].deliver()
    for C in (0.5, GAME.C):
        run.change_scenario(GAME.replace(C=C))
        run.ensure_started()
    assert (len(jobs), run.view().state) == (2, "done")
    assert run.result().player1 is first.player1

    run.change_settings(Settings(method="milp"))
    run.ensure_started()
    assert (len(jobs), run.result()) == (3, None)
    run.change_scenario(GAME.replace(horizon=2))
    assert run.across([]).at(GAME.C) is None


def test_a_rough_result_from_the_background_is_shown_and_refined(run, jobs):
    other = GAME.replace(C=0.5)
    rough = FakeJob(other).deliver(width=1)
    run.across([]).note(SolveProgress(rough))
    run.change_scenario(other)
    run.ensure_started()
    assert run.result() is rough is jobs[1].options["warm_start"]
    assert run.view().active


def test_the_background_waits_for_a_first_result_and_halts_with_the_run(run, jobs):
    assert not run.across([0.5]).filling
    jobs[0].deliver()
    assert run.across([0.5]).filling
    run.reset()
    assert not run.across([0.5]).filling


def test_a_files_claims_stay_off_the_curve(run):
    run.adopt(FakeJob(GAME).deliver())
    assert run.across([GAME.C]).at(GAME.C) is None


@pytest.mark.parametrize(
    ("state", "width", "again"),
    [("running", 1, True), ("done", 1, True), ("done", 0, False), ("stopped", 1, False)],
)
def test_the_fast_method_takes_over_once_it_is_compiled(
    run, jobs, monkeypatch, state, width, again
):
    jobs[0].note = STAND_IN
    shown = jobs[0].deliver(state, width)
    for compiled in (False, True):
        monkeypatch.setattr("blotto_ui.frame.run.is_compiled", lambda _, answer=compiled: answer)
        run.ensure_started()
        assert len(jobs) == 1 + (again and compiled)
        assert run.result() is shown
