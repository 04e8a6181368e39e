"""A tournament's results as the class's pages get them."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from blotto_core import Mix, Result
from blotto_core.experiments.tournament import (
    Reply,
    Tournament,
    equilibrium_mixes,
    meetings,
    pure,
    visit,
)
from blotto_core.game.arrays import Floats
from blotto_core.game.payoff import node_outcomes
from blotto_core.game.scenario import game_key
from blotto_ui.views.classroom.board import round_size

_MOST_BANDS = 30
_OUTLIERS = 0.02  # This share of the plans may lie above a heatmap's top band.

Labels = Mapping[int, str]


class Field:
    """A tournament's entries, by their ids. Labels come separately, as they may change."""

    def __init__(self, tournament: Tournament, ids: Sequence[int] | None = None) -> None:
        self.tournament = tournament
        ids = range(len(tournament.plans)) if ids is None else ids
        self.index = {entrant: position for position, entrant in enumerate(ids)}
        self.rows = dict(zip(ids, tournament.rows(), strict=True))
        self.order = sorted(ids, key=lambda id: (self.rows[id]["rank"], -self.rows[id]["wins"]))
        plans = hashlib.sha256(tournament.plans.tobytes()).hexdigest()
        self.digest = game_key(tournament.scenario) + plans

    def plan(self, entrant: int) -> Floats:
        return self.tournament.plans[self.index[entrant]]

    def _labelled(self, entrant: int, labels: Labels) -> dict[str, Any]:
        return self.rows[entrant] | {"name": labels.get(entrant) or self.rows[entrant]["name"]}

    def standings(self, labels: Labels) -> dict[str, Any]:
        most_wins = max(self.order, key=lambda entrant: self.rows[entrant]["wins"])
        return {
            "rows": [self._labelled(entrant, labels) for entrant in self.order],
            "champions": [
                self._labelled(entrant, labels) | {"plan": self.plan(entrant).tolist()}
                for entrant in dict.fromkeys([self.order[0], most_wins])
            ],
            "average": self.tournament.plans.mean(axis=0).tolist(),
        }

    def opponents(self, plan: Floats, labels: Labels, own: int | None = None) -> dict[str, Any]:
        """Each other entry's id, label and rank, and the plan's mean against it.

        The best comes first, and ``sides`` is the meeting with it.
        """
        utilities = meetings(self.tournament.scenario, plan, self.tournament.plans).mean(axis=0)
        listed: list[list[Any]] = [
            [
                entrant,
                self._labelled(entrant, labels)["name"],
                self.rows[entrant]["rank"],
                float(f"{utilities[self.index[entrant]]:.4g}"),
            ]
            for entrant in self.order
            if entrant != own
        ]
        return {"opponents": listed, "sides": self.meeting(plan, listed[0][0]) if listed else []}

    def meeting(self, plan: Floats, opponent: int) -> list[dict[str, Any]]:
        """For each side that the plan plays: both allocations, and its gain on each node."""
        scenario = self.tournament.scenario
        return [
            {
                "own": own.tolist(),
                "other": other.tolist(),
                "gains": (node_outcomes(scenario, own, other) * scenario.node_weights).tolist(),
            }
            for own, other in zip(plan, self.plan(opponent)[::-1], strict=True)
        ]

    def against_equilibrium(self, result: Result) -> dict[str, Any]:
        plans = self.tournament.plans
        mixes = equilibrium_mixes(result, plans.shape[1])
        chances = np.full(len(plans), 1 / len(plans))
        return asdict(visit(self.tournament, mixes)) | {
            "status": result.status,
            "plans": [len(mix) for mix in mixes],
            "heatmaps": [
                [
                    _heatmaps([Mix(chances, plans[:, side]), mix], robot_type)
                    for robot_type in range(plans.shape[2])
                ]
                for side, mix in enumerate(mixes)
            ],
        }

    def against_reply(self, reply: Reply) -> dict[str, Any]:
        placed = asdict(visit(self.tournament, pure(reply.plan)))
        return placed | {"plan": reply.plan.tolist(), "exact": reply.exact, "proved": reply.proved}


def _heatmaps(mixes: Sequence[Mix], robot_type: int) -> dict[str, Any]:
    """For each mix, the share of its plans in each band of amounts: nodes × bands."""
    tables = [mix.allocations[:, robot_type] for mix in mixes]
    top = max(
        np.quantile(
            table.max(axis=1), 1 - _OUTLIERS, weights=mix.probabilities, method="inverted_cdf"
        )
        for table, mix in zip(tables, mixes, strict=True)
    )
    width = round_size(top / _MOST_BANDS) if top > 0 else 1.0
    if not (tables[0] % 1).any() and top >= 3:
        width = max(width, 1.0)
    bands = [np.floor(table / width + 1e-6).astype(int) for table in tables]
    count = int(top / width + 1e-6) + 1
    return {
        "width": width,
        "is_capped": any(band.max() >= count for band in bands),
        "shares": [
            [
                np.bincount(np.minimum(node, count - 1), mix.probabilities, count).round(4).tolist()
                for node in band.T
            ]
            for band, mix in zip(bands, mixes, strict=True)
        ],
    }
