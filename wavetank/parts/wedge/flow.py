"""The flow at points in a shoreline's wedge, which lies beyond the mapped water.

The wedge slides along the bed as one. Its pressure is hydrostatic under the surface that gauges
read, plus whatever else the wall feels at the same fraction of the depth, fading out by the tip.
"""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.parts.wedge.ramp import Ramp
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.flow import OFF_THE_BED, FlowValues, PointValues
from wavetank.solver.snapshot import Snapshot

_UP_THE_WALL = (1 - np.cos(np.linspace(0, np.pi, 25))) / 2
SLACK = 1e-6
"""Of the cut-off: how far outside the water a point may be, and still count as on its boundary."""


class WedgeFlow:
    """At one instant. `speed` and `acceleration` are up the ramp."""

    def __init__(
        self, now: Snapshot, ramp: Ramp, tip: complex, speed: float, acceleration: float
    ) -> None:
        self._now, self._way, self._tip = now, ramp.way, tip
        self._speed, self._acceleration = speed, acceleration
        flow = now.flow
        below = (_UP_THE_WALL - 1) * flow.depth * OFF_THE_BED
        self._wall: FlowValues = flow.at(flow.tank.length * (ramp.way > 0) + 1j * below)
        self._bed, self._slack = ramp.vertices, SLACK * ramp.cutoff
        if ramp.way * ((foot := self._wall.z[0]) - ramp.vertices[0]).real < 0:  # in its buffer
            self._bed = np.append(foot, ramp.vertices)

    def fill(self, points: Complexes, values: PointValues) -> None:
        """Set the values at those of the points that have none, and are in the wedge."""
        landward, wall = self._way * points.real, self._wall
        first, last = (self._way * wall.z.real).min(), self._way * self._tip.real + self._slack
        near = np.flatnonzero(np.isnan(values.pressure) & (landward >= first) & (landward <= last))
        y, (floor, top) = points[near].imag, self._column(points[near].real)
        inside = (top > floor + self._slack) & (y >= floor - self._slack) & (y <= top + self._slack)
        wet = near[inside]
        z, floor, top = points[wet], floor[inside], top[inside]

        # Each point answers to the place on the wall that is as far up through the water.
        wall_floor, wall_top = self._column(wall.z.real)
        wall_fractions = np.maximum.accumulate(self._fraction(wall.z, wall_floor, wall_top))
        fraction = self._fraction(z, floor, top)
        origin, potential, excess = (
            np.interp(fraction, wall_fractions, each)
            for each in (wall.z, wall.potential, wall.pressure - self._weight(wall.z, wall_top))
        )
        gap, span = self._way * (self._tip - z).real, self._way * (self._tip - origin).real
        pressure = self._weight(z, top) + excess * np.minimum(gap / span.clip(self._slack), 1)

        uphill, fluid = self._uphill(z.real), self._now.equations.fluid
        values.velocity[wet] = self._speed * uphill
        values.acceleration[wet] = self._acceleration * uphill + self._now.equations.pose.frame
        values.local_acceleration[wet] = values.acceleration[wet]
        values.potential[wet] = potential + self._speed * ((z - origin) * uphill.conj()).real
        values.pressure[wet] = pressure
        values.dynamic_pressure[wet] = pressure + fluid.density * fluid.gravity * z.imag

    def _column(self, x: Reals) -> tuple[Reals, Reals]:
        """The heights of the bed and of the surface."""
        x = self._way * np.minimum(self._way * x, self._way * self._tip.real)
        ElevationReader(x).read(self._now, top := np.empty(x.size))
        return np.interp(self._way * x, self._way * self._bed.real, self._bed.imag), top

    def _fraction(self, z: Complexes, floor: Reals, top: Reals) -> Reals:
        return (z.imag - floor) / np.maximum(top - floor, self._slack)

    def _weight(self, z: Complexes, top: Reals) -> Reals:
        """Of the water overhead, which a tank that heaves makes heavier or lighter."""
        fluid, frame = self._now.equations.fluid, self._now.equations.pose.frame
        return fluid.density * (fluid.gravity + frame.imag) * (top - z.imag)

    def _uphill(self, x: Reals) -> Complexes:
        """The bed's direction, landward."""
        under = np.searchsorted(self._way * self._bed.real[1:-2], self._way * x)
        return np.exp(1j * np.angle(np.diff(self._bed)[under]))
