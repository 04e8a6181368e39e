"""Tables of starting amounts and node weights."""

# A sample file reads best on one line.
# ruff: noqa: E501

import datetime
import io
import zipfile

import pytest

from blotto_core import ScenarioError, preset
from blotto_core.files.numbers import parse_number

FIRST, SECOND = [[0.7, 0.1, 0.2]], [[0.25, 0.25, 0.5]]


def amounts_of(preview):
    return preview.scenario.player1.tolist(), preview.scenario.player2.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "node,Player 1,Player 2\nZürich,0.7,0.25\nSão Paulo,0.1,0.25\nOslo,0.2,0.5",
        "P2;P1;NODE\n0,5;0,2;OSLO\n0,25;0,7; zürich \n0,25;0,1;são  paulo",
        "\tOslo\tZürich\tSão Paulo\nplayer2\t1/2\t¼\t1 / 4\nplayer_1\t20%\t70 %\t10,0%",
        'Starts, week 3\n\n,Player 1,Player 2\nZürich,"0,7","0,25"\n\nSão Paulo,.1,2.5e-1\nOslo,0.2,0.5\nTotal,1,1',
        "Rows,3\n\nCity,Player 1,Player 2,Area,Notes\n,share,share,km²,\nZürich,0.7,0.25,88,lake\nSão Paulo,0.1,0.25,1521,\nOslo,0.2,0.5,454,",
        ",node,p1,p2\n0,Zürich,0.7,0.25\n1,São Paulo,0.1,0.25\n2,Oslo,0.2,0.5",
        "Starts\nplayer,Zürich,São Paulo,Oslo,Sum\n1,0.7,0.1,0.2,1\n2,0.25,0.25,0.5,1",
        "player,node,amount\n1,Zürich,0.7\n2,Zürich,0.25\n1,São Paulo,0.1\n2,São Paulo,0.25\n2,Oslo,0.5\n1,Oslo,0.2",
        "Player 1\nZürich,0.7\nSão Paulo,0.1\nOslo,0.2\n\nPlayer 2\nOslo,0.5\nZürich,0.25\nSão Paulo,0.25",
        "node,Player 1,,node,Player 2\nZürich,0.7,,Zürich,0.25\nSão Paulo,0.1,,São Paulo,0.25\nOslo,0.2,,Oslo,0.5",
        'node Player 1 Player 2\nZürich 0,7 0,25\n"São Paulo" 0,1 0,25\nOslo 0,2 0,5',
        "Zürich,0.7,0.25\nSão Paulo,0.1,0.25\nOslo,0.2,0.5",
        "city,Blue,Orange\nZürich,0.7,0.25\nSão Paulo,0.1,0.25\nOslo,0.2,0.5",
        "Player 1,Player 2\n0.7,0.25\n0.1,0.25\n0.2,0.5",
        "Player 2,0.25,0.25,0.5\nPlayer 1,0.7,0.1,0.2",
        "0.7\t0.1\t0.2\n0.25\t0.25\t0.5",
    ],
)
def test_one_type_however_it_is_written(read, cities, text):
    preview = read(text, current=cities)
    assert amounts_of(preview) == (FIRST, SECOND)
    assert preview.scenario.edges == cities.edges


@pytest.mark.parametrize(
    "text",
    [
        "node,P1 R1,P1 R2,P2 R1,P2 R2\n1,1,2,3,1\n2,2,3,1,0\n3,3,1,2,0",
        "node,R2 player 2,R1 player 2,type 2 player 1,type 1 player 1\n3,0,2,1,3\n1,1,3,2,1\n2,0,1,3,2",
        ",Player 1,,Player 2,\n,R1,R2,R1,R2\n1,1,2,3,1\n2,2,3,1,0\n3,3,1,2,0",
        ",Player 1,,Player 2,\nnode,rock,paper,rock,paper\n1,1,2,3,1\n2,2,3,1,0\n3,3,1,2,0",
        "player,type,1,2,3\n1,1,1,2,3\n1,2,2,3,1\n2,1,3,1,2\n2,2,1,0,0",
        ",,1,2,3\nPlayer 1,R1,1,2,3\n,R2,2,3,1\nPlayer 2,R1,3,1,2\n,R2,1,,",
        "Player 1\ntype,1,2,3\nR1,1,2,3\nR2,2,3,1\n\nPlayer 2\ntype,1,2,3\nR1,3,1,2\nR2,1,0,0",
        "Player 1\nnode,R1,R2\n1,1,2\n2,2,3\n3,3,1\nPlayer 2\nnode,R1,R2\n1,3,1\n2,1,0\n3,2,0",
        "player,node,R1,R2\n1,1,1,2\n1,2,2,3\n1,3,3,1\n2,1,3,1\n2,2,1,0\n2,3,2,0",
        "player,type,node,amount\n1,1,1,1\n1,1,2,2\n1,1,3,3\n1,2,1,2\n1,2,2,3\n1,2,3,1\n2,1,1,3\n2,1,2,1\n2,1,3,2\n2,2,1,1",
    ],
)
def test_two_types_on_nodes_whose_names_look_like_amounts(read, text):
    preview = read(text, current=preset("one-g2"), ratios=(3,))
    assert amounts_of(preview) == ([[1, 2, 3], [2, 3, 1]], [[3, 1, 2], [1, 0, 0]])
    assert (preview.scenario.kind, preview.scenario.ratios) == ("linear", (3,))


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("node,1,2,3\n1,5,6,7\n2,0,0,1\n3,4,0,0", {}),
        ("type,1,2,3\n1,5,0,4\n2,6,0,0\n3,7,1,0", {}),
        (",1,2,3\n1,5,0,4\n2,6,0,0\n3,7,1,0", {"nodes_in": "columns"}),
        (",3,2,1\nR1,4,0,5\nR3,0,1,7\nR2,0,0,6", {}),
        (",Node 3,Node 2,Node 1\nR1,4,0,5\nR2,0,0,6\nR3,0,1,7", {}),
        ("node,R1,R2,R3\n3.0,4,0,0\n1.0,5,6,7\n2.0,0,0,1", {}),
        ("R1,R2,R3\n5,6,7\n0,0,1\n4,0,0", {}),
        ("5,6,7\n0,0,1\n4,0,0", {"nodes_in": "rows"}),
        ("5,0,4\n6,0,0\n7,1,0", {"nodes_in": "columns"}),
    ],
)
def test_three_types_on_three_nodes(read, text, choices):
    game = preset("cyclic-g2")
    preview = read(text, role="player2", current=game, **choices)
    assert amounts_of(preview) == (game.player1.tolist(), [[5, 0, 4], [6, 0, 0], [7, 1, 0]])


@pytest.mark.parametrize(
    ("text", "choices", "row"),
    [
        ("Oslo\t1,250\nZürich\t0,5", {}, [0.5, 0, 1.25]),
        ("Oslo\t1,250\nZürich\t0.5", {}, [0.5, 0, 1250]),
        ("Oslo;1.250\nZürich;3", {"decimal": "comma"}, [3, 0, 1250]),
        ("Oslo,1.250\nZürich,-", {}, [0, 0, 1.25]),
        ("0,7\n0,1\n0,2", {"decimal": "comma"}, [0.7, 0.1, 0.2]),
        ("Player 1\n70%\n10%\n20%", {}, [0.7, 0.1, 0.2]),
        ("node,amount,area\nOslo,2,454", {}, [0, 0, 2]),
        ("São Paulo 3\nOslo 2", {}, [0, 3, 2]),
    ],
)
def test_one_player(read, cities, text, choices, row):
    assert amounts_of(read(text, role="player1", current=cities, **choices)) == ([row], [[8] * 3])


def test_weights_gaps_and_spare_columns_are_reported(read, said, cities):
    preview = read("node,Weight,Player 1,Area\nOslo,3,,454\nZürich,2,1,88", current=cities)
    assert preview.scenario.node_weights.tolist() == [2, 1, 3]
    assert amounts_of(preview) == ([[1, 0, 0]], [[8, 8, 8]])
    assert "Player 1: 0 where the table has no number, on 'São Paulo', 'Oslo'" in said(
        preview, "assumed"
    )
    assert "'Area'" in said(preview, "ignored")


def test_a_files_name_can_say_whose_it_is(read, cities):
    preview = read("Oslo,2", "class/Player 2.csv", current=cities)
    assert amounts_of(preview) == ([[9, 9, 9]], [[0, 0, 2]])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node,p1\nZurch,1\nOslo,2", "line 2, column 1: 'Zurch' is not a node .* mean 'Zürich'"),
        ("Zurch,1,1\nOslo,2,2", "'Zurch' is not a node"),
        (",Zurch,Oslo\np1,1,2", "line 1, column 2: 'Zurch' is not a node"),
        ("node,p1\nOslo,1\nParis,2", "'Paris' is not a node"),
        ("node,p1\nx,1\ny,2\nz,3", "names none of the game's nodes"),
        ("node,p1\nOslo,1\noslo,2", "line 3, column 1: the node 'Oslo' is listed twice"),
        ("node,p1\nOslo,n/a\nZürich,1", r"line 2, column 2 \(node 'Oslo'\): .* got 'n/a'"),
        ("node,p1,p2\nOslo,#REF!,1", "got '#REF!'"),
        ("player,Oslo,Zürich", "no numbers under them"),
        ("node,p1\nOslo,-1", "must not be negative"),
        ("node,p1\nOslo,1e20", "too large"),
        ("node;p1\nOslo;03-Jan\nZürich;1", "looks like a date"),
        ("node;p1\nOslo;1,250", "1250 with a decimal point, and 1.25 with a decimal comma"),
        ("node,p1,p2\nOslo,0,5,0,2", "no heading. If the numbers have decimal commas"),
        (",Oslo,Zürich\np1,0,5,0,2", "no node's name. If the numbers have decimal commas"),
        ("0,7\n0,1\n0,2", "two numbers, or one with a decimal comma"),
        ("1,2,3\n4,5,6\n7,8,9", "as many rows as columns"),
        ("node,amount\nOslo,1", "whose robots"),
        ("node,Player 1,Player 3\nOslo,1,1", "players 1 and 2 only"),
        ("node,p1 r1,p1 r3\nOslo,1,1", "numbered from 1"),
        ("node,p1,p1\nOslo,1,1", "twice"),
        ("node,p1 r1,p1 r2,p2 r1\nOslo,1,1,1", "both need the same types"),
        ("node,p1,node,p2\nOslo,1,Zürich,1\nZürich,2,Oslo,3", "in another order"),
        ("node," + ",".join(f"p1 r{n}" for n in range(1, 12)) + "\nOslo" + ",1" * 11, "limit is 10"),
    ],
)  # fmt: skip
def test_faults_are_named(read, cities, text, cause):
    with pytest.raises(ScenarioError, match=cause):
        read(text, role="amounts", current=cities)


def test_names_on_both_sides_are_not_guessed(read):
    with pytest.raises(ScenarioError, match="both the rows and the columns"):
        read(",1,2,3\n1,5,0,4\n2,6,0,0\n3,7,1,0", role="player1", current=preset("cyclic-g2"))


def test_a_whole_game_in_one_workbook(read, said, workbook):
    def format_cells(book):
        book["Player 1"]["C3"].number_format = "0%"
        book["Old"].sheet_state = "hidden"

    sheets = {
        "Notes": [["Author", "a teacher"], ["Year", 2024]],
        "Roads": [["from", "to"], [1, 2], [2, 3.0]],
        "Player 1": [
            [],
            [None, "node", "share"],
            [None, 1, 0.7],
            [None, 2, "0,1"],
            [None, 3, 1.125],
        ],
        "Player 2": [["node", 3, 2, 1], ["robots", 0.5, "1/4", "=1/4"]],
        "Old": [["node", "Player 1"], [1, 99]],
    }
    preview = read(workbook(sheets, format_cells))
    assert preview.scenario.edges == (("1", "2"), ("2", "3"))
    assert amounts_of(preview) == ([[0.7, 0.1, 1.125]], SECOND)
    assert "'Notes'" in said(preview, "ignored")
    assert "Hidden sheets: 'Old'" in said(preview, "ignored")


def test_two_sheets_for_one_player_need_a_choice(read, workbook, cities):
    data = workbook({f"Week {n}": [["node", "Player 1"], ["Oslo", n]] for n in (1, 2)})
    with pytest.raises(ScenarioError, match="choose a sheet"):
        read(data, current=cities)
    assert read(data, current=cities, sheet="week 2").scenario.player1.tolist() == [[0, 0, 2]]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (datetime.date(2024, 1, 3), "'2024-01-03'. It looks like a date"),
        ("=B3*2", "never been computed"),
    ],
)
def test_cells_that_hold_no_number(read, workbook, cities, cell, cause):
    data = workbook({"S": [["node", "Player 1"], ["Oslo", cell], ["Zürich", 1]]})
    with pytest.raises(ScenarioError, match=f"sheet 'S': cell B2 .*{cause}"):
        read(data, current=cities)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *{"1/3": 1 / 3, "1 1/2": 1.5, "1½": 1.5, "0,125": 0.125, "0.7%": 0.007, "−2": -2}.items(),
        *{"1,234.5": 1234.5, "1.234,5": 1234.5, "1\u202f234,5": 1234.5, "1'234": 1234}.items(),
        *{"1,234,567": 1234567, "1,5E+3": 1500, "１２": 12, "1234,567": 1234.567}.items(),
        ("٠٫٢٥", 0.25),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1/0", "1_000", "1,2,3", "10²", "5 kg", "1 2", "--1", "."]
)
def test_what_is_not_a_number(text):
    with pytest.raises(ScenarioError, match="expected a number"):
        parse_number(text)


def ods(*rows):
    table = "".join(rows)
    content = (
        '<o:document-content><o:automatic-styles><s:style s:name="off"><s:table-properties t:display="false"/></s:style></o:automatic-styles>'
        f'<o:body><o:spreadsheet><t:table t:name="Old" t:style-name="off">{table}</t:table><t:table t:name="S">{table}</t:table></o:spreadsheet></o:body></o:document-content>'
    )  # fmt: skip
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", content)
    return output.getvalue()


def test_libreoffice_sheets(read, said, cities):
    def row(*cells):
        return f'<t:table-row>{"".join(cells)}<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'

    def word(text):
        return f'<t:table-cell o:value-type="string"><x:p>{text}</x:p></t:table-cell>'

    number = '<t:table-cell o:value-type="percentage" o:value="1.125" t:number-columns-repeated="2"><x:p>113%</x:p></t:table-cell>'
    rows = [
        row("<t:table-cell/>", word("Player 1"), word("Player 2")),
        row(word("São<x:s/><x:span>Pau</x:span>lo"), number),
        '<t:table-row t:number-rows-repeated="1000000"><t:table-cell/></t:table-row>',
    ]
    preview = read(ods(*rows), current=cities)
    assert amounts_of(preview) == ([[0, 1.125, 0]], [[0, 1.125, 0]])
    assert "Hidden sheets: 'Old'" in said(preview, "ignored")
    with pytest.raises(ScenarioError, match="more cells"):
        read(ods(f'<t:table-row t:number-rows-repeated="999999999">{number}</t:table-row>'))
