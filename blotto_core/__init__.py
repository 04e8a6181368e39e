"""Colonel Blotto games on directed graphs, solved by the double-oracle algorithm.

The names in ``__all__``, here and in ``blotto_core.experiments``, are the public API.
Every other module is private.
"""

from blotto_core.engine.best_response import best_response
from blotto_core.engine.records import Result
from blotto_core.engine.simple_mixes import simplify
from blotto_core.engine.solver import Solver, solve
from blotto_core.files.documents import load_result, load_scenario, save
from blotto_core.files.nfg import to_nfg
from blotto_core.game.elimination import eliminate
from blotto_core.game.mix import Mix
from blotto_core.game.payoff import expected_utility, pi_oi, utility
from blotto_core.game.presets import PRESETS, preset
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError

__all__ = [
    "PRESETS",
    "Mix",
    "Result",
    "Scenario",
    "ScenarioError",
    "Solver",
    "best_response",
    "eliminate",
    "expected_utility",
    "load_result",
    "load_scenario",
    "pi_oi",
    "preset",
    "save",
    "simplify",
    "solve",
    "to_nfg",
    "utility",
]
