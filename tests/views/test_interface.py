"""The outcome interface, the ramp and the elimination."""

import itertools

import numpy as np
import pytest

from blotto_core import eliminate, pi_oi
from blotto_core.game.elimination import eliminate_in_order
from blotto_core.game.payoff import g_matrix
from blotto_ui.figures import elimination
from blotto_ui.figures.analysis.interface import level_pieces, slice_regions, slice_segments
from blotto_ui.figures.interface import interface_figure, slice_figure, view_extent
from blotto_ui.figures.ramp import ramp_figure

RATIOS = [(2, 2, 2), (1.01, 1.01, 1.01), (500, 500, 500), (1.01, 500, 3), (7, 1.5, 40)]
BATTLE = (0.4, 0.2, -0.7)
each_ratio = pytest.mark.parametrize("ratios", RATIOS, ids=str)


def points_of(trace, axes="xyz"):
    points = np.column_stack([trace[axis] for axis in axes]).astype(float)
    return points[~np.isnan(points).any(axis=1)]


def holds(polygon, point, normal=(0, 0, 1)):
    corners, point = (np.pad(a, ((0, 0), (0, 3 - a.shape[1]))) for a in (polygon, point[None]))
    turns = np.cross(np.roll(corners, -1, axis=0) - corners, point - corners) @ normal
    return (turns >= -1e-9).all() or (turns <= 1e-9).all()


@each_ratio
@pytest.mark.parametrize("C", [1e-3, 0.25, 3000])
def test_every_triangle_lies_on_its_level(ratios, C, trace):
    figure = interface_figure(ratios, C, BATTLE)
    rounding = 1e-13 * g_matrix(ratios).max() * view_extent(ratios, C, BATTLE)
    for name, level in {"g1 = 0": 0, "g2 = 0": 0, "g3 = 0": 0, "+C": C, "−C": -C}.items():
        surface = trace(figure, name)
        triangles = points_of(surface)[np.column_stack([surface[axis] for axis in "ijk"])]
        assert len(triangles) >= 2
        # A triangle that cut across a fold would have right corners and a wrong middle.
        for points in (triangles, triangles.mean(axis=1)):
            assert pi_oi(points, ratios) == pytest.approx(level, abs=rounding)
    for index, g in enumerate(g_matrix(ratios), 1):
        assert points_of(trace(figure, f"g{index} = 0")) @ g == pytest.approx(0, abs=rounding)


@each_ratio
@pytest.mark.parametrize("level", [0, 0.25, -0.25])
def test_the_pieces_leave_no_hole(ratios, level):
    g, pieces = g_matrix(ratios), level_pieces(ratios, level, 1)
    starts = np.random.default_rng(0).uniform(-0.4, 0.4, (40, 3))
    for start in starts:
        # Along (1, 1, 1) each g rises, so the median crosses the level at the middle crossing.
        distances = (level - g @ start) / g.sum(axis=1)
        index = np.argsort(distances)[1]
        normal = g[index] / np.linalg.norm(g[index])
        assert any(holds(wedge, start + distances[index], normal) for wedge in pieces[index])


@each_ratio
def test_the_lines_are_the_papers(ratios, trace):
    figure = interface_figure(ratios, 0.25)
    for index, ratio in enumerate(ratios):
        ends = points_of(trace(figure, f"l{index + 1}"))
        predator, prey, absent = np.roll(ends, -index, axis=1).T
        assert predator + prey / ratio == pytest.approx(0) and not absent.any() and prey.all()
        assert pi_oi(ends, ratios) == pytest.approx(0, abs=1e-9)


@each_ratio
@pytest.mark.parametrize("w", [-0.7, 0, 0.3])
def test_the_slice_is_exact(ratios, w):
    samples = np.random.default_rng(1).uniform(-1, 1, (40, 2))
    for level in (0, 0.25, -0.25):
        segments = slice_segments(ratios, level, 1, w)
        assert segments
        for ends in segments:
            along = np.insert(np.vstack([ends, ends.mean(axis=0)]), 2, w, axis=1)
            assert pi_oi(along, ratios) == pytest.approx(level, abs=1e-6)
        for above in (True, False):
            regions = slice_regions(ratios, level, 1, w, above=above)
            for point in samples:
                belongs = (pi_oi([*point, w], ratios) > level) == above
                assert sum(holds(region, point) for region in regions) == belongs


@pytest.mark.parametrize("battle", [(4, 2, -7), (0, 0, 0), (9000, -1e-3, 5)])
def test_the_battle_is_in_view(battle, trace):
    space, flat = interface_figure((2, 2, 2), 0.25, battle), slice_figure((2, 2, 2), 0.25, battle)
    assert points_of(trace(space, "Battle")).tolist() == [list(battle)]
    assert points_of(trace(flat, "Battle"), "xy").tolist() == [list(battle[:2])]
    assert space["layout"]["scene"]["xaxis"]["range"][1] > max(map(abs, battle))


def test_the_axes_stand_still_while_c_moves():
    assert len({view_extent((2, 2, 2), C, BATTLE) for C in (0.02, 0.25, 1, 2)}) == 1


def test_the_ramp(trace):
    figure = ramp_figure(0.25, 0.1, pinned_C=0.5)
    for name, C in (("C = 0.25", 0.25), ("Pinned: C = 0.5", 0.5)):
        x, y = points_of(trace(figure, name), "xy").T
        assert np.interp([-0.9, -C, C / 2, C, 0.9], x, y) == pytest.approx([-1, -1, 0.5, 1, 1])
    assert points_of(trace(figure, "Battle"), "xy").tolist() == [[0.1, 0.4]]


def test_the_papers_battle_in_words_and_bars(trace):
    battle = (4, 2, -7)
    fights = eliminate(battle, (2, 2, 2))
    assert elimination.elimination_story(battle, fights) == [
        "Like types cancel first, which leaves player 1 with 4 R1 and 2 R2, "
        "and player 2 with 7 R3.",
        "Player 2 spends 2 R3 to destroy 4 of player 1's R1.",
        "Player 1 spends 2 R2 to destroy 4 of player 2's R3.",
        "That leaves player 2 with 1 R3: player 2 wins.",
    ]
    figure = elimination.elimination_figure(battle, fights)
    assert trace(figure, "Player 1")["y"].tolist() == [4, 2, 2]
    assert trace(figure, "Player 2")["y"].tolist() == [-7, -5, -1]


def test_an_empty_battle_is_a_tie():
    story = elimination.elimination_story((0, 0, 0), eliminate((0, 0, 0), (2, 2, 2)))
    assert story[-1] == "Nobody is left: a tie."


def test_order_decides_among_four_types_and_never_among_three():
    first, second = elimination.four_type_fights()
    assert (first.winner, first.remaining) == (1, (0.5, 0, 0.5, 0))
    assert (second.winner, second.remaining) == (2, (0, -0.5, 0, -0.5))
    for battle in np.random.default_rng(2).normal(size=(50, 3)).tolist():
        orders = itertools.permutations(range(3))
        assert len({eliminate_in_order(battle, (2, 3, 4), order).winner for order in orders}) == 1
