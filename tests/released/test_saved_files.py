"""What any release wrote opens whole. `saved/` stands for users' files: never regenerate it."""

import json
import shutil
from pathlib import Path

import pytest

from blotto_cli.main import main
from blotto_core import PRESETS, Scenario, load_result, load_scenario, preset, save

SAVED = Path(__file__).parent / "saved"
GAMES = [*sorted(SAVED.glob("games/*.json")), SAVED / "format-1-scenario.json"]
RESULTS = [*sorted(SAVED.glob("results/*.json")), SAVED / "format-1-result.json"]
LINKS = {
    SAVED / "games" / f"{name}.json": link
    for name, link in json.loads((SAVED / "links.json").read_bytes()).items()
} | {GAMES[-1]: "http://localhost:8501/solve?game=" + (SAVED / "format-1-link.txt").read_text()}


def stem(path):
    return path.stem


def test_each_field_of_a_scenario_file_keeps_its_meaning():
    assert load_scenario(SAVED / "format-1-scenario.json") == Scenario(
        name="Три города",
        nodes=["Zürich", "=1+1", "東京"],
        edges=[("東京", "Zürich"), ("Zürich", "=1+1"), ("=1+1", "東京"), ("Zürich", "Zürich")],
        kind="cyclic",
        ratios=[2, 3, 1.5],
        player1=[[0.7, 0.1, 0.2], [4, 0, 2], [0, 0, 0]],
        player2=[[0.2, 0.2, 0.6], [1, 1, 1], [0, 1 / 3, 0]],
        C=0.25,
        allow_stay=False,
        node_weights=[1, 2, 0.5],
        positions=[(0.5, 0.1), (0.9, 0.8), (0.1, 0.8)],
    )


@pytest.mark.parametrize("path", GAMES, ids=stem)
def test_a_game_is_saved_again_as_the_release_can_read_it(path, tmp_path):
    save(load_scenario(path), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(path.read_bytes())


@pytest.mark.parametrize("path", GAMES, ids=stem)
def test_a_link_holds_the_same_game_as_its_file(path, tmp_path):
    (tmp_path / "link.txt").write_text(LINKS[path])
    assert main(["convert", str(tmp_path / "link.txt"), "-o", str(tmp_path / "game.json")]) == 0
    assert load_scenario(tmp_path / "game.json") == load_scenario(path)


@pytest.mark.parametrize("path", RESULTS, ids=stem)
def test_a_result_loses_nothing(path):
    saved, opened = json.loads(path.read_bytes()), load_result(path).to_dict()
    for player in ("player1", "player2"):
        mix = saved.pop(player)
        assert opened[player]["allocations"] == mix["allocations"]
        assert opened[player]["probabilities"] == pytest.approx(mix["probabilities"], abs=1e-12)
    assert {field: opened[field] for field in saved} == saved


def test_the_presets_are_the_same_games():
    for path in SAVED.glob("games/*.json"):
        if path.stem != "bare":
            assert path.stem in PRESETS
            # Titles and drawings are free to improve.
            game = preset(path.stem)
            assert load_scenario(path).replace(name=game.name, positions=game.positions) == game


def test_a_teachers_copies_of_the_lessons_are_still_in_order(tmp_path, monkeypatch, capsys):
    shutil.copytree(SAVED / "lessons", tmp_path, dirs_exist_ok=True)
    monkeypatch.setenv("BLOTTO_LESSONS", str(tmp_path))
    assert main(["lessons"]) == 0
    assert capsys.readouterr().out.count("in order") == 5


SECOND = SAVED / "format-2"


def test_each_field_of_format_2_keeps_its_meaning():
    edges = [("Zürich", "=1+1"), ("=1+1", "東京"), ("東京", "Zürich"), ("Zürich", "東京")]
    assert load_scenario(SECOND / "games" / "every-rule.json") == Scenario(
        name="Три дороги",
        nodes=["Zürich", "=1+1", "東京"],
        edges=edges,
        kind="linear",
        ratios=[2],
        player1=[[2, 0, 1], [1, 1, 0]],
        player2=[[1, 1, 1], [0, 0, 2]],
        C=1.5,
        whole_robots=True,
        edge_lengths=[1, 2, 0.5, 1.25],
        speeds={"player1": [2, 1], "player2": [1, 0]},
        horizon=1.5,
        closed=[{"edge": edges[0], "player": 2, "type": 1}, {"edge": edges[3]}],
        type_names=["Tanks", "Scouts"],
    )


@pytest.mark.parametrize("path", sorted(SECOND.glob("games/*.json")), ids=stem)
def test_a_game_of_format_2_opens_from_its_file_and_its_link(path, tmp_path):
    test_a_game_is_saved_again_as_the_release_can_read_it(path, tmp_path)
    (tmp_path / "link.txt").write_text(json.loads((SECOND / "links.json").read_bytes())[path.stem])
    assert main(["convert", str(tmp_path / "link.txt"), "-o", str(tmp_path / "game.json")]) == 0
    assert load_scenario(tmp_path / "game.json") == load_scenario(path)


def test_a_result_of_format_2_loses_nothing():
    test_a_result_loses_nothing(SECOND / "results" / "every-rule-proved.json")
