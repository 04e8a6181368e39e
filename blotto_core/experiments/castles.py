"""A real tournament to play against: round 1 of FiveThirtyEight's "Riddler Nation"."""

from functools import cache
from pathlib import Path

import numpy as np

from blotto_core.experiments.tournament import Tournament, standings
from blotto_core.game.presets import preset

NAME = "riddler-castles"
PATH = Path(__file__).parent / "data" / f"{NAME}.csv"
CREDIT = (
    "Readers' entries to round 1 of FiveThirtyEight's \"Riddler Nation\", from "
    "github.com/fivethirtyeight/data (riddler-castles), under CC BY 4.0. The free text, and "
    "entries that aren't 100 whole soldiers, were removed."
)


@cache
def riddler_castles() -> Tournament:
    plans = np.loadtxt(PATH, delimiter=",", skiprows=1)[:, None, None]
    names = [f"Entry {number + 1}" for number in range(len(plans))]
    return standings(preset("castles-100"), plans, names)
