import networkx as nx
import pytest

from blotto_core.game import generators
from blotto_core.game.scenario import Scenario
from blotto_core.game.validation import ScenarioError


def as_networkx(graph):
    result = nx.empty_graph(graph.size, nx.DiGraph)
    result.add_edges_from(graph.edges)
    return result


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (generators.ring(4), "01 12 23 30"),
        (generators.ring(3, two_way=True), "01 02 10 12 20 21"),
        (generators.path(6), "01 12 23 34 45"),
        (generators.star(4), "01 02 03"),
        (generators.star(3, two_way=True), "01 02 10 20"),
        (generators.grid(2, 3), "01 03 12 14 25 34 45"),
        (generators.grid(3, 1, two_way=True), "01 10 12 21"),
        (generators.complete(3), "01 02 10 12 20 21"),
    ],
)
def test_shapes_have_their_edges_and_a_drawing(graph, expected):
    assert [f"{tail}{head}" for tail, head in graph.edges] == expected.split()
    assert len(set(graph.positions)) == graph.size
    assert all(0 <= value <= 1 for point in graph.positions for value in point)


@pytest.mark.parametrize("size", [1, 2, 3])
@pytest.mark.parametrize("shape", ["ring", "path", "star", "complete", "random_graph"])
def test_tiny_graphs_are_games_without_loops(shape, size):
    graph = getattr(generators, shape)(size)
    game = Scenario(**graph.named(), player1=[1] * size, player2=[1] * size, C=1)
    assert len(game.nodes) == size
    assert all(tail != head for tail, head in game.edges)


@pytest.mark.parametrize("two_way", [False, True])
def test_random_graph_is_sparse_connected_and_repeatable(two_way):
    graph = generators.random_graph(30, out_degree=3, seed=4, two_way=two_way)
    assert len(graph.edges) == 90
    assert nx.is_strongly_connected(as_networkx(graph))
    assert graph == generators.random_graph(30, out_degree=3, seed=4, two_way=two_way)
    assert graph != generators.random_graph(30, out_degree=3, seed=5, two_way=two_way)


def test_random_graph_stops_at_complete():
    assert generators.random_graph(4, out_degree=99).edges == generators.complete(4).edges


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: generators.ring(501), "limit is 500"),
        (lambda: generators.grid(23, 22), "506, and the limit is 500"),
        (lambda: generators.path(0), "whole number from 1"),
        (lambda: generators.random_graph(5, out_degree=0.5), "at least 1"),
        (lambda: generators.random_graph(5, seed=-1), "seed"),
    ],
)
def test_bad_sizes_are_refused(make, message):
    with pytest.raises(ScenarioError, match=message):
        make()
