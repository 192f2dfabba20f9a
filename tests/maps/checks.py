"""Properties that every map of a bed must have."""

import numpy as np
from numpy.testing import assert_allclose

from wavetank.maps.base import F_T, MAP_ROWS, F, Z


def scattered(bed, lowest, highest, count=300):
    """Points over the whole length of the strip, between two fractions of its depth."""
    rng = np.random.default_rng(0)
    return rng.uniform(0, bed.length, count) + 1j * bed.depth * rng.uniform(lowest, highest, count)


def along_bed(bed, count=500):
    return (np.arange(count) + 0.5) * bed.length / count - 1j * bed.depth


def difference(function, step):
    """The derivative at zero, to fourth order."""
    near, far = function(step) - function(-step), function(2 * step) - function(-2 * step)
    return (8 * near - far) / (12 * step)


def assert_sound_fixed_map(bed):
    """F_Z is F's derivative, the lattice agrees with the exact map, and the edges are in place."""
    where = scattered(bed, -0.9, 0.9)
    z, slope = bed.exact(where)
    for direction in (1, 1j):
        change = difference(lambda s, d=direction: bed.exact(where + s * d)[0], 1e-3 * bed.depth)
        assert_allclose(change, slope * direction, rtol=1e-7)

    values = bed.at(0.0, where)
    assert_allclose(values.place, z, rtol=0, atol=1e-7 * np.abs(z.imag).max())
    assert_allclose(values.slope, slope, rtol=5e-6)
    near = np.abs(where.imag) < 0.3 * bed.depth
    assert_allclose(values.slope[near], slope[near], rtol=5e-9)

    surface = bed.at(0.0, np.linspace(0, bed.length, 101)).place
    assert_allclose(surface.imag, 0, atol=1e-10)
    assert_allclose(surface[[0, -1]], [bed.start, bed.start + bed.length], rtol=0, atol=1e-9)
    assert_ends_in_place(bed, 0.0)


def assert_ends_in_place(bed, t):
    end = 1j * bed.depth * np.linspace(-1, 0.85, 12)
    left, right = bed.at(t, end).place, bed.at(t, end + bed.length).place
    if bed.periodic:
        assert_allclose(right - left, bed.length, rtol=0, atol=1e-8)
    else:
        assert_allclose(left.real, bed.start, rtol=0, atol=1e-8)
        assert_allclose(right.real, bed.start + bed.length, rtol=0, atol=1e-8)


def assert_survives_absurd_points(bed, t=0.0):
    """A failed trial step may send anything. It must not raise, spoil other points or hide NaN."""
    wild = [np.nan, np.inf, -np.inf, 1e308, -1e300, 1e17, -3 * bed.depth, 0.0]
    points = np.zeros((MAP_ROWS, len(wild) ** 2))
    points[Z], points[Z + 1] = np.repeat(wild, len(wild)), np.tile(wild, len(wild))
    with np.errstate(all="raise", under="ignore"):
        bed.evaluate(t, points)
    assert np.isnan(points[F, ~np.isfinite(points[Z : Z + 2]).all(axis=0)]).all()
    assert points[F, -1] == bed.at(t, np.zeros(1)).place.real[0]


def assert_sound_moving_map(bed, t, step=1e-3):
    """Every derivative agrees with differences, and W carries all the flow through the edges."""
    where = np.append(scattered(bed, -0.95, 0.5, 100), 1 + 5j * bed.depth)
    values = bed.at(t, where)
    speed = np.abs(values.drift).max()
    assert speed > 0

    def assert_close(found, expected, tolerance):
        assert_allclose(found, expected, rtol=0, atol=tolerance * np.abs(expected).max())

    def slope_of(function, direction):
        return difference(lambda s: function(where + s * direction), 2e-3 * bed.depth)

    assert_close(slope_of(lambda z: bed.at(t, z).place, 1), values.slope, 1e-6)
    assert_close(slope_of(lambda z: bed.at(t, z).place, 1j), 1j * values.slope, 1e-6)
    across, upward = (slope_of(lambda z: bed.potential(t, z), way) for way in (1, 1j))
    assert_close(across - 1j * upward, values.flow, 1e-5)
    assert_close(difference(lambda s: bed.at(t + s, where).place, step), values.drift, 1e-6)
    assert_close(
        difference(lambda s: bed.potential(t + s, where), step), values.potential_rate, 1e-5
    )

    floor = bed.at(t, along_bed(bed))
    assert_allclose((floor.flow - floor.slope * floor.drift.conj()).imag, 0, atol=1e-6 * speed)
    assert_ends_in_place(bed, t)
    if not bed.periodic:
        end = 1j * bed.depth * np.linspace(-1, 0.5, 12)
        assert_allclose(bed.at(t, [end, end + bed.length]).flow.real, 0, atol=1e-6 * speed)
    swept = difference(lambda s: bed.basin_area(t + s), step)
    inflow = -bed.at(t, along_bed(bed) + 1j * bed.depth).flow.imag.mean() * bed.length
    assert_allclose(inflow, -swept, rtol=0, atol=1e-6 * speed * bed.length)


def assert_at_rest(bed, t):
    """Rows left over from a time when the bed moved are cleared."""
    where = scattered(bed, -1, 0.5)
    points = np.ones((MAP_ROWS, where.size))
    points[Z], points[Z + 1] = where.real, where.imag
    bed.evaluate(t, points)
    assert not bed.bed_moves(t)
    assert not points[F_T:].any()
    assert not bed.potential(t, where).any()
