import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

from blotto_core import Scenario, preset
from blotto_ui.figures.analysis.layout import node_positions


def on(graph):
    return Scenario.from_graph(graph, player1={}, player2={}, C=1)


def test_nodes_are_apart_and_inside_the_unit_square(result):
    points = node_positions(result.scenario)
    assert points.shape == (len(result.scenario.nodes), 2)
    assert points.min() > 0.09 and points.max() < 0.91
    assert pdist(points).min(initial=1) > 0


def test_a_drawing_keeps_its_proportions_and_its_way_up():
    drawn = preset("one-g2").replace(positions=[(-100, 500), (300, 500), (-100, 700)])
    assert node_positions(drawn) == pytest.approx(np.array([[0.1, 0.3], [0.9, 0.3], [0.1, 0.7]]))


def test_a_drawing_with_every_node_in_one_place_is_laid_out_afresh():
    assert pdist(node_positions(preset("one-g2").replace(positions=[(1, 1)] * 3))).min() > 0.5


def test_a_shuffled_ring_is_drawn_as_a_ring():
    order = np.random.default_rng(0).permutation(40)
    graph = nx.empty_graph(40)
    nx.add_cycle(graph, order.tolist())
    points = node_positions(on(graph))[order]
    assert np.linalg.norm(points - 0.5, axis=1) == pytest.approx(0.4, abs=0.02)
    assert np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1).max() < 0.08


@pytest.mark.parametrize("graph", [nx.star_graph(20), nx.complete_graph(30), nx.empty_graph(30)])
def test_nodes_with_the_same_neighbours_do_not_overlap(graph):
    assert pdist(node_positions(on(graph))).min() > 0.05


@pytest.mark.parametrize("size", [7, 12, 200])
def test_a_long_road_is_bent_so_that_its_nodes_have_twice_the_room(size):
    distances = squareform(pdist(node_positions(on(nx.path_graph(size))))) + np.eye(size)
    assert np.median(distances.min(axis=1)) > 2 * 0.8 / (size - 1)
    assert (abs(distances.argmin(axis=1) - np.arange(size)) == 1).all()


def test_a_grid_stays_straight():
    points = node_positions(on(nx.grid_2d_graph(3, 14)))
    assert np.ptp(points[:, 1]) < 0.2
