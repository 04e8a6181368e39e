import io

import numpy as np
import openpyxl
import pytest

from blotto_core import PRESETS, Scenario, ScenarioError, preset
from blotto_core.files.choices import Source
from blotto_core.files.entries import read_entries, template
from blotto_core.game.plans import Referee

UNEVEN = preset("one-6-against-5")
EVEN = UNEVEN.replace(player2=[6, 0, 0])


def open_game(nodes, **settings):
    start = [6] + [0] * (len(nodes) - 1)
    edges = [(nodes[0], node) for node in nodes[1:]]
    return Scenario(
        nodes=nodes, edges=edges, C=1, **{"player1": start, "player2": start} | settings
    )


def read(table, game=EVEN):
    return read_entries(
        game, Source("form.csv", table.encode() if isinstance(table, str) else table)
    )


@pytest.mark.parametrize(
    "table",
    [
        "Name,1,2,3\nZoë,3,2,1",
        "Name,Castle 3,castle2,CASTLE 01\nZoë,1,2,3",
        'Timestamp,Your name,Castle 1,Castle 2,Castle 3,Why 3?\n2026/01/02,Zoë,3,2,1,"a,\nb"',
        "Name,Round 2,Castle 1 (3 points),Castle 2 (1 point),Castle 3 (2 points)\nZoë,1,3,2,1",
        "Q1. Name,Q2. Robots for 1,Q3. Robots for 2,Q4. Robots for 3\nZoë,3,2,1",
        "Name,1. Castle 3,2. Castle 1,3. Castle 2\nZoë,1,3,2",
        "Name,Split your 6 robots [Node 1],Split your 6 robots [Node 2],[Node 3]\nZoë,3,2,1",
        "ID,Email,Name,Choose a nickname,Field 1,Field 2,Field 3\n1,anonymous,,Zoë,3,2,1",
        "Results of round 1\n\nNom;Château 1;Château 2;Château 3\nZoë;3,0;2,0;1,0",
        "Name,1. Robots for 3,2. Robots for 1,3. Robots for 2\nZoë,1,3,2",
        "Player\t1\t2\t3\nZoë\t3\t2\t1",
        "Name,P1 1,P1 2,P1 3,P2 1,P2 2,P2 3\nZoë,3,2,1,0,0,6",
    ],
)
def test_headings_as_forms_have_them(table):
    entries = read(table)
    assert (entries.names, entries.plans.ravel().tolist()) == (["Zoë"], [3, 2, 1])


@pytest.mark.parametrize(
    ("nodes", "headings"),
    [
        (["Virginia", "West Virginia", "Ohio"], "To Virginia,To West Virginia,To Ohio"),
        (["Castle 1", "Castle 2", "Castle 3"], "1,2,3"),
        (["A", "B", "C"], "Town A,Town B,Town C,Leave a comment"),
        (["a", "A", "🏰"], "a,A,🏰"),
        (["P1", "P2", "Name"], "P1,P2,Name"),
    ],
)
def test_nodes_with_awkward_names(nodes, headings):
    entries = read(f"{headings}\n3,2,1", open_game(nodes))
    assert (entries.names, entries.plans.ravel().tolist()) == (["Entry 1"], [3, 2, 1])


def test_bad_rows_are_named_and_the_rest_are_kept():
    entries = read("Comment,1,2,3\nx,6,,\nx,two,2,2\nx,1,1,1\nx,-1,4,3\nx\nx,1/2,5.5,0")
    assert entries.names == ["Entry 1", "Entry 6"]
    assert entries.plans.squeeze().tolist() == [[6, 0, 0], [0.5, 5.5, 0]]
    causes = ["got 'two'", "places 3 in all", "gets -1", "places 0 in all"]
    assert [row.line for row in entries.left_out] == [3, 4, 5, 6]
    assert all(cause in row.reason for cause, row in zip(causes, entries.left_out, strict=True))
    assert entries.notes == ["Skipped columns: 'Comment'."]


def test_names_may_repeat_or_come_in_two_parts():
    entries = read("First name,Last name,1,2,3\nBlue,Fox,6,0,0\nBlue,Fox,0,6,0")
    assert entries.names == ["Blue Fox"] * 2 and "share a name" in entries.notes[0]


@pytest.mark.parametrize(
    "table",
    [
        "Name,Player 2: 1,Player 2: 2,Player 2: 3,player1 1,player1 2,player1 3\nZ,0,1,4,3,2,1",
        "Name,P1_1,P1_2,P1_3,Castle 1 (side 2),Castle 2 (side 2),Castle 3 (side 2)\nZ,3,2,1,0,1,4",
        "Name,Castle 1,Castle 2,Castle 3,Castle 1,Castle 2,Castle 3\nZ,3,2,1,0,1,4",
        "Name,Side,1,2,3\nZ,2,0,1,4\nZ,1,3,2,1",
        "Name,As,1,2,3\nZ,Player 1,3,2,1\nHalf,Player 1,6,0,0\nz,Player 2,0,1,4",
    ],
)
def test_a_plan_for_each_side(table):
    entries = read(table, UNEVEN)
    assert (entries.names, entries.plans.ravel().tolist()) == (["Z"], [3, 2, 1, 0, 1, 4])


@pytest.mark.parametrize(
    "table",
    [
        "Name,Heavy tanks on a,Heavy tanks on b,Tanks on a,Tanks on b\nZ,0,2,5,1",
        "Name,a R1,b R1,a type 2,b type 2\nZ,5,1,0,2",
        "Name,Robot,a,b\nZ,Heavy tank,0,2\nZ,tank,5,1",
    ],
)
def test_several_types(table):
    starts = dict.fromkeys(["player1", "player2"], ((6, 0), (2, 0)))
    game = open_game(["a", "b"], kind="linear", ratios=[2], **starts)
    entries = read(table, game.replace(type_names=["Tank", "Heavy tank"]))
    assert entries.plans.squeeze().tolist() == [[5, 1], [0, 2]]


@pytest.mark.parametrize("name", PRESETS)
def test_the_template_is_read_back(name):
    game = preset(name)
    referee = Referee(game)
    plan = np.array([[game.start(side + 1)] for side in range(referee.sides)]).reshape(
        referee.shape
    )
    reachable = np.array([[each.high > 0 for each in side] for side in referee.reach])
    row = ",".join(["Stay", *map(str, plan[reachable])])
    assert read(template(game) + row.encode(), game).plans.tolist() == [plan.tolist()]


def test_a_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Notes on round 1"])
    sheet = book.create_sheet("Responses")
    for row in (["Name", 1, 2, 3], ["Z", 2.5, 2.5, 1]):
        sheet.append(row)
    book.save(file := io.BytesIO())
    assert read(file.getvalue()).plans.ravel().tolist() == [2.5, 2.5, 1]


@pytest.mark.parametrize(
    ("table", "game", "cause"),
    [
        ("Name,Castle 1,Castle 3,Round 2\nZ,3,2,1", EVEN, "no column for 'Node 2'"),
        ("Name,1,2,3\nZ,2,2,2", UNEVEN, "no column for 'Player 1: Node 1'.*a plan for each"),
        ("Name,1,2,3,3\nZ,2,2,1,1", EVEN, "are for the same node"),
        ("Side,1,2,3\n1,2,2,2\n2,5,0,0", UNEVEN, "a name column is needed"),
        ("Name,1,2,3", EVEN, "no legal entry"),
        ("Name,1,2,3\nZ,1,1,1", EVEN, "no legal entry. Line 2"),
        ("1,2,3" + "\n2,2,2" * 10_001, EVEN, "limit is 10,000"),
        ("", EVEN, "empty"),
    ],
    ids=range(8),
)
def test_a_table_that_cannot_be_read_says_why(table, game, cause):
    with pytest.raises(ScenarioError, match=f"form.csv: .*{cause}"):
        read(table, game)
