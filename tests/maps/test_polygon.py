import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.maps.checks import (
    along_bed,
    assert_sound_fixed_map,
    assert_survives_absurd_points,
    scattered,
)
from wavetank.maps.base import MAP_ROWS, Z, table_of
from wavetank.maps.fixed import prevertices
from wavetank.maps.fixed.corners import corners_to_points
from wavetank.maps.fixed.polygon import PolygonBed
from wavetank.maps.fixed.polyline import PointError

BAR = [[1, 0.8], [4, 0.2], [5, 0.2], [6.5, 0.8]]
LEVEL_ENDED = {
    "level": [[3, 1]],
    "bar": BAR,
    "thin plate": [[5, 1], [5, 0.1], [5.001, 0.1], [5.001, 1]],
    "plate of no thickness": [[5, 1], [4.5, 0.3], [5, 1]],
    "trench": [[5, 1], [5, 2], [5.25, 2], [5.25, 1]],
    "shelf": [[5, 1], [5, 0.5], [3.5, 0.5], [3.5, 0.4], [6, 0.4], [6, 1]],
    "face at the end": [[-2, 1], [-2, 0.5], [4, 0.5], [6, 1]],
    "slopes into both ends": [[-2, 1], [0, 0.4], [8, 1]],
}


def distance_to(vertices, z):
    tails, sides = vertices[:-1], np.diff(vertices)
    share = ((z[:, None] - tails) / sides).real.clip(0, 1)
    return np.abs(z[:, None] - tails - share * sides).min(axis=1)


def assert_bed_as_asked(bed):
    assert_allclose(bed.exact(bed.prevertices)[0], bed.vertices, rtol=0, atol=1e-7)
    repeated = np.concatenate([bed.vertices[:-1] + shift for shift in (-bed.length, 0, bed.length)])
    outline = repeated if bed.periodic and repeated.size > 3 else bed.vertices
    assert distance_to(outline, bed.at(0.0, along_bed(bed)).place).max() < 1e-9


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("name", LEVEL_ENDED)
def test_maps_the_polygon(name, periodic):
    bed = PolygonBed(-2, 10, periodic, LEVEL_ENDED[name])
    assert_sound_fixed_map(bed)
    assert_bed_as_asked(bed)


def test_a_bed_may_slope_from_wall_to_wall():
    bed = PolygonBed(0, 20, False, [[0, 1], [20, 0.05]])
    assert_sound_fixed_map(bed)
    assert_bed_as_asked(bed)
    assert bed.basin_area(0.0) == pytest.approx(10.5, rel=1e-14)


def test_a_tank_may_be_shorter_than_it_is_deep():
    assert_bed_as_asked(PolygonBed(0, 0.5, False, [[0.1, 1], [0.15, 0.9], [0.3, 1]]))


def closed_form_step(where, shallow, deep):
    c = deep / shallow
    a, b = np.sqrt(np.exp(where) + c**2), np.sqrt(np.exp(where) + 1)
    z = shallow * (where - 2 * np.log(a + c * b)) + 2 * deep * np.log(a + b)
    return (z + (shallow - deep) * np.log(c**2 - 1)) / np.pi, deep * b / (np.pi * a)


@pytest.mark.parametrize("deepens", [True, False])
def test_a_step_matches_the_closed_form(deepens):
    shallow, deep = 2.6, 12.0
    depths = [shallow, deep] if deepens else [deep, shallow]
    bed = PolygonBed(-200, 400, False, [[0, depths[0]], [0, depths[1]]])
    rng = np.random.default_rng(1)
    where = rng.uniform(-8, 8, 200) + 1j * rng.uniform(-np.pi, 2.5, 200)
    z, slope = closed_form_step(where, shallow, deep)
    if not deepens:
        where, z, slope = -where.conj(), -z.conj(), slope.conj()
    scale, edge = bed.depth / np.pi, bed.prevertices[1 if deepens else 2].real
    found, found_slope = bed.exact(edge + scale * where)
    assert_allclose(found, z, rtol=0, atol=1e-9)
    assert_allclose(found_slope * scale, slope, rtol=1e-10)


def test_a_step_between_equal_depths_is_a_flat_bed():
    bed = PolygonBed(3, 10, False, [[5, 2], [5, 2]])
    where = scattered(bed, -1, 3)
    assert bed.depth == pytest.approx(2)
    assert_allclose(bed.at(0.0, where).place, 3 + where, rtol=1e-13)
    assert np.isinf(bed.ceiling(where.real)).all()


@given(st.integers(0, 2**32), st.integers(2, 12), st.booleans())
def test_random_polygons(seed, count, periodic):
    rng = np.random.default_rng(seed)
    x = 1 + 10 * (np.arange(count) + rng.uniform(0.3, 1, count)) / count
    depth = rng.uniform(0.3, 1.5, count)
    depth[-1] = depth[0] if periodic else depth[-1]
    sheared = x + rng.uniform(-0.6, 0.6) * depth  # which leaves steep sides overhanging
    bed = PolygonBed(0, 12, periodic, np.column_stack([sheared, depth]))
    assert_sound_fixed_map(bed)
    assert_bed_as_asked(bed)


def test_a_surveyed_profile():
    x = np.linspace(0, 100, 300)
    depth = 1 + 0.5 * np.sin(x / 8) + np.random.default_rng(2).normal(0, 0.03, x.size)
    assert_bed_as_asked(PolygonBed(0, 100, False, np.column_stack([x, depth])))


def dense_survey(kind, count=1500):
    x = np.linspace(2, 8, count)
    depth = 1 - 0.4 * np.sin(np.pi * (x - 2) / 6) ** 2
    depth[1:-1] += np.random.default_rng(3).normal(0, 0.003, count - 2) * (kind == "noisy")
    points = np.column_stack([x, depth])
    if kind == "overhung":
        shelf = [[5, 0.45], [4.8, 0.45], [4.8, 0.4], [5.3, 0.4]]
        return np.vstack([points[x < 5], shelf, points[x > 5.3]])
    return points


@pytest.mark.parametrize(("kind", "periodic"), [("noisy", True), ("overhung", False)])
def test_every_point_of_a_dense_survey_is_met(kind, periodic):
    bed = PolygonBed(0, 10, periodic, dense_survey(kind))
    assert bed.vertices.size > 1400
    assert_sound_fixed_map(bed)
    assert_allclose(bed.exact(bed.prevertices[::30])[0], bed.vertices[::30], rtol=0, atol=1e-7)
    assert 0 < bed.misfit < 1e-8


@pytest.mark.parametrize("periodic", [False, True])
def test_the_banded_solver_agrees_with_the_full_one(periodic, monkeypatch):
    points = dense_survey("overhung", 60)
    full = PolygonBed(0, 10, periodic, points)
    monkeypatch.setattr(prevertices, "_FEW_SIDES", 0)
    monkeypatch.setattr(prevertices, "_MOST_SIDES", 0)
    assert_allclose(PolygonBed(0, 10, periodic, points).prevertices, full.prevertices, atol=1e-8)


def test_a_deep_slot_leaves_the_rest_of_the_bed_in_place():
    bed = PolygonBed(0, 10, False, [[5, 1], [5, 3], [5.1, 3], [5.1, 1]])
    rim = [0, 1, 4, 5]
    assert_allclose(bed.exact(bed.prevertices[rim])[0], bed.vertices[rim], rtol=0, atol=1e-9)


def test_repeated_and_collinear_points_change_nothing():
    padded = [[0, 0.8], BAR[0], BAR[0], [2.5, 0.5], *BAR[1:], [7, 0.8], [10, 0.8], [10, 0.8]]
    assert_allclose(
        PolygonBed(0, 10, False, padded).prevertices, PolygonBed(0, 10, False, BAR).prevertices
    )


@pytest.mark.parametrize("periodic", [False, True])
def test_rounding_softens_corners_and_keeps_the_far_depths(periodic):
    bed = PolygonBed(0, 40, periodic, [[19, 1], [19, 0.5], [21, 0.5], [21, 1]], rounding=0.05)
    assert_sound_fixed_map(bed)
    outline = bed.outline(0.0)
    assert_allclose(outline[[0, -1]], [-1j, 40 - 1j], rtol=0, atol=1e-9)
    assert np.abs(np.diff(np.angle(np.diff(outline)))).max() < 0.5
    dense = bed.at(0.0, np.linspace(0, 40, 4001) - 1j * bed.depth)
    area = -np.trapezoid(dense.place.imag * dense.slope.real, dx=0.01)
    assert bed.basin_area(0.0) == pytest.approx(area, rel=1e-10)


def test_the_ceiling_is_low_only_near_corners():
    bed = PolygonBed(0, 40, False, [[20, 1], [20, 0.5]])
    corner = bed.prevertices[1].real
    assert bed.ceiling(np.array([corner]))[0] < bed.depth
    assert np.isinf(bed.ceiling(np.array([0, corner - 2 * bed.depth, 40]))).all()
    run_up = bed.at(0.0, np.array([40 + 2.5j * bed.depth])).place
    assert_allclose(run_up, 40 + 1.25j, rtol=1e-10)


def test_absurd_points():
    assert_survives_absurd_points(PolygonBed(0, 10, False, BAR))


def test_evaluating_near_the_surface_allocates_no_arrays():
    bed = PolygonBed(0, 10, False, BAR)
    points = np.zeros((MAP_ROWS, 5000))
    points[Z], points[Z + 1] = np.linspace(0, 10, 5000), np.linspace(-0.1, 0.1, 5000)
    bed.evaluate(0.0, points)
    tracemalloc.start()
    bed.evaluate(0.0, points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2000


@pytest.mark.parametrize(
    ("points", "periodic", "complaint", "culprit"),
    [
        ([[2, 1], [3, 0], [4, 1]], False, "surface", 1),
        ([[2, 1], [3, np.nan]], False, "not finite", 1),
        ([[2, 1], [11, 0.5]], False, "outside the tank", 1),
        ([[2, 1], [3, 0.5]], True, "periodic ends do not meet", 1),
        ([[2, 1], [5, 0.5], [5, 0.9], [3, 0.4], [7, 0.2]], False, "crosses", 3),
        ([[6, 1], [4, 0.5], [2, 0.7]], False, "crosses", 2),
        ([[5, 1], [5, 2], [5, 1]], False, "give every slot a width", None),
        ([[2, 1], [0, 0.5], [3, 0.4]], False, "touches a wall", 1),
        ([[0, 1], [0, 0.5], [10, 0.5], [10, 1]], True, "closed slot", 0),
        ([[5, 1], [5, 2], [5.001, 2], [5.001, 1]], False, "too narrow", 1),
    ],
)
def test_refusals_name_the_point(points, periodic, complaint, culprit):
    with pytest.raises(PointError, match=complaint) as refusal:
        PolygonBed(0, 10, periodic, points)
    x, depth = points[refusal.value.point]
    assert f"[{x:g}, {depth:g}]" in str(refusal.value)
    assert culprit is None or refusal.value.point == culprit


@pytest.mark.parametrize(
    ("points", "rounding", "complaint"),
    [([], 0, "list of points"), (BAR, 1, "rounding"), ([[1, 1], [2, 1e-5]], 0, "depths long")],
)
def test_other_refusals(points, rounding, complaint):
    with pytest.raises(ValueError, match=complaint):
        PolygonBed(0, 10, False, points, rounding)


@pytest.mark.parametrize("rounding", [0, 0.1])
def test_raw_corners_come_back_from_their_points(rounding):
    angles, positions = [90, 60, -90, -90, 30], np.array([0, 0.2, 2.2, 3.2, 8.0])
    points = corners_to_points(2.0, angles, positions, 30.0, rounding)
    assert_allclose(points[0], [30, 2])
    assert points[-1, 1] == pytest.approx(2 * np.exp(positions @ angles / 180), rel=1e-10)
    bed = PolygonBed(0, 70, False, points, rounding)
    along = bed.prevertices[1:-1].real * np.pi * (1 - rounding) / bed.depth
    assert_allclose(along - along[0], positions, atol=1e-8)


@pytest.mark.parametrize(
    ("angles", "positions", "complaint"),
    [
        ([90, -45], [0, 1], "add up to 45"),
        ([90, -90], [1, 1], "greater than the one before"),
        ([90, -90], [0, 1, 2], "one position for each angle"),
        ([200, -200], [0, 1], "cannot turn"),
    ],
)
def test_bad_raw_corners(angles, positions, complaint):
    with pytest.raises(PointError, match=complaint):
        corners_to_points(1.0, angles, positions, 0.0)


@pytest.mark.parametrize(("length", "is_tabulated"), [(20, True), (2000, False)])
def test_a_very_long_bed_finds_its_thinnest_water_without_a_table(length, is_tabulated):
    bed = PolygonBed(0, length, False, np.array([[5, 1], [10, 0.9]]))
    bed.lattice = bed.new_lattice(bed.shallows(1, 0.01))
    where = np.linspace(1, 3, 9) - 0.988j * bed.depth
    assert (bed.lattice.look_up(table_of(where)) == 0) == is_tabulated
    assert_allclose(bed.at(0.0, where).slope, bed.exact(where)[1], rtol=1e-6)
