"""The status line, and a view of the result that follows the solve."""

from collections.abc import Callable

import streamlit as st

from blotto_core import Result, Scenario
from blotto_ui.frame import across_view, sliders, state
from blotto_ui.frame.refresh import Sight, follow
from blotto_ui.frame.run import same_but
from blotto_ui.frame.status import status_html
from blotto_ui.jobs import JobView

_FIRST_RESULT_SECONDS = 0.2
_PROOF_SECONDS = 1.0


def live_result(
    view: Callable[[Result], object],
    *,
    status: bool = True,
    every: float = 1.0,
    final: bool = False,
    run_button: bool = True,
    meanwhile: Callable[[], object] = lambda: None,
) -> None:
    """Solve the current game if need be, and show the status line above ``view(result)``.

    The result may be unfinished, unless ``final``. Until a slider's new value has a result,
    ``view`` gets the last one again, and the page fades it and says so: charts keep their place.
    With no result to show, ``meanwhile`` stands in for ``view``.
    """
    run = state.run()
    memory = f"shown_result_{final}"

    def ready(job: JobView) -> Result | None:
        if job.item is None or (final and job.active and job.item.result.status == "stopped"):
            return None
        return job.item.result

    def look() -> Sight:
        run.ensure_started()
        run.wait_briefly()  # The request may have come from the status line's own button.
        job = run.view()
        if (result := ready(job)) is None:
            # A long wait comes with a message, and needs no haste.
            seconds = _PROOF_SECONDS if job.message else _FIRST_RESULT_SECONDS
            wait = run.wait_if_crowded
            return Sight(job.active, job.message, seconds, stage=False, wait=wait)
        settled = result.status != "stopped"
        seconds = max(every, _PROOF_SECONDS) if settled else every
        return Sight(job.active, (run.requests, job.version), seconds, stage=settled)

    def draw() -> None:
        scenario, job = run.scenario, run.view()
        result, last = ready(job), state.remembered(memory, None)
        outdated = last if result is None and _is_a_slide_away(last, scenario) else None
        state.remember(memory, result or outdated)
        with st.container(key="live"):
            with st.container(horizontal=True, vertical_alignment="center", key="live_status"):
                pinned = state.pinned()
                st.html(
                    status_html(
                        scenario,
                        job,
                        run.settings,
                        pinned=pinned,
                        outdated=outdated,
                        sentence=status,
                    )
                )
                _buttons(job, run_button)
            with st.container(key="live_view"):
                if shown := result or outdated:
                    view(shown)
                else:
                    meanwhile()

    follow("result", draw, look)
    if state.remembered(sliders.SHOWN, False):
        across_view.feed_slider()


def _is_a_slide_away(last: Result | None, scenario: Scenario) -> bool:
    if last is None or (last.scenario.C, last.scenario.horizon) == (scenario.C, scenario.horizon):
        return False
    return same_but(last.scenario, scenario, "C", "horizon")


def _buttons(job: JobView, run_button: bool) -> None:
    run = state.run()
    if run_button and job.active:
        st.button("Stop", icon=":material/stop:", key="status_stop", on_click=run.stop)
    elif run_button:
        st.button(
            "Run",
            icon=":material/replay:" if run.finished else ":material/play_arrow:",
            key="status_run",
            on_click=run.go,
            help="Solve again from the beginning." if run.finished else None,
        )
    if state.pinned() is not None:
        st.button("Unpin", icon=":material/keep_off:", key="unpin", on_click=_pin, args=[False])
    else:
        st.button(
            "Pin to compare",
            icon=":material/keep:",
            key="pin",
            on_click=_pin,
            args=[True],
            disabled=job.item is None,
            help="Keep this result, then change C or the game to compare.",
        )


def _pin(keep: bool) -> None:
    state.pin(state.result() if keep else None)
