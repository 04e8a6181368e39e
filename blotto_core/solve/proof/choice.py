"""Which proof suits a game."""

from blotto_core.game.mix import Mix
from blotto_core.solve.clock import Clock
from blotto_core.solve.oracle import Prover
from blotto_core.solve.proof.by_cbc import CbcProver
from blotto_core.solve.side import Side


class _No:
    exhausted = True


def choose_prover(side: Side, opponent: Mix, clock: Clock) -> Prover:
    return _No() if side.cyclic and len(opponent) > 6 else CbcProver(side, opponent, clock)
