"""The experiments under whole robots, distances, speeds and closed edges."""

import numpy as np
import pytest

from blotto_cli.main import main
from blotto_core import Scenario, ScenarioError, preset, solve
from blotto_core.experiments import baselines, fictitious_play, run_sweep
from blotto_core.experiments.responses import respond
from blotto_core.experiments.summaries import count_losses
from blotto_core.experiments.sweeps import default_values

ROAD = {
    "nodes": ["a", "b", "c"],
    "edges": [("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")],
    "edge_lengths": [1, 1, 2, 2],
    "horizon": 1.5,
    "C": 1.5,
}
GAMES = {
    "whole and cyclic": Scenario(
        **ROAD,
        kind="cyclic",
        ratios=[2, 3, 1.5],
        player1=[[2, 0, 0], [0, 1, 0], [0, 0, 1]],
        player2=[[0, 1, 0], [0, 1, 0], [1, 0, 1]],
        whole_robots=True,
        speeds={"player1": [2, 1, 0], "player2": [1, 2, 2]},
        closed=[{"edge": ["b", "a"], "player": 2, "type": 1}],
    ),
    "divisible and ranked": Scenario(
        **ROAD,
        kind="linear",
        ratios=[2],
        player1=[[2, 0, 0], [0, 1, 1]],
        player2=[[0, 1.5, 0], [1, 0, 2]],
        speeds={"player1": [2, 0], "player2": [1, 2]},
        closed=[{"edge": ["c", "b"], "type": 2}],
    ),
}


@pytest.mark.parametrize("name", GAMES)
def test_every_deviation_and_response_keeps_to_its_own_moves(name, monkeypatch):
    game, seen = GAMES[name], {1: [], 2: []}

    def watched(scenario, player, opponent, *others):
        response = respond(scenario, player, opponent, *others)
        seen[player].append(response.allocation)
        seen[3 - player].extend(opponent.allocations)
        return response

    monkeypatch.setattr(baselines, "respond", watched)
    monkeypatch.setattr(fictitious_play, "respond", watched)
    record = baselines.run_baselines(game, trials=1, gap=1e-6, time_limit=120)
    race = fictitious_play.run_fictitious_play(game, iterations=4, gap=1e-6, time_limit=120)

    value = record.equilibrium.value
    assert (record.equilibrium.status, record.done, count_losses(record)[1]) == ("proved", 12, 0)
    assert all(trial.exact for trial in record.trials)
    assert all(row.U_l - 1e-6 <= value <= row.U_u + 1e-6 for row in race.fictitious_play)
    for player, allocations in seen.items():
        for row in range(game.type_count):
            amounts = np.unique(np.array(allocations)[:, row], axis=0)
            assert all(map(game.reachable_set(player, row).contains, amounts))


def test_drones_win_by_speed_until_the_rovers_have_time():
    game = preset("drones-and-rovers")
    sweep = run_sweep(game, "Horizon", [2, 1], workers=1, time_limit=120)
    assert [row["horizon"] for row in sweep.rows()] == [1, 2]
    assert game.player1.sum() < game.player2.sum()
    assert sweep.results[0].proved[0] > 0 > sweep.results[1].proved[1]
    assert solve(game.replace(speeds=None)).proved[1] < 0


def test_the_right_tokens_beat_more_tokens():
    game = preset("tokens-rps")
    result = solve(game, gap=1e-6)
    assert game.player1.sum() > game.player2.sum()
    assert (result.status, result.value) == ("proved", pytest.approx(-0.1069, abs=1e-4))


def test_a_horizon_too_short_to_leave_is_skipped_or_refused():
    game = preset("one-g2").replace(allow_stay=False)
    assert default_values(game, "horizon") == (1, 1.5, 2, 3, 4)
    with pytest.raises(ScenarioError, match=r"^values: a horizon of 0\.5 is too short"):
        run_sweep(game, "horizon", [0.5, 1])


def test_the_command_sweeps_the_horizon(capsys):
    assert main(["sweep", "one-g2", "--over", "horizon", "--values", "2", "--csv", "-"]) == 0
    header, row = (line.split(",") for line in capsys.readouterr().out.splitlines())
    # With time to go round the ring, the two sides are alike.
    assert (header[0], float(row[1])) == ("horizon", pytest.approx(0, abs=1e-6))
