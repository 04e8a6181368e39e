"""What one user, and two who ask for the same thing, see of their jobs."""

import pytest
from sample_jobs import blob, count, fail, unique, wait_for_file

from blotto_ui.jobs.cache import Entry, ResultCache

PATIENCE = 60
ENDLESS = {"delay": 0.005}


def started(job):
    view = job.wait_for(lambda view: view.item is not None, PATIENCE)
    assert view.item is not None
    return view


def goes_on(job):
    item = started(job).item
    return job.wait_for(lambda view: view.item != item, PATIENCE).item != item


def test_a_job_ends_with_its_last_item(pool):
    view = pool.submit("ann", "a", count, kwargs={"to": 1000}).join(PATIENCE)
    assert (view.state, view.item, view.message) == ("done", 1000, "")


def test_a_job_without_items_is_done(pool):
    view = pool.submit("ann", "a", count, kwargs={"to": 0}).join(PATIENCE)
    assert (view.state, view.item) == ("done", None)


def test_a_new_job_supersedes_only_the_one_in_its_slot(pool):
    old, other_slot, other_owner = (
        pool.submit(owner, slot, count, kwargs=ENDLESS)
        for owner, slot in [("ann", "a"), ("ann", "b"), ("bob", "a")]
    )
    new = pool.submit("ann", "a", count, kwargs={"to": 3})
    assert old.view().state == "stopped"
    assert pool.job("ann", "a") is new
    assert new.join(PATIENCE).item == 3
    assert goes_on(other_slot)
    assert goes_on(other_owner)


def test_steps_are_single_and_add_up(pool):
    job = pool.submit("ann", "a", count, kwargs={"to": 9}, paused=True)
    assert (job.view().state, job.view().item) == ("paused", None)
    job.step()
    assert (job.join(PATIENCE).state, job.view().item) == ("paused", 1)
    job.step()
    job.step()
    assert (job.join(PATIENCE).state, job.view().item) == ("paused", 3)
    job.resume()
    assert (job.join(PATIENCE).state, job.view().item) == ("done", 9)


def test_a_paused_job_goes_on_from_where_it_was(pool, eventually):
    job = pool.submit("ann", "a", unique, kwargs=ENDLESS)
    started(job)
    job.pause()
    assert job.view().state == "paused"
    eventually(lambda: not pool.in_turn(job))
    run, number = job.view().item
    job.step()
    assert job.join(PATIENCE).item == (run, number + 1)


def test_a_stopped_job_keeps_its_item_and_ignores_the_controls(pool):
    job = pool.submit("ann", "a", count, kwargs=ENDLESS)
    item = started(job).item
    job.stop()
    stopped = job.view()
    for control in (job.resume, job.step, job.pause, job.stop):
        control()
    assert job.view() is stopped
    assert stopped.state == "stopped"
    assert stopped.item >= item


@pytest.mark.parametrize(
    "act",
    [
        lambda pool, job: job.stop(),
        lambda pool, job: job.pause(),
        lambda pool, job: job.step(),
        lambda pool, job: pool.submit("ann", "a", count, kwargs={"to": 1}),
        lambda pool, job: pool.release("ann"),
    ],
    ids=["stop", "pause", "step", "edit", "leave"],
)
def test_identical_requests_share_a_run_that_neither_can_disturb(pool, act):
    ann, bob = (pool.submit(who, "a", unique, key=1, kwargs=ENDLESS) for who in ("ann", "bob"))
    run, _ = started(ann).item
    assert started(bob).item[0] == run
    act(pool, ann)
    left = ann.join(PATIENCE)
    assert goes_on(bob)
    assert bob.view().item[0] == run
    assert ann.view().item == left.item
    assert not left.active


def test_a_step_away_from_a_shared_run_is_one_step(pool):
    ann, bob = (pool.submit(who, "a", count, key=2, kwargs=ENDLESS) for who in ("ann", "bob"))
    started(ann)
    ann.pause()
    number = ann.view().item
    assert goes_on(bob)
    ann.step()
    assert ann.join(PATIENCE).item == number + 1


def test_a_finished_request_returns_from_the_cache(pool):
    request = {"key": "seen", "kwargs": {"to": 2}}
    first = pool.submit("ann", "a", unique, **request).join(PATIENCE)
    again = pool.submit("bob", "a", unique, **request)
    assert (again.from_cache, again.view().state, again.view().item) == (True, "done", first.item)
    afresh = pool.submit("bob", "a", unique, **request, reuse=False)
    assert afresh.join(PATIENCE).item != first.item
    assert pool.submit("bob", "a", count, **request).join(PATIENCE).item == 2


def test_an_unfinished_request_is_never_passed_off_as_done(pool):
    job = pool.submit("ann", "a", count, key="cut short", kwargs=ENDLESS)
    started(job)
    job.stop()
    assert pool.submit("ann", "a", count, key="cut short", kwargs=ENDLESS).view().active


@pytest.mark.parametrize(
    ("how", "message"),
    [("input", "C: must be positive."), ("bug", "KeyError: 'oops'"), ("unpicklable", "<lambda>")],
)
def test_an_error_becomes_a_message_and_is_not_cached(pool, how, message):
    for _ in range(2):
        view = pool.submit("ann", "a", fail, key=how, kwargs={"how": how}).join(PATIENCE)
        assert (view.state, view.item) == ("failed", 1)
        assert message in view.message


def test_a_job_waits_for_what_it_needs_and_says_why(pool, tmp_path):
    path = tmp_path / "kernels"
    pool.provide("k", pool.submit("bob", "a", wait_for_file, kwargs={"path": path}, note="Soon."))
    job = pool.submit("ann", "a", count, kwargs={"to": 1}, needs="k")
    assert pool.submit("ann", "b", count, kwargs={"to": 1}).join(PATIENCE).state == "done"
    assert (job.view().state, job.view().message) == ("waiting", "Soon.")
    path.touch()
    assert job.join(PATIENCE).state == "done"


def test_an_owner_has_a_limited_number_of_slots(new_pool):
    pool = new_pool(slots=2, warm_workers=0)
    first, _, third = (pool.submit("ann", slot, count, paused=True) for slot in "abc")
    assert third.view().state == "failed"
    assert "Too many" in third.view().message
    first.stop()
    assert pool.submit("ann", "c", count, paused=True).view().state == "paused"


def test_the_jobs_of_an_absent_owner_end_and_others_go_on(new_pool):
    connected = {"ann": True, "bob": True}
    probes = iter([lambda: connected["ann"], lambda: connected["bob"], None])
    pool = new_pool(lambda: next(probes), absence=0.1)
    ann, bob = (pool.submit(who, "a", count, kwargs=ENDLESS) for who in connected)
    paused = pool.submit("ann", "b", count, paused=True)
    started(ann)
    connected["ann"] = False
    assert ann.join(PATIENCE).state == "stopped"
    assert "connection" in ann.view().message
    assert pool.job("ann", "a") is None
    assert (ann.was_cut_off, paused.was_cut_off, paused.view().state) == (True, False, "stopped")
    assert goes_on(bob)


def test_a_lost_tab_ends_its_background_work_and_holds_the_rest(new_pool, eventually):
    connected = [True]
    pool = new_pool(lambda: lambda: connected[0], absence=1e6)
    asked = pool.submit("ann", "a", count, kwargs=ENDLESS)
    unasked = pool.submit("ann", "b", count, kwargs=ENDLESS, background=True)
    connected[0] = False
    assert unasked.join(PATIENCE).state == "stopped"
    eventually(lambda: "connect again" in asked.view().message and not pool.in_turn(asked))
    connected[0] = True
    assert goes_on(asked)


def test_what_all_need_outlasts_the_tab_that_started_it(new_pool):
    connected = [True]
    pool = new_pool(lambda: lambda: connected[0], absence=0.1)
    compiler, own = (pool.submit(who, "a", count, kwargs=ENDLESS) for who in ("compiler", "ann"))
    pool.provide("kernels", compiler)
    connected[0] = False
    assert own.join(PATIENCE).state == "stopped"
    assert goes_on(compiler)


def test_the_pool_forgets_the_oldest_results(new_pool):
    pool = new_pool(cache_bytes=500_000)
    for key in range(4):
        pool.submit("ann", "a", blob, key=key, kwargs={"size": 100_000}).join(PATIENCE)
    assert [pool.recall(blob, key) is not None for key in range(4)] == [False, False, True, True]


def test_the_cache_keeps_what_was_used_last_and_what_is_finished():
    whole, part = Entry("whole", 1000, finished=True), Entry("part", 1000, finished=False)
    cache = ResultCache(2 * whole.size)
    cache.put("a", whole)
    cache.put("b", whole)
    cache.get("a")
    cache.put("c", part)
    cache.put("a", part)
    cache.put("huge", Entry("huge", cache.capacity, finished=True))
    assert [cache.get(key) for key in ("a", "b", "c", "huge")] == [whole, None, part, None]
    assert cache.size == cache.capacity
