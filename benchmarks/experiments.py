"""Time the experiments: thirty trials of the baselines, and a sweep on one and on two cores."""

import argparse
import time

from blotto_core import PRESETS, preset
from blotto_core.engine.warmup import warm_up
from blotto_core.experiments import Baselines, run_baselines, run_sweep
from blotto_core.experiments.summaries import count_losses

TARGET_SECONDS = 30


def time_baselines(game: str, trials: int) -> None:
    solved = started = time.perf_counter()

    def note_solved(record: Baselines) -> None:
        nonlocal solved
        if not record.done:
            solved = time.perf_counter()

    record = run_baselines(preset(game), trials=trials, progress=note_solved)
    ended = time.perf_counter()
    worse, impossible = count_losses(record)
    print(
        f"Baselines on {game}, {trials} trials: {ended - started:.1f} s, of which "
        f"{solved - started:.1f} s for the equilibrium ({record.equilibrium.status}). "
        f"The target for 30 trials on cyclic-g2 is {TARGET_SECONDS} s.\n"
        f"  The deviator lost in {worse} of {record.done}, and beat the proof in {impossible}."
    )


def time_sweep(game: str, workers: int) -> None:
    started = time.perf_counter()
    sweep = run_sweep(preset(game), proof=False, workers=workers)
    seconds = time.perf_counter() - started
    print(f"Sweep over {sweep.total} values of C on {game}, {workers} at a time: {seconds:.1f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--game", choices=PRESETS, default="cyclic-g2")
    parser.add_argument("--trials", type=int, default=30)
    parser.add_argument("--no-sweep", action="store_true", help="time the baselines only")
    args = parser.parse_args()
    warm_up(preset(args.game).kind)  # Compilation is not counted.
    time_baselines(args.game, args.trials)
    for workers in () if args.no_sweep else (1, 2):
        time_sweep(args.game, workers)


if __name__ == "__main__":
    main()
