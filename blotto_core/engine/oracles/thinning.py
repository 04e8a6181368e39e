"""Fewer strategies for the same guarantee, since people will read the mix.

The truly smallest support is a hard problem. Wide mixes lose the strategies that the others can
best stand in for; narrow ones then lose every strategy that a linear program can do without.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from blotto_core.engine.matrix.exact import solve_exactly
from blotto_core.engine.oracles.protocol import NEGLIGIBLE
from blotto_core.engine.responses.search.searcher import Searcher
from blotto_core.engine.runtime.clock import Clock
from blotto_core.engine.sides.guarantee import Guarantee
from blotto_core.engine.sides.scoring import Numbers, fast_payoffs, search_precision
from blotto_core.game.arrays import Floats, Ints
from blotto_core.game.mix import Mix

_NARROW = 60
_WORTH_SCIPY = 200  # Strategies. Its inverse is twice as quick, but it is slow to import.
_DEEP_SEARCHES = 4
_RETREAT = 1.45  # After a mix is turned down, the next has this many times its strategies.
_HOPELESS = 2  # Times the gap. Smaller supports do not recover from so much harm.
_KNOWN_HARM = 0.6  # Of the room. The rest is for responses that are not known yet.


def thin(
    guarantee: Guarantee, allowed: float, searcher: Searcher, gap: float, clock: Clock
) -> Guarantee:
    """Some of the mix's strategies, if deep search earns at most ``allowed`` against them."""
    if len(guarantee.mix) > _NARROW // 2:
        guarantee = _thin_wide(guarantee, allowed, searcher, gap, clock)
    if 1 < len(guarantee.mix) <= _NARROW:
        guarantee = _thin_narrow(guarantee, allowed, searcher, gap, clock)
    # Searches against mixes that were turned down may have found a better response to this one.
    return guarantee.learn(searcher.score(searcher.memory, guarantee.mix))


def _examined(mix: Mix, searcher: Searcher, gap: float) -> Guarantee:
    return replace(Guarantee.assess(mix, searcher.side, searcher.deep(mix, gap)), examined=True)


def _threats(searcher: Searcher, mix: Mix, count: int, precision: type = np.float64) -> Numbers:
    """The payoffs of the best known responses (rows) against each of the mix's strategies."""
    payoffs = fast_payoffs(searcher.side, searcher.memory, mix.allocations, precision)
    means = payoffs @ mix.probabilities.astype(precision)
    # A response met many times has the same payoffs each time, and counts once.
    signature = np.round(np.einsum("ij,j", payoffs, np.sin(np.arange(1.0, len(mix) + 1))), 11)
    _, distinct = np.unique(signature, return_index=True)
    return payoffs[distinct[np.argsort(-means[distinct], kind="stable")[:count]]]


def _thin_wide(
    guarantee: Guarantee, allowed: float, searcher: Searcher, gap: float, clock: Clock
) -> Guarantee:
    whole = guarantee.mix
    threats = _threats(searcher, whole, 2000, search_precision(searcher.side))
    if len(threats) < len(whole) // 2:  # Too few are known to tell which strategies are spare.
        return guarantee
    candidates, room = [], allowed - guarantee.found
    for kept, chances in _eliminations(threats, np.array(whole.probabilities), clock):
        spread = np.bincount(kept, chances, len(whole)).astype(threats.dtype)
        harm = float((threats @ spread).max()) - guarantee.found
        if harm <= _KNOWN_HARM * room:
            candidates.append(Mix(chances, whole.allocations[kept]))
        elif harm > _HOPELESS * gap:
            break
    for _ in range(_DEEP_SEARCHES):
        if not candidates:
            break
        tried = candidates.pop()
        thinner = _examined(_used(tried), searcher, gap)
        # A hole that the whole mix has too is no reason to keep all of it.
        shared = searcher.score(thinner.response[None], whole).payoffs[0]
        if thinner.found <= max(allowed, shared + room / 2):
            return thinner
        candidates = [mix for mix in candidates if len(mix) >= _RETREAT * len(tried)]
    return guarantee


def _used(mix: Mix) -> Mix:
    used = mix.probabilities > 0
    return Mix(mix.probabilities[used], mix.allocations[used])


def _eliminations(threats: Numbers, chances: Floats, clock: Clock) -> Iterator[tuple[Ints, Floats]]:
    """Ever smaller supports, whose probabilities keep the threats' payoffs by least squares."""
    clock.check()
    centred = threats - threats.mean(axis=1, keepdims=True)
    gram = np.asarray(centred.T @ centred, np.float64)
    scale = np.trace(gram) / len(gram) or 1.0
    clock.check()
    # The large constant holds the sum of the probabilities, and the small one steadies the fit.
    ridge = max(1e-5, 1000 * float(np.finfo(threats.dtype).eps))
    inverse = _inverse(gram / scale + 100 + ridge * np.eye(len(gram)))
    kept = np.arange(len(chances))
    while len(kept) > 1:
        clock.check()
        # A batch's updates of the inverse are applied together, which is much quicker.
        updates = np.zeros((1 + len(kept) // (5 if len(kept) > 250 else 12), len(kept)))
        diagonal, live = inverse.diagonal().copy(), np.ones(len(kept), dtype=bool)
        for update in updates:
            harm = chances * np.abs(chances) / np.maximum(diagonal, 1e-300)
            dropped = np.where(live, harm, np.inf).argmin()
            column = inverse[dropped] - updates[:, dropped] @ updates
            if column[dropped] <= 0:
                return
            chances = chances - chances[dropped] / column[dropped] * column
            update[:] = column / np.sqrt(column[dropped])
            diagonal -= update**2
            live[dropped] = False
        updates = updates[:, live]
        inverse = inverse.compress(live, 0).compress(live, 1) - updates.T @ updates
        kept, chances = kept[live], chances[live]
        positive = np.maximum(chances, 0)
        if positive.sum() > 0:
            yield kept, positive / positive.sum()


def _inverse(positive_definite: Floats) -> Floats:
    if len(positive_definite) < _WORTH_SCIPY:
        return np.asarray(np.linalg.inv(positive_definite), np.float64)
    from scipy.linalg import lapack

    upper, _ = lapack.dpotri(lapack.dpotrf(positive_definite.T)[0], overwrite_c=True)
    return np.asarray(upper.T + np.triu(upper, 1))


def _thin_narrow(
    guarantee: Guarantee, allowed: float, searcher: Searcher, gap: float, clock: Clock
) -> Guarantee:
    whole = guarantee.mix
    threats = _threats(searcher, whole, 200)
    chances = whole.probabilities
    accepted = []
    for dropped in np.argsort(whole.probabilities, kind="stable"):
        kept = np.flatnonzero(chances * (np.arange(len(whole)) != dropped))
        if chances[dropped] == 0 or not len(kept):
            continue
        for _ in range(4):
            clock.check()
            solved = solve_exactly(threats[:, kept], clock)
            if solved is None or (threats[:, kept] @ solved[1]).max() > allowed:
                break
            trial = np.zeros(len(whole))
            trial[kept] = solved[1] * (solved[1] > NEGLIGIBLE)
            mix = _used(Mix(trial / trial.sum(), whole.allocations))
            findings = searcher.quick(mix, None, gap)
            if findings.payoffs.max() <= allowed:
                chances = trial
                accepted.append(mix)
                break
            responses = findings.allocations[findings.payoffs > allowed]
            new_threats = fast_payoffs(searcher.side, responses, whole.allocations)
            threats = np.concatenate([threats, new_threats])
    for mix in accepted[::-1][:_DEEP_SEARCHES]:
        thinner = _examined(mix, searcher, gap)
        if thinner.found <= allowed:
            return thinner
    return guarantee
