"""Reachable sets, heatmaps and the picture of the graph."""

import numpy as np
import plotly.graph_objects as go
import pytest
from plotly.io.json import to_json_plotly
from scipy.spatial import ConvexHull

from blotto_core import Mix, preset
from blotto_ui.figures.analysis.focus import linked_nodes, neighbourhood
from blotto_ui.figures.analysis.layout import node_positions
from blotto_ui.figures.analysis.moves import move_rows, strategy_flows
from blotto_ui.figures.analysis.payoffs import node_chances
from blotto_ui.figures.analysis.shapes import faces, lattice, lattice_cells
from blotto_ui.figures.graph import chances_figure, graph_figure
from blotto_ui.figures.mix import amounts_figure, mix_figure
from blotto_ui.figures.parts import percent
from blotto_ui.figures.reachable import reachable_figure
from blotto_ui.figures.responses import landscape_figure, responses_figure
from blotto_ui.figures.simplex import density_figure


def all_figures(result):
    scenario, mix = result.scenario, result.player1
    flows, nodes = strategy_flows(scenario, 1, mix.allocations[0]), linked_nodes(scenario, 3)
    figures = [
        graph_figure(scenario, flows={1: flows}, outcomes=np.linspace(-1, 1, len(scenario.nodes))),
        chances_figure(scenario, node_chances(scenario, mix, result.player2).shares),
        mix_figure(scenario, mix, 1),
        amounts_figure(scenario, mix, 1),
        reachable_figure(scenario, 1, 0, mix, nodes=nodes),
        landscape_figure(result, 1, flows, 0, nodes),
        responses_figure(result, 1),
    ]
    if len(nodes) == 3 and scenario.player1[0].any():
        figures.append(density_figure(scenario, mix, 1))
    return figures


def heatmaps(figure):
    return [trace for trace in figure["data"] if trace["type"] == "heatmap"]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_every_game_has_every_figure_with_hover_text(result):
    for figure in all_figures(result):
        assert any(trace.get("hovertemplate") or trace.get("hovertext") for trace in figure["data"])
        assert "null" not in to_json_plotly(figure["layout"])


def test_plotly_knows_every_setting_and_names_stay_text(hostile_result):
    for figure in all_figures(hostile_result):
        shown = repr(go.Figure(figure).to_plotly_json())
        assert "<img" not in shown and "</script" not in shown
        assert "%{x} **" not in repr(figure["data"])  # Only traces have templates.


def test_figures_of_a_very_wide_mix_stay_small(random_result):
    for figure in all_figures(random_result(preset("cyclic-g3"), 1500)):
        assert len(to_json_plotly(figure)) < 350_000


def test_the_star_is_the_start_and_the_dots_are_the_mix(result, trace):
    scenario, mix = result.scenario, result.player2
    nodes = linked_nodes(scenario, 3)
    figure = reachable_figure(scenario, 2, 0, mix, nodes=nodes)
    star, dots = trace(figure, "Start"), trace(figure, "Strategies")
    assert dots["marker"]["color"].sum() == pytest.approx(1)
    for axis, node in zip("xyz", nodes, strict=False):
        assert star[axis].tolist() == [scenario.player2[0, node]]
        mean = mix.probabilities @ mix.allocations[:, 0, node]
        assert dots["marker"]["color"] @ dots[axis] == pytest.approx(mean)


@pytest.mark.parametrize("nodes", [(0, 1, 4), (1, 2, 3), (0, 2, 3)])
def test_a_projection_is_the_hull_of_all_vertices(nodes, trace):
    scenario = preset("cyclic-g3")
    surface = trace(reachable_figure(scenario, 1, 1, nodes=nodes), "Reachable set")
    points = np.column_stack([surface[axis] for axis in "xyz"])
    triangles = points[np.column_stack([surface[axis] for axis in "ijk"])]
    hull = ConvexHull(scenario.reachable_set(1, 1).vertices()[:, nodes])
    sides = triangles[:, 1:] - triangles[:, :1]
    assert np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum() / 2 == pytest.approx(
        hull.area
    )
    assert ConvexHull(points).volume == pytest.approx(hull.volume)


@pytest.mark.parametrize(("edges", "corners"), [([], 1), ([(1, 2)], 2), ([(1, 2), (1, 3)], 3)])
def test_a_point_a_segment_and_a_triangle_are_one_face(edges, corners):
    reachable = preset("one-g2").replace(edges=edges).reachable_set(1)
    assert [len(face) for face in faces(reachable.projection([0, 1, 2]))] == [corners]


def test_a_small_mix_has_a_row_per_strategy_as_tall_as_it_is_likely():
    mix = Mix([0.25, 0.75], [[[0.7, 0.1, 0.2]], [[0.2, 0.7, 0.1]]])
    (heatmap,) = heatmaps(mix_figure(preset("one-g2"), mix, 1))
    assert heatmap["y"].tolist() == [0, 0.75, 1]
    assert heatmap["z"] == pytest.approx(np.array([[0.2, 0.7, 0.1], [0.7, 0.1, 0.2]]))


@pytest.mark.parametrize("by_likeness", [True, False])
def test_merged_rows_keep_every_mean(random_result, by_likeness):
    wide = random_result(preset("cyclic-g3"), 1200)
    mix = wide.player1
    panels = heatmaps(mix_figure(wide.scenario, mix, 1, by_likeness=by_likeness))
    assert len(panels) == 3
    for index, panel in enumerate(panels):
        assert 100 <= len(panel["z"]) <= 160
        means = mix.probabilities @ mix.allocations[:, index]
        assert np.diff(panel["y"]) @ panel["z"] == pytest.approx(means)


def test_amounts_fall_in_the_right_cells():
    mix = Mix([0.25, 0.75], [[[6, 0, 0]], [[2, 0, 4]]])
    (heatmap,) = heatmaps(amounts_figure(preset("one-6-against-5"), mix, 1))
    cells = {
        (node, heatmap["y"][row]): heatmap["z"][row, node]
        for row, node in np.argwhere(heatmap["z"]).tolist()
    }
    assert cells == {(0, 6): 0.25, (0, 2): 0.75, (1, 0): 1, (2, 0): 0.25, (2, 4): 0.75}


def test_density_holds_all_the_probability_where_it_is_played(random_result, trace):
    wide = random_result(preset("cyclic-g3"), 600)
    cells = trace(density_figure(wide.scenario, wide.player1, 1, 2, nodes=[0, 4]), "Cells")
    means = wide.player1.probabilities @ wide.player1.allocations[:, 2]
    chances = cells["marker"]["color"]
    assert chances.sum() == pytest.approx(1)
    assert [chances @ cells["a"], chances @ cells["b"]] == pytest.approx(means[[0, 4]], abs=0.005)


def test_each_point_is_counted_in_a_cell_that_holds_it():
    shares = np.vstack([np.eye(3), np.random.default_rng(0).dirichlet(np.ones(3), 200)])
    cells = lattice(7)[lattice_cells(shares, 7)]
    assert np.linalg.solve(cells.swapaxes(1, 2), shares[:, :, None]).min() > -1e-9


def test_arrows_are_the_moves_and_point_at_their_targets():
    scenario = preset("one-g2")
    flows = strategy_flows(scenario, 1, np.array([[0.3, 0.4, 0.3]]))
    assert move_rows(scenario, flows) == [
        ("1", "2", 0, pytest.approx(0.4)),
        ("2", "3", 0, pytest.approx(0.1)),
    ]
    figure = graph_figure(scenario, amounts={}, flows={1: flows})
    (labels,) = [trace for trace in figure["data"] if trace.get("meta") == "moves"]
    assert labels["hovertext"] == ["Player 1, 1 → 2: 0.4", "Player 1, 2 → 3: 0.1"]
    (heads,) = [trace for trace in figure["data"] if trace.get("meta") == "arrowheads"]
    tips = np.column_stack([heads["x"], -heads["y"]])[::5]
    distances = np.linalg.norm(tips[:, None] - node_positions(scenario), axis=2)
    assert distances.argmin(axis=1).tolist() == [1, 2]


def test_each_type_moves_in_its_own_colour_and_every_move_is_labelled(random_result):
    played = random_result(preset("cyclic-g3"))
    flows = strategy_flows(played.scenario, 1, played.player1.allocations[0])
    traces = graph_figure(played.scenario, amounts={1: flows.sum(axis=1)}, flows={1: flows})["data"]
    heads = [trace["fillcolor"] for trace in traces if trace.get("meta") == "arrowheads"]
    legend = {trace["name"]: trace["fillcolor"] for trace in traces if trace["showlegend"]}
    assert legend == dict(zip(["R1", "R2", "R3"], heads, strict=True)) and len(set(heads)) == 3
    (labels,) = [trace["text"] for trace in traces if trace.get("meta") == "moves"]
    assert "".join(labels).count("R") == len(move_rows(played.scenario, flows))


def test_no_label_of_a_move_is_out_of_range():
    scenario, flows = preset("cyclic-g2"), np.zeros((3, 3, 3))
    flows[:, 1, 2] = 0.1
    figure = graph_figure(scenario, amounts={}, flows={1: flows})
    (labels,) = [trace for trace in figure["data"] if trace.get("meta") == "moves"]
    low, high = figure["layout"]["yaxis"]["range"]
    assert low + 0.05 < labels["y"][0] < high


def test_a_complete_graph_has_no_arrows_and_an_open_field_names_every_node():
    college = preset("college-538")
    figure = graph_figure(college)
    names = [name for trace in figure["data"] for name in trace.get("text", ())]
    assert len(set(names)) == 51 and "California" in names
    assert len(to_json_plotly(figure)) < 20_000
    barred = graph_figure(college.replace(closed=[{"edge": ["Ohio", "Iowa"]}]))
    assert barred["layout"]["xaxis"]["title"]["text"] == "Every node has an edge to every other."


def test_an_illegal_strategy_has_no_moves():
    assert strategy_flows(preset("one-g2"), 1, np.array([[0, 0, 1.0]])) is None


def test_a_close_up_holds_every_move_of_its_node(random_result):
    played = random_result(preset("cyclic-g3"))
    flows = strategy_flows(played.scenario, 1, played.player1.allocations[0])
    part, near = neighbourhood(played.scenario, flows, 1)
    whole = {row for row in move_rows(played.scenario, flows) if "2" in row[:2]}
    assert part.nodes[0] == "2"
    assert whole and whole <= set(move_rows(part, flows[:, near][:, :, near]))


@pytest.mark.parametrize(("spacing", "is_numbered"), [(0.5, True), (0.02, False)])
def test_nodes_too_small_for_numbers_are_pies(spacing, is_numbered):
    game = preset("one-g2").replace(positions=[[0, 0], [spacing, 0], [1, 1]])
    traces = chances_figure(game, np.full((3, 5), 0.2))["data"]
    assert any("40%" in "".join(trace.get("text", ())) for trace in traces) == is_numbered
    assert any("40%" in "".join(trace.get("hovertext", ())) for trace in traces)


def test_a_ring_is_divided_as_the_chances_are(trace):
    shares = np.array([[0.5, 0.1, 0.1, 0.1, 0.2], [0, 0, 1, 0, 0], [0, 0, 0, 0, 1]])
    figure = chances_figure(preset("one-g2"), shares)

    def area(name):
        x, y = (trace(figure, name)[axis] for axis in "xy")
        return abs(np.nansum(x[:-1] * y[1:] - x[1:] * y[:-1]))

    assert area("Player 1 wins") / area("Player 2 wins") == pytest.approx(0.5 / 1.2, rel=0.01)
    assert area("Tie") / area("Player 2 wins") == pytest.approx(1.1 / 1.2, rel=0.01)


def test_only_the_impossible_and_the_certain_read_as_such():
    chances = [0, 1e-7, 0.0012, 1 / 3, 0.99999, 1]
    assert list(map(percent, chances)) == ["0%", "<0.01%", "0.12%", "33.3%", ">99.9%", "100%"]


def test_a_scene_shows_names_without_entities():
    names = ["R&D", "$5", "<b>x"]
    game = preset("one-g2").replace(nodes=names, edges=[names[:2], names[1:]])
    scene = reachable_figure(game, 1, 0, None, nodes=[0, 1, 2])["layout"]["scene"]
    titles = [scene[f"{axis}axis"]["title"]["text"] for axis in "xyz"]
    assert titles == ["Robots on R&D", "Robots on node $5", "Robots on ‹b>x"]
