import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.maps.checks import (
    along_bed,
    assert_at_rest,
    assert_sound_moving_map,
    assert_survives_absurd_points,
    difference,
    scattered,
)
from wavetank.maps.base import MapError
from wavetank.maps.moving.formula import FormulaBed


def hump(x, centre=6.0):
    return np.exp(-((x - centre) ** 2))


def uplift(x, t):
    return 1 - 0.4 * np.clip(t - 3, 0, 1) * hump(x)


def slide(x, t):
    return 1.5 - 0.5 * np.cos(np.pi * (x + 2) / 16) - 0.3 * hump(x, 4 + 0.25 * t**2)


def travelling_ripples(x, t):
    return 1 + 0.1 * np.sin(np.pi * x / 2 - 2 * t) + 0.1 * np.sin(t)


def make(depth, periodic=False, kinks=()):
    return FormulaBed(-2, 16, periodic, depth, 0.0, kinks, 0.5)


@pytest.mark.parametrize(
    ("depth", "periodic", "kinks", "times"),
    [
        (uplift, False, [3, 4], [3.1, 3.93]),
        (slide, False, [], [0.3, 3.21]),
        (travelling_ripples, True, [], [0.1, 2.9]),
    ],
)
def test_follows_the_bed(depth, periodic, kinks, times):
    bed = make(depth, periodic, kinks)
    for t in times:
        assert_sound_moving_map(bed, t)
        floor = bed.at(t, along_bed(bed))
        x = floor.place.real
        assert_allclose(-floor.place.imag, depth(x, t), rtol=0, atol=1e-8)
        outline = bed.outline(t)
        assert_allclose(-outline.imag, depth(outline.real, t), rtol=0, atol=1e-8)
        assert bed.basin_area(t) == pytest.approx(-np.trapezoid(outline.imag, outline.real))

        rising = -difference(lambda s, x=x, t=t: depth(x, t + s), 1e-3)
        tangent, velocity = floor.slope / np.abs(floor.slope), (floor.flow / floor.slope).conj()
        assert_allclose((velocity / tangent).imag, rising * tangent.real, rtol=0, atol=1e-6)


def test_a_tiny_uplift_is_as_accurate_as_a_large_one():
    assert_sound_moving_map(make(lambda x, t: 1 - 1e-3 * np.sin(t) * hump(x)), 1.2, step=1e-2)


def test_rests_before_and_after_and_a_kink_belongs_to_the_earlier_piece():
    bed = make(uplift, kinks=[3, 4])
    for t in (-1, 0, 2, 3, math.nextafter(4, 5), 50):
        assert_at_rest(bed, t)
    summit = np.array([8 - 1j * bed.depth])
    for t in (math.nextafter(3, 4), 4):
        assert bed.bed_moves(t)
        assert bed.at(t, summit).drift == pytest.approx(0.4j, abs=1e-7)
    stops = [-1.0]
    while stops[-1] < 5:
        stops.append(bed.next_kink(stops[-1]))
    assert {0, 3, 4} <= set(stops)


def test_a_kink_that_is_not_listed_is_found():
    bed = make(lambda x, t: 1 - 0.3 * min(t, 0.83) * hump(x))
    assert_at_rest(bed, 0.831)
    assert bed.at(0.829, np.array([8 - 1j * bed.depth])).drift == pytest.approx(0.3j, abs=1e-6)


def test_a_slide_with_sharp_toes():
    def depth(x, t):
        return 1 - 0.1 * np.maximum(0, 1 - (x - 4 - t) ** 2)

    bed = make(depth)
    for t in (0.2, 0.9):
        outline = bed.outline(t)
        assert_allclose(-outline.imag, depth(outline.real, t), rtol=0, atol=1e-3)
        assert bed.basin_area(t) == pytest.approx(16 - 0.4 / 3, abs=1e-5)


def test_values_do_not_depend_on_the_order_of_calls():
    forward, backward = make(slide), make(slide)
    where, times = scattered(forward, -1, 0.3), np.linspace(0, 4, 7)
    expected = [forward.at(t, where) for t in times]
    for t, values in zip(times[::-1], expected[::-1], strict=True):
        assert_array_equal(backward.at(t, where[:40]), np.array(values)[:, :40])


@pytest.mark.parametrize("t", [0.0, 0.3])
def test_absurd_points(t):
    assert_survives_absurd_points(make(slide), t)


def test_a_bed_is_not_refused_until_it_nears_the_surface():
    bed = make(lambda x, t: 1 - 0.25 * t * hump(x))
    assert bed.bed_moves(3.9)
    with pytest.raises(MapError, match=r"by t = 4(\.00\d)? s.*reach the surface"):
        bed.bed_moves(4.1)


def test_a_bed_may_not_jump():
    with pytest.raises(MapError, match=r"jumps at t = 0\.7 s"):
        make(lambda x, t: 1 - 0.2 * (t > 0.7) * hump(x)).bed_moves(1)


def test_a_bed_may_not_become_too_sharp():
    bed = FormulaBed(0, 4, False, lambda x, t: 1 - (t > 0) * 0.3 * (x > 2), 0.0, [], 1.0)
    with pytest.raises(MapError, match=r"by t = .* too sharp"):
        bed.bed_moves(0.5)
