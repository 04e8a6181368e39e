"""A few plans in place of a wide mix."""

import numpy as np

from blotto_core.engine.options import check_count
from blotto_core.engine.records import Result, SimpleMix
from blotto_core.engine.runtime.blas import single_threaded_blas
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.runtime.pairs import for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.side import Side
from blotto_core.game.arrays import frozen
from blotto_core.game.mix import Mix
from blotto_core.game.validation import ScenarioError

_PROOF_SLICES = 2
_PROOF_SLACK = 1e-3  # Of the total weight, where no exact method applies.


def simplify(result: Result, player: int, plans: int, *, seed: int = 0) -> SimpleMix:
    """A mix of at most ``plans`` strategies for player 1 or 2 that guarantees as much as possible.

    It comes from local search, so a better one may exist, and it repeats from its ``seed``. Its
    plans need not be among the result's. A mix that is already so narrow is returned as it is.

    >>> from blotto_core import preset, solve
    >>> simple = simplify(solve(preset("one-6-against-5")), player=1, plans=1)
    >>> simple.mix.allocations.round(9).tolist(), abs(simple.proved) < 1e-9
    ([[[2.0, 2.0, 2.0]]], True)
    """
    # Imported here so that describing a game does not load numba.
    from blotto_core.engine.oracles.few_plans import FewPlans

    if not isinstance(result, Result):
        raise ScenarioError(f"result: expected a Result, got a {type(result).__name__}.")
    own = Side(result.scenario, player)
    sides = own, Side(result.scenario, 3 - player)
    plans = check_count("plans", plans, 1)
    rng, clock = np.random.default_rng(check_count("seed", seed, 0)), Clock(np.inf)
    given = result.mix(player), result.mix(3 - player)
    mixes = for_both(lambda i: Mix(given[i].probabilities, sides[i].merge(given[i].allocations)))
    with single_threaded_blas():
        search = FewPlans(sides, mixes, rng, clock)
        narrow = len(given[0]) <= plans
        known = _proved(search.examined(mixes[0]) if narrow else search.best(plans), clock)
    sign, order = -1 if player == 1 else 1, np.argsort(-known.mix.probabilities, kind="stable")
    simple = Mix(known.mix.probabilities[order], own.unmerge(known.mix.allocations[order]))
    ceiling = min(known.ceiling, sign * result.proved[player - 1]) if narrow else known.ceiling
    return SimpleMix(
        mix=given[0] if narrow else simple,
        reply=frozen(sides[1].unmerge(known.response[None])[0]),
        found=sign * known.found + 0.0,
        proved=sign * max(ceiling, known.found) + 0.0,
    )


def _proved(known: Guarantee, clock: Clock) -> Guarantee:
    from blotto_core.engine.proofs.choice import choose_prover

    side = known.responder
    if known.exact or side.swamped:
        return known
    slack = _PROOF_SLACK * side.total_weight if len(side.networks) > 1 else 0.0
    prover = choose_prover(side, known.mix, clock)
    for _ in range(_PROOF_SLICES):
        if known.exact or prover.exhausted or known.ceiling <= known.found + slack:
            break
        known = known.learn(prover.advance(known.found, known.found + slack))
    return known
