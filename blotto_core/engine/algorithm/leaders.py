"""Each player's best mix so far. The latest one is often worse: the bounds do not close evenly."""

from blotto_core.engine.oracles.protocol import Oracle
from blotto_core.engine.runtime.pairs import Pair, for_both
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.side import Findings
from blotto_core.game.arrays import Floats


def tested(pair: Pair[Guarantee], responses: Pair[Floats], oracle: Oracle) -> Pair[Guarantee]:
    """The guarantees, once each mix has met the other player's ``responses``."""

    def test(i: int) -> Guarantee:
        matrix = oracle.payoff_matrix(responses[1 - i], pair[i].mix.allocations)
        return pair[i].learn(Findings(responses[1 - i], matrix @ pair[i].mix.probabilities))

    return for_both(test)


def challenged(
    leaders: Pair[Guarantee] | None,
    latest: Pair[Guarantee],
    responses: Pair[Floats],
    oracle: Oracle,
) -> Pair[Guarantee]:
    """For each player the leader or the latest mix, whichever stands up better to all responses."""
    if leaders is None:
        return latest
    held = tested(leaders, responses, oracle)
    if all(each.examined for each in latest) and not all(each.examined for each in held):
        return latest  # Quick search has flattered the others.
    return for_both(lambda i: latest[i] if latest[i].found <= held[i].found else held[i])
