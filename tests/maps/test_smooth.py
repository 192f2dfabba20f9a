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
from wavetank.maps.base import MapError, table_of
from wavetank.maps.fixed.polygon import PolygonBed
from wavetank.maps.fixed.smooth import SmoothBed


def misfit(bed, depth):
    z = bed.at(0.0, along_bed(bed)).place
    return np.abs(z.imag + depth(z.real)).max()


def the_papers_bed(x):
    return 0.5 + 0.1 * (np.cos(4 * x) + np.sin(6 * x))


def test_the_papers_example():
    bed = SmoothBed(1, 2 * np.pi, True, the_papers_bed)
    assert_sound_fixed_map(bed)
    assert misfit(bed, the_papers_bed) < 1e-9
    assert bed.basin_area(0.0) == pytest.approx(np.pi, rel=1e-10)


def test_a_constant_depth_is_a_flat_bed():
    bed = SmoothBed(3, 10, False, lambda x: 2.0)
    where = scattered(bed, -1, 0.9)
    assert_allclose(bed.at(0.0, where).place, 3 + where, rtol=1e-14)


@given(st.integers(0, 2**32), st.booleans())
def test_random_beds(seed, periodic):
    rng = np.random.default_rng(seed)
    k = np.arange(1, 9)[:, None] * np.pi / 10 * (2 if periodic else 1)
    amplitudes, phases = rng.uniform(-0.08, 0.08, 8), periodic * rng.uniform(0, 7, (8, 1))

    def depth(x):
        return 1 + amplitudes @ np.cos(k * (x + 4) + phases)

    bed = SmoothBed(-4, 10, periodic, depth)
    assert_sound_fixed_map(bed)
    assert misfit(bed, depth) < 2e-9
    assert bed.misfit < 2e-9
    assert bed.basin_area(0.0) == pytest.approx(10, rel=1e-9)


@pytest.mark.parametrize(
    ("depth", "tolerance"),
    [
        (lambda x: 1 - 0.8 * np.exp(-(((x - 10) / 0.2) ** 2)), 1e-9),  # a slope of 3.4
        (lambda x: 0.75 - 0.25 * np.tanh(20 * (x - 10)), 1e-3),  # a slope of 5
        (lambda x: 1 + np.exp(-(((x - 10) / 0.5) ** 2)), 2e-3),
        (lambda x: 5.1 - 5 * np.tanh((x - 10) / 4) / np.tanh(2.5), 1e-3),
    ],
)
def test_beds_on_which_the_plain_iteration_diverges(depth, tolerance):
    bed = SmoothBed(0, 20, False, depth)
    assert misfit(bed, depth) < tolerance
    assert bed.misfit < 10 * tolerance


@pytest.mark.parametrize(
    "points", [[[0, 1], [40, 0.2]], [[11, 0.8], [23, 0.2], [27, 0.2], [33, 0.8]]]
)
def test_a_bed_with_kinks_agrees_with_its_polygon(points):
    bed = SmoothBed(0, 40, False, lambda x: np.interp(x, *np.transpose(points)))
    polygon = PolygonBed(0, 40, False, points)
    assert bed.misfit < 2e-4
    where = scattered(bed, -0.5, 0.5)
    assert_allclose(bed.at(0.0, where).place, polygon.at(0.0, where).place, rtol=0, atol=1e-5)


def test_absurd_points():
    assert_survives_absurd_points(SmoothBed(0, 2 * np.pi, True, the_papers_bed))


@pytest.mark.parametrize(
    ("depth", "periodic", "complaint"),
    [
        (lambda x: np.where(x < 2, 1, 0.5), False, "too sharp.*x = 2 m.*polygon"),
        (lambda x: 1 - x / 4, False, "0 m at x = 4 m"),
        (lambda x: 1 + np.sqrt(x - 1), False, "nan m at x = 0 m"),
        (lambda x: 1 + x / 10, True, "periodic ends do not meet"),
        (lambda x: 1e-6, False, "depths long"),
    ],
)
def test_refusals(depth, periodic, complaint):
    with pytest.raises(MapError, match=complaint):
        SmoothBed(0, 4, periodic, depth)


@pytest.mark.parametrize(
    ("depth", "error"),
    [
        (lambda x: 1 - 0.6 * np.exp(-((x - 5) ** 2)), 1e-6),
        (lambda x: np.clip(2 - x / 4, 0.2, 1), 1e-3),
    ],
)
def test_the_lattice_reaches_the_bed(depth, error):
    """A kink leaves ripples of a few per cent in the exact map's slope there."""
    bed = SmoothBed(0, 10, False, depth)
    where = np.append(scattered(bed, -1, -0.7, 3000), along_bed(bed) + 1e-12j)
    assert bed.lattice.look_up(table_of(where)) == 0
    values, (z, slope) = bed.at(0.0, where), bed.exact(where)
    assert_allclose(values.slope, slope, rtol=error)
    assert_allclose(values.place, z, rtol=0, atol=1e-3 * error)
