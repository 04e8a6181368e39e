"""What the solver hands out. Every utility here is player 1's."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from blotto_core.engine.sides.side import rounding_swamps
from blotto_core.game import notebook
from blotto_core.game.arrays import Floats
from blotto_core.game.mix import Mix
from blotto_core.game.scenario import Scenario, format_of, type_names

Method = Literal["auto", "milp", "paper"]
Status = Literal["proved", "estimated", "stopped"]
Phase = Literal["search", "proof"]


@dataclass(frozen=True)
class Iteration:
    """One row of a run's history.

    ``U_l`` and ``U_u`` come from the responses found to that iteration's mixes. ``proved`` is
    the band of the best result at that time. In the "proof" phase the mixes stand still.
    """

    U_l: float
    U_u: float
    expected_utility: float
    seconds: float
    support_sizes: tuple[int, int]
    proved: tuple[float, float]
    phase: Phase


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Two mixes, and what is known about how near to an equilibrium they are.

    ``found`` is [U_l, U_u] from the best responses found, so a better response may exist.
    No response does better than ``proved``, so the game's value lies inside it.
    """

    scenario: Scenario
    value: float
    player1: Mix
    player2: Mix
    found: tuple[float, float]
    proved: tuple[float, float]
    history: tuple[Iteration, ...]
    seconds: float
    gap: float
    method: Method
    seed: int

    @property
    def status(self) -> Status:
        """ "proved" if that band is within the gap, "estimated" if only ``found`` is."""
        return status_of(self.found, self.proved, self.gap)

    @property
    def caveat(self) -> str | None:
        """Why this game can't be settled however long it runs, if that is known."""
        if self.status == "proved" or not rounding_swamps(self.scenario):
            return None
        return (
            "C is less than a ten-billionth of the robots, so a lead of C is lost in rounding. "
            "Only the proved band holds. Choose a larger C, or whole robots."
        )

    def mix(self, player: int) -> Mix:
        """Player 1's or 2's mix."""
        return {1: self.player1, 2: self.player2}[player]

    def to_dict(self) -> dict[str, Any]:
        """The content of a result file, ready for `json.dump`."""

        def mix_fields(mix: Mix) -> dict[str, Any]:
            return {
                "probabilities": mix.probabilities.tolist(),
                "allocations": mix.allocations.tolist(),
            }

        return {
            "format": format_of(self.scenario),
            "scenario": self.scenario.to_dict(),
            "value": self.value,
            "status": self.status,
            "found": list(self.found),
            "proved": list(self.proved),
            "seconds": self.seconds,
            "gap": self.gap,
            "method": self.method,
            "seed": self.seed,
            "player1": mix_fields(self.player1),
            "player2": mix_fields(self.player2),
            "history": [
                asdict(row) | {"support_sizes": list(row.support_sizes), "proved": list(row.proved)}
                for row in self.history
            ],
        }

    def __repr__(self) -> str:
        return (
            f"<Result {self.status}: value {self.value:.6g}, "
            f"found [{self.found[0]:.6g}, {self.found[1]:.6g}], "
            f"proved [{self.proved[0]:.6g}, {self.proved[1]:.6g}], "
            f"{len(self.player1)} and {len(self.player2)} strategies, {self.seconds:.2f} s>"
        )

    def _repr_html_(self) -> str:
        nodes, most, tables = self.scenario.nodes, notebook.MOST_ROWS, []
        for player in (1, 2):
            mix = self.mix(player)
            rows = [
                [f"{mix.probabilities[rank]:.1%}"]
                + [notebook.amounts(each, plan.max()) for each in plan.T[:most]]
                for rank in (-mix.probabilities).argsort(kind="stable")[:most]
                for plan in [mix.allocations[rank]]
            ]
            cut = notebook.part(len(mix), "strategies") + notebook.part(len(nodes), "nodes")
            caption = f"Player {player}, likeliest first. {cut}"
            tables.append(notebook.table(["Probability", *nodes[:most]], rows, caption))
        known = {
            "proved": "proved",
            "estimated": "estimated by search",
            "stopped": "not yet within the gap",
        }[self.status]
        facts = [
            f"Value for player 1: {round(self.value, 12) + 0.0:.6g} ({known}).",
            f"It is proved to lie in {notebook.band(*self.proved)}.",
            self.caveat,
            f"Amounts are {' / '.join(type_names(self.scenario))}." * bool(self.scenario.ratios),
        ]
        return notebook.card(self.scenario.name, filter(None, facts), *tables)


def status_of(found: tuple[float, float], proved: tuple[float, float], gap: float) -> Status:
    if proved[1] - proved[0] <= gap:
        return "proved"
    return "estimated" if found[1] - found[0] <= gap else "stopped"


@dataclass(frozen=True, eq=False)
class Subgame:
    """One iteration's small game, cut to each player's likeliest strategies if it is wide.

    ``payoffs[i, j]`` is ``allocations[0][i]`` against ``allocations[1][j]``. Each pair holds
    player 1's item, then player 2's. ``sizes`` counts the strategies before the cut, after
    which ``probabilities`` may sum to less than 1. ``responses`` are the best found to the
    opponent's whole mix.
    """

    payoffs: Floats
    allocations: tuple[Floats, Floats]
    probabilities: tuple[Floats, Floats]
    responses: tuple[Floats, Floats]
    sizes: tuple[int, int]


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The solver after one iteration: the best result so far, and that iteration's subgame.

    The iteration's own figures are ``result.history[-1]``. A proof step has no subgame.
    """

    result: Result
    subgame: Subgame | None


@dataclass(frozen=True, eq=False)
class Response:
    """A best response to a mix.

    ``utility`` is what ``allocation`` gets. No allocation does better for the responder than
    ``proved``. ``exact`` says that the two agree; otherwise the response is what search found.
    """

    allocation: Floats
    utility: float
    proved: float
    exact: bool


@dataclass(frozen=True, eq=False)
class SimpleMix:
    """A mix of a few plans, likeliest first, and how far the other player can exploit it.

    ``found`` is the utility when the opponent plays ``reply``, the best reply that was found.
    No reply does better for the opponent than ``proved``.
    """

    mix: Mix
    reply: Floats
    found: float
    proved: float
