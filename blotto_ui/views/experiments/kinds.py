"""The three experiments on the user's own game: the settings, the work and the view of each."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from blotto_core import Scenario, ScenarioError
from blotto_core.engine.options import METHODS
from blotto_core.experiments import Baselines, Race, Sweep, baselines, fictitious_play, sweeps
from blotto_core.experiments.endings import why_it_ended
from blotto_core.experiments.summaries import baseline_summary, count_losses, race_summary
from blotto_core.experiments.table import rows_csv
from blotto_ui.figures import experiments as figures
from blotto_ui.frame import batch_view
from blotto_ui.frame.batch_view import Downloads
from blotto_ui.frame.sticky import sticky
from blotto_ui.jobs.batch import Batch, Work, solving
from blotto_ui.style import text
from blotto_ui.widgets.chart import chart

Choices = Mapping[str, Any]

_HEIGHT = 400
_MOST_VALUES = 40  # Each is a job, and the pool limits the jobs of one user.
_METHOD_HELP = (
    "auto adds many searched responses per iteration. milp and paper add one exact response per "
    "player, as in the paper's Algorithm 1, which is very slow for cyclic robots."
)


@dataclass(frozen=True)
class Experiment:
    """``ask`` draws its own widgets; ``works`` gets their values and the solver's options."""

    key: str
    title: str
    question: str
    ask: Callable[[Scenario], Choices]
    works: Callable[[Scenario, Choices], Mapping[Any, Work]]
    downloads: Callable[[Batch, Choices], Downloads]
    show: Callable[[Batch, Choices], None]


def _method(key: str) -> str:
    return sticky(st.selectbox, "Method", key, "auto", options=METHODS, help=_METHOD_HELP)


def _one_download(label: str) -> Callable[[Batch, Choices], Downloads]:
    def downloads(batch: Batch, _: Choices) -> Downloads:
        record = batch.items().get("run")
        return {label: lambda: rows_csv(record.rows())} if record and record.rows() else {}

    return downloads


def _ask_baselines(_: Scenario) -> Choices:
    limits = {"min_value": 1, "max_value": baselines.MAX_TRIALS}
    return {"trials": sticky(st.number_input, "Trials", "trials", baselines.TRIALS, **limits)}


def _show_baselines(batch: Batch, settings: Choices) -> None:
    record: Baselines = batch.items()["run"]
    answered = st.session_state.get("opponent-responds", True)
    chart(
        lambda: figures.baselines_figure([record], answered=answered),
        key="baselines",
        caption=(
            "Up is good for Player 1 and down for Player 2, so each box should lie on the side of "
            "the dashed line that is bad for the player who deviates."
            if answered
            else "Even when the opponent does not adapt, leaving the equilibrium gains nothing."
        ),
        height=_HEIGHT,
        depends=(record, answered),
    )
    st.toggle("The opponent best-responds", value=True, key="opponent-responds")
    st.markdown(text.markdown(text.outcome(record.equilibrium)))
    if record.trials and record.equilibrium.status != "proved":
        reason = why_it_ended(record.equilibrium, settings["time_limit"])
        st.caption(f"The solve stopped because {reason}.")
    if record.trials:
        worse, impossible = count_losses(record)
        st.markdown(
            f"Against a responding opponent, the deviator did worse than the value in **{worse} "
            f"of {record.done}** trials, and better than the proved band allows in "
            f"**{impossible}** of them.\n\n{text.markdown(' '.join(record.notes))}"
        )
    with st.expander("The six baselines, and their numbers"):
        st.markdown(
            "**1 to 4** move that share of the mix's probability to random allocations. "
            "**5** always plays one random vertex: a corner of the reachable set, where no "
            "node's robots split up. **6** plays all vertices equally often."
        )
        batch_view.table(baseline_summary(record))


def _ask_sweep(scenario: Scenario) -> Choices:
    names = sweeps.parameters(scenario)
    parameter = sticky(
        st.selectbox, "Vary", "parameter", "C", options=names, format_func=figures.parameter_name
    )
    usual = ", ".join(map(text.exact, sweeps.default_values(scenario, parameter)))
    typed = sticky(
        st.text_input,
        "Values",
        "ratio-values" if parameter.startswith("I") else f"{parameter}-values",
        "",
        placeholder=usual,
        help="Numbers or fractions with spaces between them, such as 1/16 0.25 1.",
    )
    return {"parameter": parameter, "values": typed.strip() or usual, "method": _method("sweep")}


def _empty_sweep(scenario: Scenario, settings: Choices) -> Sweep:
    values = sweeps.parse_values(settings["values"])
    if len(values) > _MOST_VALUES:
        raise ScenarioError(
            f"values: there are {len(values)}, and this page takes {_MOST_VALUES}. "
            "The command “blotto sweep” takes more."
        )
    return sweeps.empty_sweep(scenario, settings["parameter"], values)


def _sweep_works(scenario: Scenario, settings: Choices) -> dict[float, Work]:
    sweep = _empty_sweep(scenario, settings)
    options = {name: settings[name] for name in settings if name not in ("parameter", "values")}
    return {
        value: solving(sweeps.vary(scenario, sweep.parameter, value), **options)
        for value in sweep.values
    }


def _sweep(batch: Batch, settings: Choices) -> Sweep:
    sweep = _empty_sweep(next(iter(batch.works.values())).scenario, settings)
    return replace(sweep, results=tuple(map(batch.items().get, sweep.values)))


def _sweep_downloads(batch: Batch, settings: Choices) -> Downloads:
    sweep = _sweep(batch, settings)
    if not sweep.done:
        return {}
    return {
        "Values": lambda: rows_csv(sweep.rows()),
        "Curves": lambda: rows_csv(sweep.curve_rows()),
    }


def _show_sweep(batch: Batch, settings: Choices) -> None:
    sweep = _sweep(batch, settings)
    chart(
        lambda: figures.sweep_figure(sweep),
        key="sweep",
        caption=(
            "The true value is in the green bar, which may be thinner than its dot or longer than "
            "the plot. A hollow dot has not reached its gap."
        ),
        height=_HEIGHT,
        depends=sweep.results,
    )
    histories = {
        f"{sweep.parameter} = {text.number(value, 6)}": result.history
        for value, result in sweep.points
    }
    _show_curves("sweep", histories, sweep.points[0][1].gap, sweep.results, gap_first=False)
    batch_view.table(
        [
            {
                sweep.parameter: text.number(value, 6),
                "value": text.value(result),
                "status": result.status,
                "found by search": text.interval(*result.found),
                "proved": text.interval(*result.proved),
                "strategies": f"{len(result.player1)} and {len(result.player2)}",
                "seconds": text.number(result.seconds, 2),
            }
            for value, result in sweep.points
        ]
    )
    if batch.finished():
        reasons = Counter(why_it_ended(one, settings["time_limit"]) for _, one in sweep.points)
        endings = (f"{number} stopped because {reason}" for reason, number in reasons.items())
        st.caption(f"Of these solves, {'; '.join(endings)}.")


def _ask_race(_: Scenario) -> Choices:
    iterations = sticky(
        st.number_input,
        "Iterations of fictitious play",
        "iterations",
        fictitious_play.ITERATIONS,
        min_value=1,
        max_value=fictitious_play.MAX_ITERATIONS,
    )
    return {"iterations": iterations, "method": _method("race")}


def _show_race(batch: Batch, _: Choices) -> None:
    race: Race = batch.items()["run"]
    histories = {name.capitalize(): history for name, history in race.histories.items()}
    _show_curves("race", histories, race.double_oracle.gap, race, gap_first=True)
    batch_view.table(race_summary(race))
    st.caption(f"Each row shows that algorithm's narrowest gap. {' '.join(race.notes)}")


def _show_curves(
    key: str, histories: Mapping[str, Any], gap: float, depends: object, *, gap_first: bool
) -> None:
    figure = st.container()
    with st.container(horizontal=True):
        by_time = st.toggle("Against seconds", key=f"{key}-by-time")
        as_gap = st.toggle("Show the gap", value=gap_first, key=f"{key}-as-gap")
    with figure:
        chart(
            lambda: figures.curves_figure(
                histories, by_time=by_time, target_gap=gap if as_gap else None
            ),
            key=f"{key}-curves",
            caption=(
                "The gap is how much the two players could still gain by changing. Lower and "
                "further left is better."
                if as_gap
                else "Each colour is one run: its upper and lower curve close on the value."
            ),
            height=_HEIGHT,
            depends=(depends, by_time, as_gap),
        )


EXPERIMENTS = (
    Experiment(
        "baselines",
        "Baselines",
        "Can a player do better by leaving the equilibrium? One player's mix is altered in six "
        "ways, and the other finds the best response.",
        _ask_baselines,
        lambda scenario, settings: {"run": Work(baselines.baseline_steps, scenario, settings)},
        _one_download("Trials"),
        _show_baselines,
    ),
    Experiment(
        "sweep",
        "Sweep",
        "How does the game change with C, the I-ratios between robot types, or the horizon "
        "(the time that robots have to move)? It is solved afresh for each value.",
        _ask_sweep,
        _sweep_works,
        _sweep_downloads,
        _show_sweep,
    ),
    Experiment(
        "race",
        "Fictitious play",
        "Which closes the gap sooner? Fictitious play answers the opponent's average play so "
        "far. The double oracle solves a small game of the strategies found so far.",
        _ask_race,
        lambda scenario, settings: {"run": Work(fictitious_play.race_steps, scenario, settings)},
        _one_download("Iterations"),
        _show_race,
    ),
)
