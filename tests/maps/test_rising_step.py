import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.maps.checks import assert_at_rest, assert_sound_moving_map
from wavetank.maps.base import MapError
from wavetank.maps.moving.rising_step import RisingStep


@pytest.mark.parametrize(
    ("depths", "side", "height"),
    [
        ((1, 1), "right", 0.5),
        ((1, 1), "left", 0.001),
        ((1, 1), "left", -0.4),
        ((1, 0.8), "right", -0.4),  # by way of a level bed
    ],
)
def test_the_step_rises_in_place(depths, side, height):
    bed = RisingStep(-4, 10, 0, depths, side, height, 2, t_start=1)
    for t in (1.13, 2.77):
        assert_sound_moving_map(bed, t)
    for t in (0, 1.13, 2, 3, 100):
        lifted = height * np.clip((t - 1) / 2, 0, 1) * np.array([side == "left", side == "right"])
        left, right = depths - lifted
        outline = bed.outline(t)
        away = outline[np.abs(outline.real) > 0.6]  # from the fillet at the foot
        assert_allclose(-away.imag, np.where(away.real < 0, left, right), rtol=0, atol=1e-8)
        if abs(left - right) > 0.1:
            middle = outline[np.abs(outline.imag + (left + right) / 2).argmin()]
            assert abs(middle.real) < 0.06
        assert bed.basin_area(t) == pytest.approx(4 * left + 6 * right, abs=1e-8)


def test_it_moves_only_while_it_rises():
    bed = RisingStep(0, 10, 4, (1, 1), "right", 0.1, 2, t_start=1)
    assert bed.next_kink(0) == 1
    assert bed.next_kink(2.9999) == 3
    assert bed.next_kink(3) == math.inf
    assert_at_rest(bed, 1)
    assert_at_rest(bed, math.nextafter(3, 4))
    for t in (math.nextafter(1, 2), 3):
        assert_allclose(bed.at(t, np.array([0, 10]) - 1j * bed.depth).drift, [0, 0.05j], atol=1e-8)


def test_a_rise_of_nothing_never_moves():
    assert_at_rest(RisingStep(0, 10, 4, (1, 0.5), "left", 0, 2, t_start=0), 1)


@pytest.mark.parametrize(
    ("position", "depths", "height", "duration", "complaint"),
    [
        (4, (1, 2), 1, 1, "takes the bed to the surface"),
        (4, (1, 0), 0.1, 1, "must be positive"),
        (4, (1, 1), 0.1, 0, "positive duration"),
        (10, (1, 1), 0.1, 1, "outside the tank"),
        (0.1, (1, 1), -1, 1, "too close to a wall"),
        (4, (1, 1e-3), 0.1, 1, "depths long"),
    ],
)
def test_refusals(position, depths, height, duration, complaint):
    with pytest.raises(MapError, match=complaint):
        RisingStep(0, 10, position, depths, "left", height, duration, 0.0)
