"""For each figure: the work that reproduces it, and what to show once results arrive."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from blotto_core import Result, Scenario, preset
from blotto_core.experiments import Baselines
from blotto_core.experiments.baselines import baseline_steps, describe_trials
from blotto_core.experiments.readings import other_readings, random_starts
from blotto_core.experiments.table import history_rows, rows_csv
from blotto_core.files.csv_export import strategies_csv
from blotto_core.files.reachability import first_unreachable
from blotto_core.game.scenario import type_names
from blotto_ui.figures.convergence import convergence_figure
from blotto_ui.figures.experiments import bands_figure, baselines_figure, curves_figure
from blotto_ui.figures.graph import graph_figure
from blotto_ui.figures.panel import Panel
from blotto_ui.figures.reachable import reachable_figure
from blotto_ui.jobs.batch import Items, Work, solving
from blotto_ui.style import text, theme
from blotto_ui.views.paper import findings, reported
from blotto_ui.views.paper.findings import Finding, duration

_GRAPHS = {"G1": "cyclic-g1", "G2": "cyclic-g2", "G3": "cyclic-g3"}
_PRINTED = "As printed"
_PROOF = "proof"
_TIME_LIMIT = 20.0
_TIME_TO_CLOSE = 120.0  # For runs that end by themselves, even on a slow and busy computer.
_PENDING = "…"
_CLOSING = "The upper and the lower curve close on the game's value."
_BOXES = "Each box should lie on the side of the dashed line that is bad for the deviator."


@dataclass(frozen=True)
class Report:
    """``figures`` is a list of rows. Each comparison is what, the paper's, and ours.

    ``findings`` is called only once the work has ended.
    """

    figures: Sequence[Sequence[Panel]]
    comparisons: Sequence[tuple[str, str, str]] = ()
    findings: Callable[[], list[Finding]] = list
    notes: Sequence[str] = ()
    height: int = 380


def _runs_csv(items: Items) -> bytes:
    rows = [
        {"run": label} | row
        for label, item in items.items()
        for row in (item.rows() if isinstance(item, Baselines) else history_rows(item.history))
    ]
    return rows_csv(rows)


@dataclass(frozen=True)
class Reproduction:
    """``works`` takes a seed and a number of trials.

    ``report``, and ``csv`` for the download, take whichever of its items have come.
    """

    number: int
    title: str
    description: str
    works: Callable[[int, int], Mapping[Any, Work]]
    report: Callable[[Items], Report]
    trials: int | None = None
    csv: Callable[[Items], bytes] = _runs_csv


def _graphs(_: Items) -> Report:
    games = {name: preset(game) for name, game in _GRAPHS.items()}
    shapes = {"G1": "every move is allowed", "G2": "a one-way ring", "G3": "five nodes"}
    panels = [
        Panel(partial(graph_figure, game), f"{name}: {shapes[name]}. Bars are the starting robots.")
        for name, game in games.items()
    ]
    notes = [
        "The paper: Zijian An and Lifeng Zhou, “Double Oracle Algorithm for Game-Theoretic Robot "
        "Allocation on Graphs”, IEEE Transactions on Robotics 41 (2025), arXiv 2312.11791.",
        "Its edge lists have no edge from a node to itself. Here robots may stay where they are.",
    ]
    return Report([panels], notes=notes)


def _one_type_works(seed: int, _: int) -> dict[str, Work]:
    game = preset("one-g2")
    return {
        method: solving(game, method=method, seed=seed, time_limit=_TIME_TO_CLOSE)
        for method in ("paper", "auto")
    }


def _one_type(items: Items) -> Report:
    result: Result | None = items.get("paper")
    if result is None:
        return Report([])
    return Report(
        [[Panel(partial(convergence_figure, result.history), _CLOSING)]],
        [
            ("Iterations", str(reported.ONE_TYPE_ITERATIONS), str(len(result.history))),
            ("Time, its method", _seconds(reported.ONE_TYPE_SECONDS), duration(result)),
            ("Time, our method", "–", duration(items["auto"]) if "auto" in items else _PENDING),
            ("Value", "not printed", text.value(result)),
        ],
        lambda: [findings.closing(result)],
        [
            "The paper prints no start for this game, so this is the first robot type's start in "
            "its cyclic games. Its first strategies are random, so the iterations vary by seed."
        ],
    )


def _random_start_works(seed: int, trials: int) -> dict[str, Work]:
    return {
        f"start {number}": _baselines(game, seed + number, trials, gap=1e-3)
        for number, game in enumerate(random_starts(reported.RANDOM_STARTS, seed), 1)
    }


def _random_starts(items: Items) -> Report:
    records: list[Baselines] = list(items.values())
    values = [record.equilibrium.value for record in records]
    draws = min(len(record.utilities(6, 1)) for record in records)
    return Report(
        [[Panel(partial(baselines_figure, records), _BOXES)]],
        [
            ("Random starts", str(reported.RANDOM_STARTS), str(len(records))),
            ("Draws per start", f"{reported.DRAWS_PER_START:,}", f"{draws:,}"),
            ("Value", "not 0", f"{text.number(min(values), 2)} to {text.number(max(values), 2)}"),
        ],
        lambda: [findings.deviations(records)],
        [
            "Each start has a value of its own, so each trial is drawn relative to it. "
            "For more draws, raise Trials under Settings.",
            *describe_trials(tuple(trial for record in records for trial in record.trials)),
        ],
    )


def _mixes(items: Items) -> Report:
    result: Result = items["G2"]
    scenario = result.scenario
    figures = [
        [
            Panel(
                partial(reachable_figure, scenario, player, row, result.mix(player)),
                f"{name}, {type_names(scenario)[row]}: every dot lies in the shaded reachable set.",
            )
            for row in range(scenario.type_count)
        ]
        for player, name in theme.PLAYER_NAMES.items()
    ]

    def inside() -> list[Finding]:
        count = len(result.player1) + len(result.player2)
        if any(
            first_unreachable(scenario, player, row, result.mix(player).allocations[:, row])
            is not None
            for player in (1, 2)
            for row in range(scenario.type_count)
        ):
            return [Finding("differs", "A strategy lies outside its reachable set.")]
        return [Finding("agrees", f"All {count} strategies lie in their reachable sets.")]

    sizes = f"{len(result.player1)} and {len(result.player2)}"
    return Report(
        figures,
        [("Strategies", "not printed", sizes)],
        inside,
        [
            "The star is the start. The larger and yellower a dot, the likelier that strategy. "
            "The paper does not name this figure's graph; G2 is our choice."
        ],
        height=380,
    )


def _g2_work(seed: int, proof: bool = True) -> Work:
    return solving(preset("cyclic-g2"), seed=seed, proof=proof, time_limit=_TIME_LIMIT)


def _g2_works(seed: int, _: int) -> dict[str, Work]:
    return {_PRINTED: _g2_work(seed)} | {
        name: solving(game, seed=seed, gap=0.05, time_limit=_TIME_LIMIT)
        for name, game in other_readings(preset("cyclic-g2")).items()
    }


def _g2(items: Items) -> Report:
    result: Result | None = items.get(_PRINTED)
    if result is None:
        return Report([])
    others = {name: other for name, other in items.items() if name != _PRINTED}
    number = text.number(reported.G2_VALUE)
    evidence = Panel(
        partial(bands_figure, items, reported.G2_VALUE, f"The paper’s {number}"),
        "The true value of each reading lies in its green band. Compare the dashed line.",
    )
    return Report(
        [[Panel(partial(convergence_figure, result.history), _CLOSING)], [evidence]],
        [
            ("Value", number, text.number(result.value, 2)),
            ("Proved band", "not printed", text.interval(*result.proved)),
            ("Iterations", str(reported.G2_ITERATIONS), str(len(result.history))),
            ("Time", _seconds(reported.G2_SECONDS), duration(result)),
        ],
        lambda: [
            findings.reported_value(result, reported.G2_VALUE),
            findings.readings(others, reported.G2_VALUE),
        ],
        [
            "The paper's own text on Figure 11 calls this game's value nearly zero. "
            "Our iterations each add many strategies, and the paper's add one per player."
        ],
    )


def _threshold_works(seed: int, _: int) -> dict[Any, Work]:
    game = preset("cyclic-g1")
    options = {"seed": seed, "gap": 0.1, "time_limit": _TIME_LIMIT}
    works: dict[Any, Work] = {
        C: solving(game.replace(C=C), proof=False, **options) for C in reported.G1_SECONDS_BY_C
    }
    return works | {_PROOF: solving(game.replace(C=reported.G1_NON_ZERO_AT), **options)}


def _thresholds(items: Items) -> Report:
    results: dict[float, Result] = {C: result for C, result in items.items() if C != _PROOF}
    if not results:
        return Report([])
    histories = {f"C = {text.exact(C)}": result.history for C, result in results.items()}
    comparisons = [
        (f"Time, C = {text.exact(C)}", _seconds(reported.G1_SECONDS_BY_C[C]), duration(result))
        for C, result in results.items()
    ]
    proof: Result | None = items.get(_PROOF)
    if proof is not None:
        what = f"Value, C = {text.exact(reported.G1_NON_ZERO_AT)}"
        comparisons.insert(0, (what, "not 0", text.number(proof.value, 2)))
    gap = text.exact(next(iter(results.values())).gap)
    return Report(
        [[Panel(partial(curves_figure, histories), "For every C, both curves close on 0.")]],
        comparisons,
        lambda: ([findings.symmetry(proof)] if proof else []) + [findings.slowing(results)],
        [f"Our runs stop when search finds a gap of {gap}, so a value may be that far from 0."],
    )


def _baselines(game: Scenario, seed: int, trials: int, gap: float | None = None) -> Work:
    return Work(baseline_steps, game, {"seed": seed, "trials": trials, "gap": gap})


def _cyclic_baselines(claims: Mapping[str, str], items: Items) -> Report:
    records: dict[str, Baselines] = dict(items)
    comparisons = []
    for name, record in records.items():
        result = record.equilibrium
        ours = f"{text.number(result.value, 2)}, proved {text.interval(*result.proved)}"
        comparisons.append((f"Value on {name}", claims[name], ours))
    if "G3" in records:
        ours = duration(records["G3"].equilibrium, until_estimated=True)
        comparisons.append(("Time on G3", _seconds(reported.G3_SECONDS), ours))
    return Report(
        [
            [Panel(partial(baselines_figure, [record]), f"{name}. {_BOXES}")]
            for name, record in records.items()
        ],
        comparisons,
        lambda: [findings.deviations(list(records.values()))],
        [
            f"{name}: gap {text.exact(record.equilibrium.gap)}, {record.equilibrium.status}. "
            + " ".join(record.notes)
            for name, record in records.items()
        ],
    )


def _seconds(seconds: float) -> str:
    return f"{seconds:,} s"


REPRODUCTIONS = (
    Reproduction(
        5,
        "Graphs",
        "The three graphs of An and Zhou's evaluation. Click a figure above to compute it here. "
        "Figures 9 and 10 test the two results that we dispute.",
        lambda *_: {},
        _graphs,
    ),
    Reproduction(
        6,
        "One type",
        "The double oracle closes the gap on G2, with one robot type.",
        _one_type_works,
        _one_type,
    ),
    Reproduction(
        7,
        "Baselines",
        "Leaving the equilibrium does not pay: one robot type on G2, from random starts.",
        _random_start_works,
        _random_starts,
        trials=10,
    ),
    Reproduction(
        8,
        "Mixes",
        "Reachable sets and equilibrium mixes of cyclic robots on G2.",
        lambda seed, _: {"G2": _g2_work(seed, proof=False)},
        _mixes,
        csv=lambda items: strategies_csv(items["G2"]),
    ),
    Reproduction(
        9,
        "Cyclic G2",
        "The double oracle closes the gap on G2, with cyclic robots.",
        _g2_works,
        _g2,
    ),
    Reproduction(
        10,
        "Effect of C",
        "Convergence for four values of C: cyclic robots on G1.",
        _threshold_works,
        _thresholds,
    ),
    Reproduction(
        11,
        "Cyclic baselines",
        "Leaving the equilibrium does not pay: cyclic robots on G1, G2 and G3.",
        lambda seed, trials: {
            name: _baselines(preset(game), seed, trials, None if name == "G2" else 0.05)
            for name, game in _GRAPHS.items()
        },
        partial(_cyclic_baselines, {"G1": "0", "G2": "near 0, not 0", "G3": "near 0, not 0"}),
        trials=reported.TRIALS,
    ),
    Reproduction(
        12,
        "Ratios of 500",
        "Leaving the equilibrium does not pay: cyclic robots on G2, with every I-ratio at 500.",
        lambda seed, trials: {"G2": _baselines(preset("cyclic-g2-i500"), seed, trials, 0.1)},
        partial(_cyclic_baselines, {"G2": "not 0"}),
        trials=reported.TRIALS,
    ),
)
