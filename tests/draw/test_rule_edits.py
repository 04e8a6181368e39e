"""Whole robots, lengths, speeds, closures and type names, through every edit on Draw."""

import random
from functools import partial

import numpy as np
import pytest

from blotto_core import Scenario, preset
from blotto_core.game import generators
from blotto_core.game.scenario import closed_edges, edge_lengths, game_key
from blotto_ui.views.draw import edge_text, graph_edits, robot_edits, travel_edits
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.editor import Editor

GAME = Scenario(
    nodes=["a", "b", "c"],
    edges=[("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")],
    positions=[(0, 0), (1, 0), (1, 1)],
    kind="cyclic",
    ratios=[2, 2, 2],
    player1=[[2, 0, 1], [0, 1, 0], [1, 1, 1]],
    player2=[[0, 3, 0], [1, 0, 0], [0, 0, 2]],
    C=1,
    whole_robots=True,
    edge_lengths=[2, 3, 0.5, 1],
    speeds={"player1": [1, 2, 0], "player2": [3, 1, 1]},
    horizon=1.5,
    closed=[
        {"edge": ["a", "b"], "player": 2, "type": 3},
        {"edge": ["b", "c"], "type": 2},
        {"edge": ["b", "a"], "player": 1},
        {"edge": ["c", "a"]},
    ],
    type_names=["Rock", "Scissors", "Paper"],
)


def act(editor, name, *values):
    editor.perform({"name": name, "values": values})


def rules(game):
    closed = [closed_edges(game, player, row) for player in (1, 2) for row in range(3)]
    lengths = dict(zip(game.edges, edge_lengths(game), strict=True))
    return game.whole_robots, lengths, game.speeds, game.horizon, closed, game.type_names


def test_a_draft_is_the_same_game():
    again = Draft.of(GAME).to_scenario()
    assert (game_key(again), again.type_names) == (game_key(GAME), GAME.type_names)


@pytest.mark.parametrize(
    "edits",
    [
        [graph_edits.tidy],
        [lambda d: graph_edits.add_node(d, "x", 0.5, 0.5)],
        [
            lambda d: graph_edits.rename_node(d, "a", "z"),
            lambda d: graph_edits.rename_node(d, "z", "a"),
        ],
        [lambda d: graph_edits.connect(d, "a", "b", two_way=True)],
        [lambda d: graph_edits.use_typed(d, *edge_text.read("new\n" + edge_text.write(d)))],
        [partial(robot_edits.uniform, players=[1, 2])],
        [partial(robot_edits.randomise, players=[1, 2], rng=np.random.default_rng(0))],
        [partial(robot_edits.mirror, player=2)],
        [partial(robot_edits.set_kind, kind=kind) for kind in ("homogeneous", "linear", "cyclic")],
        [
            partial(robot_edits.set_kind, kind="linear"),
            partial(robot_edits.set_linear_types, type_count=10),
            partial(robot_edits.set_kind, kind="cyclic"),
        ],
    ],
)
def test_edits_keep_every_rule(edits):
    editor = Editor(GAME)
    for edit in edits:
        editor.apply(edit)
        assert not (editor.notice and editor.notice.refused)
        editor.follow(editor.unshared() or GAME)
    assert rules(editor.draft.to_scenario()) == rules(GAME)


@pytest.mark.parametrize(
    ("edit", "lengths"),
    [
        (partial(graph_edits.delete_node, name="a"), [0.5]),
        (partial(graph_edits.disconnect, tail="a", head="b"), [3, 0.5, 1]),
        (partial(graph_edits.use_generated, graph=generators.ring(4)), [2, 0.5, 1, 1]),
    ],
)
def test_removed_edges_are_reported_and_undo_brings_their_rules_back(edit, lengths):
    editor = Editor(GAME)
    editor.apply(edit)
    game = editor.unshared()
    assert list(edge_lengths(game)) == lengths
    assert {"edge": ("b", "c"), "type": 2} in map(dict, game.closed)
    assert "with a length or a closure" in editor.notice.text
    act(editor, "undo")
    assert rules(editor.draft.to_scenario()) == rules(GAME)


def test_types_that_leave_are_reported_and_new_ones_obey_general_closures():
    editor = Editor(GAME)
    editor.apply(partial(robot_edits.set_kind, kind="linear"))
    assert "Out of the game now: Paper." in editor.notice.text
    editor.apply(partial(robot_edits.set_type_name, name="R4", robot_type=0))
    editor.apply(partial(robot_edits.set_linear_types, type_count=4))
    game = editor.unshared()
    assert game.type_names == ("R4", "Scissors", "Paper", "R5")
    assert closed_edges(game, 1, 3) == {("b", "a"), ("c", "a")}
    assert game.speeds["player2"] == (3, 1, 1, 3)


def test_an_edge_is_measured_closed_and_opened():
    editor = Editor(GAME.replace(closed=None))
    act(editor, "length", "a", "b", True, "1/4")
    act(editor, "close", "b", "c", True, True, None, None)
    act(editor, "close", "b", "c", False, False, 2, 0)
    game = editor.unshared()
    assert edge_lengths(game) == (0.25, 0.25, 0.5, 1)
    assert [bool(closed_edges(game, 2, row)) for row in range(3)] == [False, True, True]
    editor.apply(travel_edits.open_all)
    editor.apply(travel_edits.reset_lengths)
    assert editor.draft.roads == {}


def test_lengths_follow_the_drawing_as_it_is_seen():
    editor = Editor(GAME.replace(edge_lengths=[5, 1, 1, 1]))
    act(editor, "measure", 4 / 3)
    assert edge_lengths(editor.unshared()) == (4, 4, 3, 5)
    assert rules(editor.unshared())[4] == rules(GAME)[4]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda d: robot_edits.set_ratio(d, "cyclic", 0, 0.5), "Field: a cyclic ratio must be"),
        (lambda d: travel_edits.set_horizon(d, 0), "Field: must be greater than 0"),
        (lambda d: travel_edits.set_speed(d, -1, player=1, robot_type=0), "Field: must not be"),
        (lambda d: robot_edits.set_type_name(d, "Paper", robot_type=0), "Field: type 3 is already"),
        (lambda d: travel_edits.set_length(d, "a", "b", False, "0"), "Field: Length: must be"),
        (lambda d: robot_edits.normalise(d, [1]), "Field: Whole robots can't"),
    ],
)
def test_a_refusal_names_its_control_and_stays_beside_it(edit, message):
    editor = Editor(GAME)
    editor.apply(edit, "panel", "Field")
    assert editor.notice.text.startswith(message)
    assert (editor.notice.place, editor.can_undo) == ("panel", False)


def test_whole_robots_take_no_fractions_but_weights_do():
    editor = Editor(GAME)
    act(editor, "cells", [["a", "1:0", "2.5"], ["a", "weight", "2.5"]])
    assert "robots are whole" in editor.bad_cells["a", "1:0"][1]
    assert (editor.unshared().player1[0, 0], editor.unshared().node_weights[0]) == (2, 2.5)


@pytest.mark.parametrize(
    ("start", "whole", "C", "words"),
    [
        ([0.7, 0.1, 0.2], [7, 1, 2], 2.5, "multiplied by 10"),
        ([1.4142, 2.7183, 0.8675], [1, 3, 1], 0.25, "rounded"),
    ],
)
def test_making_robots_whole_says_what_became_of_the_fractions(start, whole, C, words):
    game = preset("one-g2").replace(player1=start)
    editor = Editor(game)
    editor.apply(partial(robot_edits.set_whole, whole_robots=True))
    assert (editor.unshared().player1.tolist(), editor.unshared().C) == ([whole], C)
    assert words in editor.notice.text
    act(editor, "undo")
    assert editor.draft.to_scenario() == game


def test_robots_that_are_too_slow_or_shut_in_are_stranded():
    editor = Editor(preset("one-g2").replace(allow_stay=False))
    act(editor, "length", "1", "2", False, "2")
    act(editor, "close", "2", "3", False, True, 2, None)
    assert (editor.draft.stranded, editor.unshared()) == (["1", "2"], None)
    editor.apply(partial(travel_edits.set_horizon, horizon=2))
    assert editor.draft.stranded == ["2"]


def test_the_horizons_slider_is_no_edit_and_keeps_idle_types():
    editor = Editor(GAME)
    editor.apply(partial(robot_edits.set_kind, kind="homogeneous"))
    editor.follow(shared := editor.unshared())
    editor.follow(shared.replace(horizon=4))
    act(editor, "undo")
    assert rules(editor.unshared()) == rules(GAME.replace(horizon=4))


@pytest.mark.parametrize("seed", range(8))
def test_any_run_of_edits_gives_a_game_or_a_reason_and_undoes_whole(seed):
    rng, editor = random.Random(seed), Editor(GAME)
    for _ in range(60):
        tail, head = (rng.choice([*editor.draft.nodes, "new"]) for _ in range(2))
        flag, number = rng.random() < 0.5, rng.choice([0, 1e-20, 0.3, 2, 1e15])
        whom = {"player": rng.choice([1, 2]), "robot_type": rng.randrange(4)}
        edits = [
            partial(graph_edits.add_node, name=tail, x=rng.random(), y=rng.random()),
            partial(graph_edits.delete_node, name=tail),
            partial(graph_edits.connect, tail=tail, head=head),
            partial(graph_edits.use_generated, graph=generators.complete(3)),
            partial(travel_edits.set_length, tail=tail, head=head, two_way=flag, typed=str(number)),
            partial(
                travel_edits.set_closed, tail=tail, head=head, two_way=flag, closed=True, **whom
            ),
            partial(travel_edits.measure, aspect=2),
            partial(travel_edits.set_speed, speed=number, **whom),
            partial(travel_edits.set_horizon, horizon=number),
            partial(robot_edits.set_whole, whole_robots=flag),
            partial(robot_edits.set_staying, allow_stay=flag),
            partial(robot_edits.uniform, players=[1, 2]),
            partial(robot_edits.set_kind, kind=rng.choice(["homogeneous", "linear", "cyclic"])),
            partial(robot_edits.set_linear_types, type_count=rng.randint(2, 5)),
            partial(robot_edits.set_type_name, name=rng.choice(["", "R4"]), robot_type=0),
        ]
        editor.apply(rng.choice(edits))
        if not editor.draft.problem:
            game = editor.draft.to_scenario()
            assert Draft.of(game).to_scenario() == game
    while editor.can_undo:
        editor.undo()
    assert rules(editor.draft.to_scenario()) == rules(GAME)
