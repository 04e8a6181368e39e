import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blotto_core import Scenario, ScenarioError
from blotto_ui.views.draw import edge_text
from blotto_ui.views.draw.draft import Draft

AWKWARD = st.text(st.sampled_from('ab1 -<>=,;"\\\n\t→–é.\u2028'), min_size=1, max_size=6)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 -> 2 -> 3 -> 1", "12 23 31"),
        ("1->2, 2→3;3>1\r\n\r\n", "12 23 31"),
        ("1 2\n2,3\n3\t1", "12 23 31"),
        ("1 <- 2", "21"),
        ("1 <-> 2", "12 21"),
        ("1-2", "12 21"),
        ("1 -- 2 - 3", "12 21 23 32"),
        ("1 --> 1", "11"),
        ("(1, 2), (2, 3)", "12 23"),
    ],
)
def test_ways_of_typing_edges(text, edges):
    assert edge_text.read(text)[1] == [tuple(pair) for pair in edges.split()]


def test_names_may_hold_spaces_and_hyphens():
    nodes, edges = edge_text.read('New York -> north-east\n"Los Angeles"\nOld Town', {"Old Town"})
    assert nodes == ["New York", "north-east", "Los Angeles", "Old Town"]
    assert edges == [("New York", "north-east")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 -> 2\n2 ->", "Line 2.*one arrow between"),
        ("1 -> -> 2", "one arrow between"),
        ("1 2 3", "put an arrow"),
        ('"a -> b', "not closed"),
        (" \n", "at least one edge"),
    ],
)
def test_unclear_text_is_refused_with_its_line(text, message):
    with pytest.raises(ScenarioError, match=message):
        edge_text.read(text)


@settings(derandomize=True, deadline=None)
@given(st.lists(AWKWARD.filter(str.strip), min_size=1, max_size=4, unique=True), st.data())
def test_what_is_written_reads_back(nodes, data):
    edges = data.draw(st.sets(st.tuples(st.sampled_from(nodes), st.sampled_from(nodes))))
    empty = [0] * len(nodes)
    draft = Draft.of(Scenario(nodes=nodes, edges=list(edges), player1=empty, player2=empty, C=1))
    read_nodes, read_edges = edge_text.read(edge_text.write(draft))
    assert (set(read_nodes), set(read_edges)) == (set(nodes), edges)


@settings(derandomize=True, deadline=None)
@given(st.lists(AWKWARD).map("".join))
def test_any_text_gives_a_graph_or_a_message(text):
    try:
        nodes, edges = edge_text.read(text)
    except ScenarioError as error:
        assert str(error).startswith(("Line", "Type"))
    else:
        assert {end for edge in edges for end in edge} <= set(nodes)
