"""What each question of What if costs a worker, and how much it finds out in its budget."""

import argparse
import time
from collections import Counter

from blotto_core import preset, solve
from blotto_core.experiments.what_if import effects, survey_steps

GAMES = ("one-g2", "drones-and-rovers", "castles-100", "cyclic-g2")
CERTAINTIES = ("proved", "none", "estimated", "unknown")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*", default=GAMES, help="names of presets")
    print("| Game | Question | Seconds | Proved | Proved 0 | Estimated | Unknown | Not tried |")
    print("|---" * 8 + "|")
    for name in parser.parse_args().games:
        result = solve(preset(name), proof=False, threads=1)
        for question in ("close", "build", "reinforce"):
            began = time.process_time()
            *_, survey = survey_steps(result, question)
            seconds = f"{time.process_time() - began:.1f}"
            found = {each.change: each for side in (1, 2) for each in effects(result, survey, side)}
            counts = Counter(effect.certainty for effect in found.values())
            row = [name, question, seconds, *(counts[kind] for kind in CERTAINTIES), survey.untried]
            print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main()
