"""Each node's own distribution, its marginal, in a General Lotto game.

A payoff depends only on the marginals. If those that solve this easier game can be joined into
allocations that always add up, they solve the real one too.
"""

import numpy as np
from scipy import sparse

from blotto_core.engine.oracles.classic.lotto import Lotto
from blotto_core.engine.runtime.clock import Clock
from blotto_core.game.arrays import Floats
from blotto_core.game.linear_program import LinearProgram

_DUST = 1e-9


def lotto_marginals(lotto: Lotto, interior: bool, clock: Clock) -> list[Floats] | None:
    """For each node, the chances of 0 to ``caps[node]`` steps; None if HiGHS finds none.

    The variables are the cumulative chances F[n, j], a guarantee u[n] per node, and the price λ
    of an opposing robot. Maximise Σ u − λ·opposing, where u[n] − λ·b is at most what node n earns
    against any b. An ``interior`` solution uses every amount that some solution does, so it is
    easier to join.
    """
    clock.check()
    caps, opposing, width = lotto.caps, lotto.opposing, lotto.width
    reach = int(np.ceil(width))
    offsets = np.arange(-reach, reach)
    rises = np.diff(np.clip(np.arange(-reach, reach + 1) / width, -1, 1))
    earnings, orders, bids, certain = [], [], [], []
    for weight, cap in zip(lotto.weights, caps, strict=True):
        bid = np.arange(min(opposing, cap + reach) + 1)
        columns = bid[:, None] + offsets
        rows, which = np.nonzero((columns >= 0) & (columns < cap))
        entries = weight * rises[which], (rows, columns[rows, which])
        earnings.append(sparse.coo_array(entries, shape=(len(bid), cap)))
        certain.append(weight * np.clip((cap - bid) / width, -1, 1))
        orders.append(sparse.eye_array(cap - 1, cap) - sparse.eye_array(cap - 1, cap, k=1))
        bids.append(bid)
    guarantees = sparse.block_diag([np.ones((len(bid), 1)) for bid in bids])
    matrix = sparse.block_array(
        [
            [sparse.block_diag(earnings), guarantees, -np.concatenate(bids)[:, None]],
            [sparse.block_diag(orders), None, None],
            [np.ones((1, caps.sum())), None, None],
        ],
        format="coo",
    )
    upper = np.concatenate([*certain, np.zeros(caps.sum() - len(caps)), [caps.sum() - lotto.own]])
    gains = np.concatenate([np.zeros(caps.sum()), np.ones(len(caps)), [-opposing]])
    least = np.concatenate([np.zeros(caps.sum()), np.full(len(caps), -np.inf), [0]])
    most = np.concatenate([np.ones(caps.sum()), np.full(len(caps) + 1, np.inf)])
    lower = np.append(np.full(len(upper) - 1, -np.inf), upper[-1])
    inside = {"run_crossover": "off", "presolve": "off"} if interior else {}
    program = LinearProgram(
        -gains, least, most, solver="ipm", ipm_optimality_tolerance=1e-12, **inside
    )
    program.give_up_when(lambda: clock.expired)
    program.constrain_sparse(len(upper), matrix.row, matrix.col, matrix.data, lower, upper)
    program.solve()
    clock.check()
    if not program.has_solution:
        return None
    cumulative = np.split(program.solution[: caps.sum()], np.cumsum(caps)[:-1])
    marginals = [np.diff(each, prepend=0, append=1) for each in cumulative]
    return [np.where(each > _DUST, each, 0) / each[each > _DUST].sum() for each in marginals]
