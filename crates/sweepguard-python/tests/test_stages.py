"""The decomposition and the flow, used alone."""

import itertools

import geopandas
import numpy
import pytest
import shapely
import sweepguard
from conftest import GOAL
from shapely.geometry import shape


@pytest.mark.parametrize(
    "sweep", [{}, {"angle": 30}, {"sweep": "circular", "center": (20, 60)}, {"sweep": "radial"}]
)
def test_cells_tile_the_map(field, sweep):
    cut = sweepguard.decompose(field, **sweep)
    polygons = [shapely.make_valid(shape(cell)) for cell in cut.cells]
    assert (
        len(polygons) == len(cut.arcs) == sweepguard.plan(field, **GOAL, **sweep).summary["cells"]
    )
    assert sum(polygon.area for polygon in polygons) == pytest.approx(field.area, rel=1e-4)
    assert shapely.union_all(polygons, grid_size=1e-6).area == pytest.approx(field.area, rel=1e-4)


def test_the_graph_splits_round_the_pond_and_gives_the_team(field):
    cut = sweepguard.decompose(field)
    assert cut.arcs.tolist() == [[0, 1], [1, 2], [1, 2], [2, 3]]
    assert [(cell.start, cell.end, cell.longest) for cell in cut.cells] == [
        (0, 60, 120),
        (60, 120, 60),
        (60, 120, 60),
        (120, 200, 120),
    ]
    demands = numpy.ceil([cell.longest / 50 for cell in cut.cells])
    team = sweepguard.plan(field, sensor="disc:25", probability=1)
    assert sweepguard.min_flow(cut.arcs, demands).value == team.robots == 4


def test_cells_come_back_in_the_maps_coordinates(meadow, west):
    cut = sweepguard.decompose(west, obstacles=meadow.iloc[[2]])
    cells = geopandas.GeoDataFrame.from_features(cut, crs=cut.crs)
    assert cells.total_bounds == pytest.approx(west.total_bounds, abs=1e-7)
    assert cells[["tail", "head"]].to_numpy().tolist() == cut.arcs.tolist()


def test_flows_are_feasible_and_proven_least():
    random = numpy.random.default_rng(1)
    for _ in range(30):
        arcs = numpy.array([numpy.sort(random.choice(8, 2, replace=False)) for _ in range(14)])
        demands = random.integers(0, 9, len(arcs))
        flow = sweepguard.min_flow(arcs, demands)
        into, out = (numpy.bincount(arcs[:, end], flow.flows, 8) for end in (1, 0))
        inner = numpy.intersect1d(arcs[:, 0], arcs[:, 1])
        assert (flow.flows >= demands).all() and (into[inner] == out[inner]).all()
        assert flow.value == (out - into).clip(0).sum() == demands[flow.antichain].sum()
        step = numpy.eye(8)
        step[arcs[:, 0], arcs[:, 1]] = 1
        reaches = numpy.linalg.matrix_power(step, 8) > 0
        for one, other in itertools.permutations(arcs[flow.antichain], 2):
            assert not reaches[one[1], other[0]]


def test_any_layout_and_any_numbers_of_nodes_will_do():
    columns = numpy.array([[5, 2**62, 2**62], [2**62, 7, 7]], dtype=">u8")
    assert sweepguard.min_flow(columns.T, [3, 2, 2]).flows.tolist() == [4, 2, 2]
    assert sweepguard.min_flow([], []).value == 0


@pytest.mark.parametrize(
    ("arcs", "demands", "message"),
    [
        ([(900, 900)], [1], "^arcs: the graph has a cycle through node 900"),
        ([(0, -1)], [1], "^arcs: "),
        ([(0, 1, 2)], [1], "^arcs: expected the shape"),
        ([(0, 1)], [1, 2], "^demands: expected the shape"),
        ([(0, 1)], [0.5], "^demands: "),
        ([(0, 1), (0, 1)], [2**62, 2**62], "^demands: .* too large"),
    ],
)
def test_a_bad_graph_is_refused(arcs, demands, message):
    with pytest.raises(sweepguard.InputError, match=message):
        sweepguard.min_flow(arcs, demands)
