import pytest
import streamlit as st

from blotto_ui.widgets import slider


def test_a_choice_outlasts_a_run_that_is_cut_short_and_is_then_taken_once(monkeypatch):
    monkeypatch.setattr(st, "session_state", {"c": {"choice": {"value": 3.0, "ticket": "a"}}})
    with pytest.raises(InterruptedError):
        for _ in slider.new_choice("c"):
            raise InterruptedError
    assert list(slider.new_choice("c")) == [3.0]
    assert list(slider.new_choice("c")) == []
