from functools import partial

import numpy as np
import pytest

from blotto_core import PRESETS, preset
from blotto_core.game import generators
from blotto_core.game.scenario import game_key
from blotto_ui.views.draw import graph_edits, robot_edits
from blotto_ui.views.draw.draft import Draft
from blotto_ui.views.draw.editor import Editor
from blotto_ui.widgets.board.mailbox import Mailbox


@pytest.fixture
def editor():
    return Editor(preset("one-g2"))


def act(editor, name, *values):
    editor.perform({"name": name, "values": values})


def share(editor):
    scenario = editor.unshared()
    editor.follow(scenario)
    return scenario


@pytest.mark.parametrize("name", PRESETS)
def test_a_draft_is_the_same_game_and_opening_it_changes_nothing(name):
    assert game_key(Draft.of(preset(name)).to_scenario()) == game_key(preset(name))
    assert Editor(preset(name)).unshared() is None


@pytest.mark.parametrize("positions", [None, [(0, 0), (900, 40), (-5, 70)], [(0.5, 0.5)] * 3])
def test_any_positions_fit_the_canvas(positions):
    placed = Draft.of(preset("one-g2").replace(positions=positions)).positions
    assert placed.min() >= 0 and placed.max() <= 1
    assert len(np.unique(placed, axis=0)) == 3


def test_graph_edits_keep_amounts_and_weights(editor):
    act(editor, "cells", [["3", "weight", "5"]])
    act(editor, "rename", "3", " fort ")
    act(editor, "add", "4", 0.5, 0.5)
    act(editor, "connect", "fort", "4", True)
    act(editor, "delete", "2")
    game = editor.unshared()
    assert game.nodes == ("1", "fort", "4")
    assert set(game.edges) == {("fort", "1"), ("fort", "4"), ("4", "fort")}
    assert game.player1.tolist() == [[0.7, 0.2, 0]]
    assert game.player2.tolist() == [[0.2, 0.6, 0]]
    assert game.node_weights.tolist() == [1, 5, 1]
    assert "Removed node '2'" in editor.notice.text


def test_a_presets_title_lasts_as_long_as_its_game(editor):
    act(editor, "move", "1", 0.1, 0.1)
    act(editor, "rename", "1", "fort")
    assert editor.draft.name == preset("one-g2").name
    act(editor, "connect", "2", "fort")
    assert editor.draft.name == "My game"
    editor.apply(partial(robot_edits.set_name, name="Siege"))
    act(editor, "delete", "2")
    assert editor.draft.name == "Siege"


def test_generators_keep_nodes_in_order_and_avoid_their_names(editor):
    act(editor, "rename", "1", "4")
    editor.apply(partial(graph_edits.use_generated, graph=generators.random_graph(5)))
    assert editor.draft.nodes == ("4", "2", "3", "5", "6")
    assert editor.unshared().player1.tolist() == [[0.7, 0.1, 0.2, 0, 0]]


def test_typed_edges_match_nodes_by_name(editor):
    before = editor.draft.positions
    editor.apply(partial(graph_edits.use_typed, nodes=["x", "3", "1"], edges=[("x", "3")]))
    game = editor.unshared()
    assert (game.nodes, game.edges) == (("1", "3", "x"), (("x", "3"),))
    assert game.player1.tolist() == [[0.7, 0.2, 0]]
    assert np.array_equal(game.positions[:2], before[[0, 2]])


def test_undo_and_redo_walk_through_every_edit(editor):
    states = [editor.draft]
    for action in [("add", "4", 0, 1), ("cells", [["4", "1:0", "2"]]), ("tidy",), ("clear",)]:
        act(editor, *action)
        states.append(editor.draft)
    for state in reversed(states[:-1]):
        act(editor, "undo")
        assert editor.draft is state
    assert not editor.can_undo
    act(editor, "redo")
    assert editor.draft is states[1]
    act(editor, "move", "1", 0, 0)
    assert not editor.can_redo


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (("rename", "1", "2"), "repeated"),
        (("rename", "1", "  "), "empty"),
        (("rename", "1", "x" * 201), "longer than 200"),
        (("connect", "1", "9"), "no node '9'"),
        (("move", "1", None, 0), "Expected a number"),
    ],
)
def test_a_refused_edit_changes_nothing(editor, action, message):
    before = editor.draft
    act(editor, *action)
    assert editor.draft is before
    assert editor.notice.refused and message in editor.notice.text


def test_the_node_after_the_five_hundredth_is_refused(editor):
    editor.apply(partial(graph_edits.use_generated, graph=generators.ring(500)))
    act(editor, "add", "501", 0.5, 0.5)
    assert len(editor.draft.nodes) == 500
    assert "limit is 500" in editor.notice.text


def test_bad_cells_keep_their_text_until_mended(editor):
    act(editor, "cells", [["1", "1:0", "lots"], ["2", "1:0", "1/4"], ["3", "2:0", "-1"]])
    act(editor, "cells", [["3", "1:0", "0,5"]])
    assert editor.draft.robots[:, 0].tolist() == [[0.7, 0.25, 0.5], [0.2, 0.2, 0.6]]
    assert editor.bad_cells["1", "1:0"][0] == "lots"
    assert "Player 2, node '3': must not be negative" in editor.bad_cells["3", "2:0"][1]
    act(editor, "cells", [["1", "1:0", ""]])
    assert list(editor.bad_cells) == [("3", "2:0")]
    assert editor.draft.robots[0, 0, 0] == 0


def test_an_invalid_draft_is_kept_but_not_shared(editor):
    editor.apply(partial(robot_edits.set_staying, allow_stay=False))
    shared = share(editor)
    act(editor, "disconnect", "3", "1")
    assert "node '3' have no way out" in editor.draft.problem
    assert editor.unshared() is None
    editor.follow(shared.replace(C=0.5))
    act(editor, "connect", "3", "2")
    game = editor.unshared()
    assert ("3", "2") in game.edges and ("3", "1") not in game.edges
    assert (game.C, game.allow_stay) == (0.5, False)


def test_undo_leaves_c_alone_and_brings_back_a_replaced_game(editor):
    act(editor, "add", "4", 0.5, 0.5)
    editor.follow(share(editor).replace(C=0.1))
    assert editor.unshared() is None
    editor.follow(preset("cyclic-g3"))
    assert editor.draft.kind == "cyclic" and editor.unshared() is None
    act(editor, "undo")
    assert (len(share(editor).nodes), editor.draft.C) == (4, 0.1)
    act(editor, "undo")
    assert editor.unshared() == preset("one-g2").replace(C=0.1)


def test_an_edit_made_before_the_last_was_shared_survives(editor):
    act(editor, "add", "4", 0.5, 0.5)
    offered = editor.unshared()
    act(editor, "add", "5", 0.5, 0.9)
    editor.follow(offered)
    assert len(editor.unshared().nodes) == 5


def test_switching_kind_and_back_loses_nothing():
    game = preset("cyclic-g2").replace(ratios=[2, 3, 4])
    draft = robot_edits.set_kind(Draft.of(game), "homogeneous")
    assert draft.to_scenario().player1.tolist() == [[0.7, 0.1, 0.2]]
    draft = robot_edits.set_linear_types(robot_edits.set_kind(draft, "linear"), 10)
    assert draft.to_scenario().type_count == 10
    assert robot_edits.set_kind(draft, "cyclic").to_scenario() == game


def test_fills_act_on_each_type_of_the_chosen_players():
    draft = Draft.of(preset("one-6-against-5"))
    assert robot_edits.uniform(draft, [1]).robots[:, 0].tolist() == [[2, 2, 2], [5, 0, 0]]
    assert robot_edits.mirror(draft, 1).robots[:, 0].tolist() == [[5, 0, 0]] * 2
    assert robot_edits.normalise(draft, [1, 2]).robots[:, 0].tolist() == [[1, 0, 0]] * 2
    counts = robot_edits.randomise(draft, [1, 2], np.random.default_rng(1)).robots
    assert counts.sum(axis=2).tolist() == [[6], [5]] and not (counts % 1).any()

    draft = Draft.of(preset("cyclic-g2"))
    assert robot_edits.normalise(draft, [1, 2]).same_as(draft)
    shares = robot_edits.randomise(draft, [2], np.random.default_rng(1)).robots
    assert shares.sum(axis=2) == pytest.approx(np.ones((2, 3)))
    assert np.array_equal(shares[0], draft.robots[0])
    assert not np.array_equal(shares[1], draft.robots[1])


def test_the_mailbox_delivers_each_action_once_and_ignores_other_servers():
    mailbox, done = Mailbox(), []

    def send(sender, numbers, token=None):
        message = {"token": token or mailbox.receipt()["token"], "sender": sender}
        message["actions"] = [{"number": number} for number in numbers]
        mailbox.deliver(message, lambda action: done.append((sender, action["number"])))

    send("tab", [1, 2])
    send("tab", [2, 3])
    send("tab", [1])
    send("tab", [4], token="from an earlier server")
    send("remounted", [1])
    assert done == [("tab", 1), ("tab", 2), ("tab", 3), ("remounted", 1)]
