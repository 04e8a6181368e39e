"""Does the status "estimated" stand up to an independent, far deeper search? Exits with 1 if not.

Cyclic results meet `independent_search`, and one-type results CBC's responses. The proofs get
a few seconds too, and no response may break their band.
"""

import argparse
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from games import awkward_game, case, sparse_game
from independent_search import deepest_response

from blotto_core import Mix, Result, Scenario, Solver, expected_utility
from blotto_core.engine.responses.milp.cbc import respond_by_cbc
from blotto_core.engine.responses.milp.compact import compact_form
from blotto_core.engine.sides.side import Side

MOST_RATIO = 1.5
SECONDS = 20
PROOF_SECONDS = 2
CASES = {
    "cyclic-g2": 0.02,
    "cyclic-g1": 0.05,
    "cyclic-g1-c0.75": 0.05,
    "cyclic-g1-c0.0625": 0.1,
    "cyclic-g2-i500": 0.1,
    "cyclic-g3": 0.05,
}


def games(args: argparse.Namespace) -> Iterator[tuple[str, Scenario, float]]:
    if "cases" in args.only:
        yield from ((f"`{name}`", case(name), gap) for name, gap in CASES.items())
    if "sparse" in args.only:
        for kind, size in (("homogeneous", 10), ("homogeneous", 30), ("cyclic", 10)):
            game = sparse_game(kind, size, args.seed)
            yield game.name, game, 0.01 * size
    if "random" in args.only:
        for seed in range(args.first_game, args.first_game + args.games):
            game = awkward_game(seed)
            yield game.name, game, 0.02 * float(game.node_weights.sum())


def first_estimate(game: Scenario, gap: float, seed: int) -> Result:
    """The result that ``proof=False`` gives, with the band proved for its mixes soon after."""
    first = None
    for snapshot in Solver(game, gap=gap, seed=seed, time_limit=SECONDS):
        result = snapshot.result
        if first is None:
            first = None if result.status == "stopped" else result
            continue
        pairs = [(result.mix(player), first.mix(player)) for player in (1, 2)]
        if not all(np.array_equal(new.probabilities, old.probabilities) for new, old in pairs):
            break
        first = replace(first, proved=result.proved)
        if game.kind != "cyclic" or result.seconds > first.seconds + PROOF_SECONDS:
            break
    return first or result


def best_reply(result: Result, player: int) -> float:
    """Player 1's utility when ``player`` gives the best reply that can be found."""
    game, opponent = result.scenario, result.mix(3 - player)
    if game.kind != "cyclic":
        found = respond_by_cbc(compact_form, Side(game, player), opponent, 5).payoffs
        sign = 1 if player == 1 else -1
        return sign * float(found.max(initial=sign * result.value))
    reply = Mix([1], [deepest_response(game, player, result.mix(player), opponent, result.gap)])
    return expected_utility(game, *((reply, opponent) if player == 1 else (opponent, reply)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = ["cases", "sparse", "random"]
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--games", type=int, default=24, help="how many random games")
    parser.add_argument("--first-game", type=int, default=0)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    print(
        "| Game | Status | Seconds | Reported gap | Deeper gap | Ratio | Proved |\n"
        + "|---" * 7
        + "|"
    )
    worst, refuted = 0.0, 0
    for name, game, gap in games(args):
        result = first_estimate(game, gap, args.seed)
        with ThreadPoolExecutor(2) as threads:
            high, low = threads.map(best_reply, [result] * 2, (1, 2))
        reported = result.found[1] - result.found[0]
        deeper = max(high, result.found[1]) - min(low, result.found[0])
        ratio = max(deeper, 1e-9) / max(reported, 1e-9)
        worst = max(worst, ratio if result.status != "stopped" else 0)
        refuted += low < result.proved[0] - 1e-9 or high > result.proved[1] + 1e-9
        print(
            f"| {name} | {result.status} | {result.seconds:.1f} | {reported:.4f} | {deeper:.4f} "
            f"| {ratio:.2f} | {np.ptp(result.proved):.3f} |",
            flush=True,
        )
    print(f"\nWorst ratio {worst:.2f} (target {MOST_RATIO}). Proved bands broken: {refuted}.")
    return int(worst > MOST_RATIO or refuted > 0)


if __name__ == "__main__":
    sys.exit(main())
