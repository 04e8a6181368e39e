"""Work for a view takes turns only while that view is shown."""

from types import SimpleNamespace

import pytest
import streamlit as st
from sample_jobs import examine
from streamlit.testing.v1 import AppTest

from blotto_core import preset
from blotto_ui.frame import state
from blotto_ui.jobs import service
from blotto_ui.views.strategies import errand, views


def script():
    import streamlit as st

    from blotto_ui.frame import state
    from blotto_ui.views.strategies import views

    state.turn_to("page", page := st.radio("Page", ["Strategies", "Solve"]))
    if page == "Strategies":
        views.show(None)


@pytest.fixture
def visit(pool, monkeypatch):
    def busy(*_):
        result = SimpleNamespace(scenario=preset("one-g2"), status="proved")
        errand.show("errand", result, examine, {}, draw=lambda job: None)

    def open_tab(owner):
        tab = AppTest.from_function(script, default_timeout=60)
        tab.session_state["owner"] = owner
        return tab.run()

    monkeypatch.setattr(service, "_pool", pool)
    monkeypatch.setattr(state, "user_id", lambda: st.session_state["owner"])
    monkeypatch.setattr(views, "_VIEWS", {"Busy": busy, "Idle": lambda *_: None})
    monkeypatch.setattr(errand, "follow", lambda name, draw, look, alone: draw())
    return open_tab


def choose(tab, kind, value):
    assert not tab.get(kind)[0].set_value(value).run().exception


@pytest.mark.parametrize(
    ("kind", "away", "back"), [("button_group", "Idle", "Busy"), ("radio", "Solve", "Strategies")]
)
def test_it_pauses_behind_another_view_or_page(visit, pool, eventually, kind, away, back):
    tab, job = visit("ann"), pool.job("ann", "errand")
    eventually(lambda: job.view().item)
    choose(tab, kind, away)
    assert job.view().state == "paused"
    run, reached = job.view().item
    choose(tab, kind, back)
    eventually(lambda: job.view().item[1] > reached + 1)
    assert job.view().active and job.view().item[0] == run


def test_a_student_who_comes_back_rejoins_the_run_that_the_class_shares(visit, pool, eventually):
    tab, _ = visit("ann"), visit("bob")
    run, _ = eventually(lambda: pool.job("ann", "errand").view().item)
    choose(tab, "button_group", "Idle")
    assert pool.job("bob", "errand").view().active
    choose(tab, "button_group", "Busy")
    job = pool.job("ann", "errand")
    item = job.view().item
    assert eventually(lambda: job.view().item != item and job.view().item)[0] == run
