"""What a mix of a few plans gives up, and how long `simplify` takes. Exits with 1 on a miss.

The loss is player 1's, against the best reply found, from the value that the solver reached.
"""

import argparse
import sys
import time

from games import case

from blotto_core import simplify, solve

PLANS = (1, 2, 3, 6, 12, 24, 60)
MOST_SECONDS = 2
MOST_LOSS = {
    "cyclic-g2": {3: 0.23, 6: 0.20, 12: 0.14, 24: 0.048, 60: 0.011},
    "cyclic-g3": {3: 1.24, 6: 0.58, 12: 0.27, 24: 0.15, 60: 0.045},
    "cyclic-g1": {3: 1.14, 6: 0.56, 12: 0.41, 24: 0.20, 60: 0.093},
}
OTHERS = ("one-g1-c0.0625", "linear-g2", "classic/castles-100", "rules/whole-cyclic-open")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[*MOST_LOSS, *OTHERS])
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    print(f"| Loss (target) by plans | {' | '.join(map(str, PLANS))} | Slowest, s |")
    print("|---" * (len(PLANS) + 2) + "|")
    misses = 0
    for name in args.cases:
        result = solve(case(name), proof=False)
        simplify(result, 1, 1)  # Loads the kernels.
        cells, slowest = [], 0.0
        for plans in PLANS:
            started = time.perf_counter()
            loss = result.value - simplify(result, 1, plans, seed=args.seed).found
            slowest = max(slowest, time.perf_counter() - started)
            target = MOST_LOSS.get(name, {}).get(plans)
            cells.append(f"{loss:.3f}" + (f" ({target})" if target else ""))
            misses += target is not None and loss > target
        misses += slowest > MOST_SECONDS
        print(f"| `{name}` | {' | '.join(cells)} | {slowest:.1f} |", flush=True)
    print(f"\nTargets missed: {misses}.")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
