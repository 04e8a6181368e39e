"""An and Zhou's experiments, and tournaments, for any scenario.

Each ``run_`` function takes ``progress``, which is called with the record so far as it grows,
and ``cancel``, a `threading.Event` that makes it return that record early.
"""

from blotto_core.experiments.baselines import Baselines, run_baselines
from blotto_core.experiments.fictitious_play import Race, run_fictitious_play
from blotto_core.experiments.sweeps import Sweep, run_sweep
from blotto_core.experiments.tournament import Tournament, play_tournament

__all__ = [
    "Baselines",
    "Race",
    "Sweep",
    "Tournament",
    "play_tournament",
    "run_baselines",
    "run_fictitious_play",
    "run_sweep",
]
