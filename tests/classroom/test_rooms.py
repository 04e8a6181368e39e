"""A class, as its teacher and its phones see it."""

import base64
import csv
import io
import json

import numpy as np
import pytest
from pytest import approx

from blotto_core import ScenarioError, preset
from blotto_core.game.plans import Referee
from blotto_ui.views.classroom import theory
from blotto_ui.views.classroom.rooms import polls

pytestmark = pytest.mark.slow

EVEN, LEANING, HEAP = [2, 2, 2], [4, 1, 1], [6, 0, 0]


def test_a_round_from_joining_to_the_reveal(room):
    even, leaning, heap, idle = map(room.phone, ["Even", "Leaning", "Heap", "Idle"])
    first = room.play({even: EVEN, leaning: LEANING, heap: HEAP})
    report = room.teach("state")["report"]
    assert [(row["name"], row["mean"], row["wins"]) for row in report["rows"]] == [
        ("Even", 1, 2),
        ("Leaning", 0, 1),
        ("Heap", -1, 0),
    ]
    assert report["champions"][0]["plan"] == [[EVEN]]
    assert report["equilibrium"]["mean"] >= -1e-6 and report["equilibrium"]["status"] == "proved"
    assert report["reply"]["mean"] == approx(1) and report["reply"]["exact"]
    heatmaps = report["equilibrium"]["heatmaps"][0][0]
    assert heatmaps["shares"][0][0] == approx([0, 0, 1 / 3, 0, 1 / 3, 0, 1 / 3], abs=1e-4)
    assert np.sum(heatmaps["shares"], axis=2) == approx(np.ones((2, 3)), abs=1e-3)

    assert leaning("state")["activity"]["result"]["rank"] == 2
    assert "result" not in idle("state")["activity"]
    opponents = leaning("meeting", activity=first)["opponents"]
    assert opponents == [[even.id, "Even", 1, -1], [heap.id, "Heap", 3, 1]]
    assert leaning("meeting", activity=first, opponent=heap.id)["sides"] == [
        {"own": [LEANING], "other": [HEAP], "gains": [-1, 1, 1]}
    ]

    room.play({even: EVEN, leaning: EVEN}, C="1/2")
    progress = room.teach("state")["report"]["progress"]
    assert [(each["number"], each["C"]) for each in progress] == [(1, 1), (2, 0.5)]


@pytest.mark.parametrize(
    "name", ["travel-closed-bridge", "travel-fast-and-few", "whole-cyclic-ring", "whole-linear"]
)
def test_a_room_on_any_rules(new_class, case, refused, name):
    game = case(f"rules/{name}")
    room, rng = new_class(game), np.random.default_rng(0)
    reach = Referee(game).reach
    phones = [room.phone(name) for name in "ab"]
    activity = room.open_round(str(game.C))
    for phone in phones:
        plan = np.array([[each.sample(rng, 1)[0] for each in side] for side in reach])
        with refused("400: .*places"):
            phone("hand_in", activity=activity, answer=(2 * plan).tolist())
        phone("hand_in", activity=activity, answer=plan.tolist())
    room.teach("show", activity=activity, step=1)
    sides = phones[0]("meeting", activity=activity, opponent=phones[1].id)["sides"]
    means = [phone("state")["activity"]["result"]["mean"] for phone in phones]
    assert np.mean([sum(side["gains"]) for side in sides]) == approx(means[0]) == -means[1]


@pytest.mark.parametrize(
    "changes",
    [
        {"player2": [0, 0, 0]},
        {"node_weights": [0, 0, 0]},
        {"player1": [3e-7, 0, 0], "player2": [0, 2e-7, 0], "C": 1e-7},
        {"player1": [6e9, 0, 0], "player2": [5e9, 0, 0], "C": 1e9},
        {"nodes": ["a"], "edges": [], "player1": [2], "player2": [1]}
        | dict.fromkeys(["node_weights", "positions"]),
    ],
)
def test_a_reveal_of_one_plan_on_an_odd_game(new_class, changes):
    game = preset("one-6-against-5").replace(**changes)
    room = new_class(game)
    room.play({room.phone("A"): [game.player1.tolist(), game.player2.tolist()]}, str(game.C))
    state = json.loads(json.dumps(room.teach("state"), allow_nan=False))
    assert state["report"]["reply"]["mean"] >= state["report"]["equilibrium"]["mean"] - 1e-6
    for (heatmaps,) in state["report"]["equilibrium"]["heatmaps"]:
        assert np.sum(heatmaps["shares"], axis=2) == approx(1, abs=1e-3)


def test_a_mix_far_from_an_equilibrium_is_not_shown_as_one(monkeypatch):
    monkeypatch.setattr(theory, "_EQUILIBRIUM_SECONDS", 1e-9)
    with pytest.raises(ScenarioError, match="nowhere near an equilibrium"):
        list(theory._equilibrium(preset("cyclic-g1")))


def test_plans_stay_hidden_until_the_round_closes(room, refused):
    owner, other = room.phone("Owner"), room.phone("Other")
    activity = room.open_round()
    owner("hand_in", activity=activity, answer=[1.2345, 2, 2.7655])
    other("hand_in", activity=activity, answer=EVEN, student=owner.id)
    seen = [
        other("state"),
        other("game", activity=activity),
        room.teach("state"),
        room.teach("download"),
    ]
    assert "1.2345" not in json.dumps(seen) and room.site.key not in json.dumps(seen)
    for body in ({}, {"opponent": owner.id}):
        with refused("403: .*hidden"):
            other("meeting", activity=activity, **body)
    assert owner("state")["activity"]["answer"] == [[[1.2345, 2, 2.7655]]]

    room.teach("show", activity=activity, step=1)
    with refused("409: Too late"):
        other("hand_in", activity=activity, answer=HEAP)
    with refused("400: step"):
        room.teach("show", activity=activity, step=0)


def test_rooms_are_apart(room, new_class, refused):
    activity = room.play({room.phone("A"): EVEN})
    stranger = new_class(preset("one-g2")).phone("A")
    with refused("409"):
        stranger("meeting", activity=activity)
    with refused("401"):
        stranger("meeting", activity=activity, room=room.code)


def test_one_thing_is_open_at_a_time(room, refused):
    first = room.play({room.phone("A"): EVEN})
    second = room.open_round()
    for action, body in (("open_round", {"C": "1"}), ("show", {"activity": first, "step": 2})):
        with refused("409: Close or discard"):
            room.teach(action, **body)
    with refused("409: No plan"):
        room.teach("show", activity=second, step=1)
    with refused("409: .*stays in the record"):
        room.teach("discard", activity=first)
    room.teach("discard", activity=second)
    assert room.teach("state")["showing"] == first


@pytest.mark.parametrize("lesson", polls.titles())
def test_a_poll_gives_the_tally_and_only_then_the_answer(room, refused, lesson):
    phones = [room.phone(name) for name in "abc"]
    room.teach("open_poll", lesson=lesson)
    activity = room.teach("state")["showing"]
    for phone, choice in zip(phones, (0, 1, 1), strict=True):
        phone("hand_in", activity=activity, answer=choice)
    with refused("400: .*no such choice"):
        phones[0]("hand_in", activity=activity, answer=-1)
    for step, known in enumerate((set(), {"tally"}, {"tally", "right"})):
        if step:
            room.teach("show", activity=activity, step=step)
        for poll in room.teach("state")["poll"], phones[0]("state")["activity"]["poll"]:
            assert poll.keys() & {"tally", "right", "answer"} == known
            assert "{{" not in json.dumps(poll)
    assert poll["tally"][:2] == [1, 2]
    assert bool(poll["map"]) == ("On one node" not in poll["question"])
    assert room.teach("state")["poll"]["explanation"]["text"]


@pytest.mark.parametrize(
    "typed", ["", " \t", "\u200b\u202e", "\u3164", "\u0301", "\ud800", "x" * 25]
)
def test_a_nickname_must_show_and_fit(room, refused, typed):
    with refused("400: .*nickname"):
        room.phone(typed)


def test_joining(room, refused):
    first = room.phone("  Zoe\u0308 \u202e<b> ")
    assert first("join", nickname="A lost reply")["me"]["name"] == "Zoë <b>"
    with refused("409: That nickname is taken"):
        room.phone("ZOË <B>")
    room.teach("settings", locked=True)
    with refused("403: .*locked"):
        room.phone("Late")
    assert first("state", room=room.code.lower())["me"]["id"] == first.id


def test_renaming_hiding_and_removing(room, refused):
    even, leaning, heap = map(room.phone, ["Even", "Rude", "Heap"])
    activity = room.play({even: EVEN, leaning: LEANING, heap: HEAP})
    with refused("409: Someone else"):
        room.teach("rename", student=leaning.id, nickname="even")
    before = heap("state")
    room.teach("rename", student=leaning.id, nickname="Polite")
    assert heap("state") != before  # So that phones list their opponents again.
    assert room.teach("state")["report"]["rows"][1]["name"] == "Polite"

    room.teach("settings", names_hidden=True)
    shown = json.dumps([room.teach("state")["report"], heap("meeting", activity=activity)])
    assert "Polite" not in shown and "Student 2" in shown

    room.teach("remove", student=even.id)
    assert even("state")["me"] is None
    assert leaning("state")["activity"]["result"]["rank"] == 1
    assert room.teach("state")["report"]["reply"]["won"] == 1
    for phone in leaning, heap:
        room.teach("remove", student=phone.id)
    assert room.teach("state")["report"] is None


def test_a_new_phone_gets_the_results_but_no_hidden_plan(room):
    old = room.phone("Even")
    room.play({old: EVEN})
    old("hand_in", activity=room.open_round(), answer=HEAP)
    room.teach("release", student=old.id)
    new = room.phone("even")
    assert (new.id, old("state")["me"]) == (old.id, None)
    activity = new("state")["activity"]
    assert (activity["answer"], activity["earlier"]) == (None, [[EVEN]])


def test_a_locked_class_moves_to_new_phones_and_a_table_keeps_its_plans(room, refused):
    even, heap = room.phone("Even"), room.phone("Heap")
    room.play({even: EVEN, heap: HEAP})
    activity, table = room.open_round(), base64.b64encode(b"Name,1,2,3\nPaper,4,1,1").decode()
    even("hand_in", activity=activity, answer=HEAP)
    room.teach("add_entries", activity=activity, name="form.csv", data=table)
    room.teach("settings", locked=True)
    room.teach("release_all")
    people = [(each["released"], each["answered"]) for each in room.teach("state")["students"]]
    assert people == [(True, False), (True, False), (False, True)]
    with refused("locked"):
        room.phone("Paper")
    moved = room.phone("heap"), room.phone("Even")
    assert [each.id for each in moved] == [heap.id, even.id]
    assert [each("state")["activity"]["earlier"] for each in moved] == [[[HEAP]], [[EVEN]]]


def test_a_table_joins_the_phones_and_replaces_none_of_their_plans(room):
    phone = room.phone("Even")
    table = base64.b64encode(b"Name,1,2,3\nEven,6,0,0\nBad,1,1,1\nPaper,4,1,1").decode()
    for _ in range(2):
        activity = room.open_round()
        phone("hand_in", activity=activity, answer=EVEN)
        reply = room.teach("add_entries", activity=activity, name="form.csv", data=table)
        assert reply["added"] == 2 and "Line 3 ('Bad')" in reply["notes"][0]
        room.teach("show", activity=activity, step=1)
    state = room.teach("state")
    assert [row["name"] for row in state["report"]["rows"]] == ["Even", "Paper", "Even (2)"]
    assert len(state["students"]) == 3


def test_the_download_holds_everything_as_text(room):
    formula, heap, _ = map(room.phone, ["=1+1", "Heap", "Idle"])
    poll = room.play({formula: EVEN, heap: HEAP}) + 1
    room.teach("open_poll", lesson="2-the-graph")
    heap("hand_in", activity=poll, answer=0)
    room.teach("show", activity=poll, step=1)
    rows = list(csv.DictReader(io.StringIO(room.teach("download")["csv"])))
    assert [(row["activity"], row["name"]) for row in rows] == [
        *(("joined", name) for name in ("'=1+1", "Heap", "Idle")),
        *(("round", name) for name in ("'=1+1", "Heap")),
        ("poll", "Heap"),
    ]
    assert [rows[4][column] for column in ("mean", "losses", "node 1")] == ["-1.0", "1", "6.0"]
    assert rows[5]["correct"] == "True"


def test_a_plan_alone_against_the_castles_entries(room, refused):
    ask = room.phone()
    assert "CC BY 4.0" in ask("practice")["credit"]
    result = ask("practice", plan=[3, 5, 8, 10, 13, 1, 26, 30, 2, 2])["result"]
    assert [result[key] for key in ("entries", "wins", "ties", "rank_by_wins")] == [
        1350,
        1132,
        10,
        1,
    ]
    with refused("400: .*places 110"):
        ask("practice", plan=[11] * 10)
