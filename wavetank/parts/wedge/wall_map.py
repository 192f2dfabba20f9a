"""A low wall, square to the bed, that rides on a ramp in place of the shoreline."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.maps.ends.base import EndMap, Slide
from wavetank.parts.wedge.ramp import Ramp, area_and_moment
from wavetank.waves.motion import Kinematics

_KNOT_SPACING, _MOST_KNOTS = 1.5, 1000  # cut-off depths


class RidingWall(EndMap):
    """Its position is a distance along the bed. `track` has distances up the ramp, and their X.

    A cubic B-spline gives X, which smooths the map's singularities at the bed's corners.
    """

    moves = slides = True

    def __init__(self, ramp: Ramp, track: tuple[Reals, Reals]) -> None:
        self._ramp, (distances, along) = ramp, track
        inside = distances > distances[0]
        inside[inside.argmax() - 1] = True
        distances, along = distances[inside], along[inside]
        spacing = max(_KNOT_SPACING * ramp.cutoff, np.ptp(distances) / _MOST_KNOTS)
        spacing = min(spacing, -distances[0] / 2)
        knots = spacing * np.arange(np.ceil(distances[0] / spacing), distances[-1] / spacing)
        self._frame = ramp.way, float(knots[0]), float(spacing)
        self._points = np.interp(knots, distances, along)
        self._points -= _slide(self._points, *self._frame, *(0.0,) * 3)[0][0]
        self._kinematics = np.nan, 0.0, 0.0

    def slide(self, kinematics: Kinematics) -> Slide:
        if kinematics != self._kinematics:
            self._kinematics = kinematics
            self._slide, self.unit_flow = _slide(self._points, *self._frame, *kinematics)
        return self._slide

    def swept_area(self, position: float) -> float:
        return -area_and_moment(self._ramp.between(0.0, self._ramp.way * position))[0]


@kernel
def _slide(
    points: Reals,
    way: float,
    first: float,
    spacing: float,
    position: float,
    speed: float,
    acceleration: float,
) -> tuple[Slide, float]:
    """Beyond its knots the spline goes straight on."""
    place = (way * position - first) / spacing
    held = min(max(place, 1.0), points.size - 2.000001) if place == place else 1.0
    knot = int(held)
    u, (a, b, c, d) = (
        held - knot,
        (points[knot - 1], points[knot], points[knot + 1], points[knot + 2]),
    )
    bend, jerk = a - 2 * b + c, d - a + 3 * (b - c)
    slope = (c - a) / 2 + u * (bend + u * jerk / 2)
    shift = (
        b + bend / 6 + u * ((c - a) / 2 + u * (bend / 2 + u * jerk / 6)) + slope * (place - held)
    )
    scale = way * spacing / slope  # |F_Z| at the wall
    growth = -(scale**2) * (bend + u * jerk) / spacing**2 if place == held else 0.0
    return (shift, speed / scale, speed * scale, acceleration * scale + speed**2 * growth), scale
