"""Is a warm start ever much slower than none? Exits with 1 if so.

Each game is changed six times in a row, as a student would, and each solve starts from the last.
"""

import argparse
import sys
from collections.abc import Iterator

import numpy as np
from games import cases, lopsided_game, off_lattice_game, sparse_game, whole_game

from blotto_core import Result, Scenario, Solver, preset
from blotto_core.engine.options import CLOSE_ENOUGH

MOST_RATIO, SPARE_SECONDS = 2, 1
SECONDS = 10


def games(seed: int) -> Iterator[Scenario]:
    rng = np.random.default_rng(seed)
    for kind in ("homogeneous", "linear", "cyclic"):
        homemade = cases(f"homemade/{kind}-*")
        yield from (homemade[index] for index in rng.choice(len(homemade), 2, replace=False))
    yield from (preset(name) for name in ("one-g2", "castles-100", "cyclic-g3"))
    yield from (make(seed) for make in (off_lattice_game, lopsided_game))
    yield sparse_game("homogeneous", 14, seed)
    yield whole_game(4, 3, seed)


def changes(game: Scenario, rng: np.random.Generator) -> Iterator[tuple[str, Scenario]]:
    for factor in (0.25, 2, 1):
        yield f"C × {factor}", game.replace(C=game.C * factor)
    yield "Twice the army", game.replace(player1=2 * game.player1)
    yield "Sides swapped", game.replace(player1=game.player2, player2=game.player1)
    lost = rng.integers(len(game.edges))
    yield "An edge less", game.replace(edges=game.edges[:lost] + game.edges[lost + 1 :])


def answer(game: Scenario, start: Result | None) -> tuple[float, Result]:
    """The seconds until the page has its answer, and the result that a second more gives."""
    enough, seconds = CLOSE_ENOUGH * game.node_weights.sum(), np.inf
    for snapshot in Solver(game, time_limit=SECONDS, warm_start=start, threads=1):
        result = snapshot.result
        if result.status != "stopped" or np.ptp(result.proved) <= enough:
            seconds = min(seconds, result.seconds)
        if result.seconds > seconds + 1:
            break
    return min(seconds, result.seconds), result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    seed = parser.parse_args().seed
    times, slow = [], 0
    for game in games(seed):
        _, last = answer(game, None)
        for change, changed in changes(game, np.random.default_rng(seed)):
            (cold, _), (warm, last) = answer(changed, None), answer(changed, last)
            times.append((cold, warm))
            is_slow = warm > MOST_RATIO * cold + SPARE_SECONDS
            slow += is_slow
            line = f"{game.name[:44]:44} {change:15} {cold:5.2f} s cold {warm:5.2f} s warm"
            print(line + "  SLOW" * is_slow, flush=True)
    cold, warm = np.sum(times, axis=0)
    print(f"\n{len(times)} changes: {cold:.0f} s cold, {warm:.0f} s warm, {slow} much slower.")
    return int(slow > 0)


if __name__ == "__main__":
    sys.exit(main())
