"""Allocations with a fixed total, and probabilities that give them the marginals asked for."""

import numpy as np
from scipy import linalg, sparse

from blotto_core.engine.runtime.clock import Clock
from blotto_core.game.arrays import Floats, Ints

_SCALING_SWEEPS = 12
_DRAWS_PER_ENTRY = (4, 30)
_MOST_DRAWS = 15_000
_NEWTON_STEPS = 14
_EXACT = 1e-11


def join(
    marginals: list[Floats], total: int, rng: np.random.Generator, clock: Clock
) -> tuple[Floats, Ints, bool] | None:
    """Probabilities, allocations (strategies × nodes), and whether the marginals are met.

    None if no amounts that the marginals allow add up to ``total``.
    """
    factors = _fit_factors(marginals, total)
    if factors is None:
        return None
    entries = np.flatnonzero(np.concatenate(marginals))
    wanted, starts = np.concatenate(marginals)[entries], np.cumsum([0, *map(len, marginals[:-1])])
    # Enough draws for the rarest amount to turn up a few times, within reason.
    count = 200 + int(np.clip(12 / wanted.min(), *np.multiply(_DRAWS_PER_ENTRY, len(entries))))
    drawn = np.unique(_draw(factors, total, min(count, _MOST_DRAWS), rng), axis=0)
    if not len(drawn):
        return None
    taken = np.searchsorted(entries, drawn + starts).ravel()
    uses = sparse.csr_array(
        (np.ones(drawn.size), taken, np.arange(0, drawn.size + 1, len(marginals))),
        shape=(len(drawn), len(entries)),
    )
    chances, met = _nearest(uses, wanted, rng.random(len(drawn)) / len(drawn), clock)
    reached = chances @ uses
    # Pushing the probabilities apart, and projecting them back, leaves fewer and fewer.
    for _ in range(12):
        drawn, uses, chances = drawn[chances > 0], uses[chances > 0], chances[chances > 0]
        fewer, kept_marginals = _nearest(uses, reached, 4 * chances, clock)
        if not kept_marginals or np.count_nonzero(fewer) > 0.97 * len(chances):
            break
        chances = fewer
    if not chances.any():
        return None
    return chances[chances > 0] / chances.sum(), drawn[chances > 0], met


def _sums(factors: list[Floats], total: int) -> list[Floats]:
    """Entry [n][s] is in proportion to the weight of the first n nodes' holding s robots."""
    sums = [np.eye(1, total + 1)[0]]
    for factor in factors:
        sums.append(_added(sums[-1], factor))
    return sums


def _added(sums: Floats, factor: Floats) -> Floats:
    longer = np.convolve(sums, factor)[: len(sums)]
    return longer / (longer.max() or 1)


def _fit_factors(marginals: list[Floats], total: int) -> list[Floats] | None:
    """Factors θ for which P(x) ∝ Π θ_n(x_n) on Σ x = total nearly has the marginals.

    This is iterative proportional scaling, a node at a time.
    """
    factors = list(marginals)
    for _ in range(_SCALING_SWEEPS):
        before, after = _sums(factors, total), np.eye(1, total + 1)[0]
        for node in reversed(range(len(factors))):
            wanted = marginals[node]
            rest = np.convolve(before[node], after)[total::-1][: len(wanted)]
            factor = np.divide(wanted, rest, out=np.zeros(len(wanted)), where=rest > 1e-200)
            if not factor.any():
                return None
            factors[node] = factor / factor.max()
            after = _added(after, factors[node])
    return factors


def _draw(factors: list[Floats], total: int, count: int, rng: np.random.Generator) -> Ints:
    before, left = _sums(factors, total), np.full(count, total)
    drawn = np.zeros((count, len(factors)), np.int64)
    for node in reversed(range(len(factors))):
        rest = np.arange(total + 1)[:, None] - np.arange(len(factors[node]))
        odds = np.cumsum(factors[node] * before[node][rest] * (rest >= 0), axis=1)[left]
        drawn[:, node] = (odds > rng.random((count, 1)) * odds[:, -1:]).argmax(axis=1)
        left -= drawn[:, node]
    return drawn[left == 0]


def _nearest(
    uses: sparse.csr_array, wanted: Floats, start: Floats, clock: Clock
) -> tuple[Floats, bool]:
    """The p ≥ 0 with p · uses = wanted that is nearest to ``start``, and whether it was reached.

    p = max(0, start + uses · λ), and Newton's method finds λ.
    """
    level, chances = start, np.maximum(start, 0)
    for _ in range(_NEWTON_STEPS):
        lacking = wanted - chances @ uses
        if np.abs(lacking).max() <= _EXACT:
            return chances, True
        clock.check()
        active = uses[level > 0]
        system = (active.T @ active).toarray()
        system[np.diag_indices(len(system))] += 1e-7 + np.abs(lacking).max()
        factor = linalg.cho_factor(system, overwrite_a=True, check_finite=False)
        heading = linalg.cho_solve(factor, lacking, check_finite=False)
        change, length = uses @ heading, 1.0
        # Halve the step while the dual objective would already be falling steeply at its end.
        while length > 1e-4 and (
            (np.maximum(level + length * change, 0) - chances) @ change > 1.9 * lacking @ heading
        ):
            length /= 2
        level = level + length * change
        chances = np.maximum(level, 0)
    return chances, False
