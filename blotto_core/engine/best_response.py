"""A best response to any mix, outside the loop."""

from contextlib import suppress

import numpy as np

from blotto_core.engine.options import check_count, check_scenario
from blotto_core.engine.records import Response
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.side import Findings, Side
from blotto_core.engine.warmup import prepare, single_threaded_blas
from blotto_core.game.arrays import frozen
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, check_positive


def best_response(
    scenario: Scenario,
    player: int,
    opponent: Mix,
    *,
    seed: int = 0,
    exact: bool | None = None,
    time_limit: float = 10.0,
) -> Response:
    """The best allocation that can be found for player 1 or 2 against the other's mix.

    A deep search comes first. CBC then confirms or improves it: always if ``exact`` is True,
    never if False, and by default where it is quick. `Response.exact` says if CBC finished.

    >>> from blotto_core import preset
    >>> game = preset("one-6-against-5")
    >>> response = best_response(game, 1, Mix([1], [[[2, 2, 1]]]))
    >>> round(response.utility, 6), response.exact
    (1.0, True)
    """
    # Imported here so that describing a game does not load numba and CBC.
    from blotto_core.engine.proofs.by_cbc import QUICK_NODES, cbc_is_quick
    from blotto_core.engine.responses.milp.cbc import UNLIMITED_NODES, respond_by_cbc
    from blotto_core.engine.responses.milp.compact import compact_form
    from blotto_core.engine.responses.search.searcher import Searcher

    check_scenario(scenario)
    side = Side(scenario, player)
    if not isinstance(opponent, Mix) or opponent.allocations.shape[1:] != scenario.player1.shape:
        types, nodes = scenario.player1.shape
        raise ScenarioError(f"opponent: expected a Mix of {types} × {nodes} allocations.")
    target = Mix(opponent.probabilities, side.merge(opponent.allocations))
    clock = Clock(check_positive("time_limit", time_limit))
    searcher = Searcher(side, np.random.default_rng(check_count("seed", seed, 0)), clock)
    prepare(scenario.kind, "auto", proof=False)
    with clock.running(), single_threaded_blas():
        scale = 0.03 * side.total_weight
        known = Guarantee.assess(target, side, searcher.quick(target, None, scale))
        with suppress(Interrupted):
            known = known.learn(searcher.deep(target, scale / 2))
        if exact or (exact is None and cbc_is_quick(side, target)):
            nodes = UNLIMITED_NODES if exact else QUICK_NODES
            findings = respond_by_cbc(
                compact_form, side, target, clock.seconds_left, max_nodes=nodes
            )
            known = known.learn(findings)
    sign = 1 if player == 1 else -1
    return Response(
        allocation=frozen(side.unmerge(known.response[None])[0]),
        utility=sign * known.found + 0.0,
        proved=sign * known.ceiling + 0.0,
        exact=Findings(known.response[None], np.array([known.found]), known.ceiling).closed(side),
    )
