"""A best response to any mix, outside the loop."""

from contextlib import suppress

import numpy as np

from blotto_core.engine.options import check_count, check_scenario
from blotto_core.engine.proofs.protocol import Prover
from blotto_core.engine.records import Response
from blotto_core.engine.responses.milp.loading import cbc_problem
from blotto_core.engine.runtime.blas import single_threaded_blas
from blotto_core.engine.runtime.clock import Clock, Interrupted
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import frozen
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError, check_positive

_QUICK_SLICES = 20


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

    With one robot type, linear types or few whole robots, an exact method answers. Otherwise a
    deep search does. A proof then goes on where one is still needed: until the time limit if
    ``exact`` is True, not at all if False, and by default while it is quick. `Response.exact`
    says whether the proved limit meets the response.

    >>> from blotto_core import preset
    >>> game = preset("one-6-against-5")
    >>> response = best_response(game, 1, Mix([1], [[[2, 2, 1]]]))
    >>> round(response.utility, 6), response.exact
    (1.0, True)
    """
    # Imported here so that describing a game does not load numba and CBC.
    from blotto_core.engine.responses.responder import responder_for

    check_scenario(scenario)
    side = Side(scenario, player)
    if not isinstance(opponent, Mix) or opponent.allocations.shape[1:] != scenario.player1.shape:
        types, nodes = scenario.player1.shape
        raise ScenarioError(f"opponent: expected a Mix of {types} × {nodes} allocations.")
    target = Mix(opponent.probabilities, side.merge(opponent.allocations))
    clock = Clock(check_positive("time_limit", time_limit))
    responder = responder_for(side, np.random.default_rng(check_count("seed", seed, 0)), clock)
    with single_threaded_blas(), clock.running():
        scale = 0.03 * side.total_weight
        known = Guarantee.assess(target, side, responder.quick(target, None, scale))
        with suppress(Interrupted):
            if not known.exact:
                known = known.learn(responder.deep(target, scale / 2))
        if exact is not False:
            known = _proved(known, clock, patient=bool(exact))
    sign = 1 if player == 1 else -1
    return Response(
        allocation=frozen(side.unmerge(known.response[None])[0]),
        utility=sign * known.found + 0.0,
        proved=sign * known.ceiling + 0.0,
        exact=known.exact,
    )


def _proved(known: Guarantee, clock: Clock, patient: bool) -> Guarantee:
    from blotto_core.engine.proofs.by_cbc import CbcProver, cbc_is_quick
    from blotto_core.engine.proofs.choice import choose_prover

    side, mix = known.responder, known.mix

    def run(prover: Prover, slices: float) -> Guarantee:
        latest = known
        while slices > 0 and not (latest.exact or prover.exhausted or clock.expired):
            latest = latest.learn(
                prover.advance(latest.found, latest.found + 5e-8 * side.total_weight)
            )
            slices -= 1
        return latest

    if len(side.networks) == 1 and not known.exact:
        known = run(choose_prover(side, mix, clock), np.inf if patient else _QUICK_SLICES)
    if known.exact or side.swamped:
        return known
    if (patient and cbc_problem() is None) or cbc_is_quick(side, mix):
        return run(CbcProver(side, mix, clock, unlimited=patient), 1)
    return known
