"""Finds fixed physical points in the ζ plane, as the water moves past them."""

import copy

import numpy as np

from wavetank.arrays import Complexes
from wavetank.maps.fixed.inverse import to_strip
from wavetank.solver.flow import OFF_THE_BED, Flow, FlowValues

_FOUND = 1e-8  # of the depth
_STEPS = 60


class PointTracker:
    """A fixed bed's map is inverted once. What is left to invert each time is gentle."""

    def __init__(self, flow: Flow, targets: Complexes) -> None:
        """`flow` is read again at each call to `read`."""
        self._flow, self._targets = flow, targets
        self._aim()

    def _aim(self) -> None:
        self._tank = tank = self._flow.tank
        targets = self._targets
        self._moving_part, bed = tank.split()
        self._aims = to_strip(bed, targets) if bed else targets
        self.unreachable = np.isnan(self._aims)
        """The points that are inside the bed, above its map's range, or too far down a slot."""
        self._aims = np.nan_to_num(self._aims)
        origin = self._moving_part.start
        self._zeta = (self._aims.real - origin).clip(0, tank.length) + 1j * self._aims.imag

    def read(self) -> tuple[Complexes, FlowValues]:
        """Each point's ζ, and the flow there. Both are NaN where there is no water."""
        if self._flow.tank is not self._tank:  # its lid has moved
            self._aim()
        blank = np.where(self._locate() & ~self.unreachable, 1, np.nan)
        values, fluid = self._flow.at(self._zeta), self._flow.fluid
        weight = fluid.density * fluid.gravity * self._targets.imag
        values = values._replace(z=self._targets, pressure=values.dynamic_pressure - weight)
        return self._zeta * blank, FlowValues._make(value * blank for value in values)

    def _locate(self) -> np.ndarray:
        """Newton's method, held inside the water. Says which points are wet."""
        flow, zeta, aims = copy.copy(self._flow), self._zeta, self._aims
        flow.tank, depth = self._moving_part, flow.depth
        left, right = (-np.inf, np.inf) if flow.tank.periodic else (0, flow.tank.length)
        zeta.imag = zeta.imag.clip(-depth * OFF_THE_BED, 0)
        moving, miss = np.arange(zeta.size), np.zeros(zeta.size)
        for attempt in range(_STEPS):
            z, slope = flow.places(zeta[moving])
            miss[moving] = np.abs(aims[moving] - z)
            step = np.nan_to_num((aims[moving] - z) / slope)
            step /= np.maximum(1, np.abs(step) / (0.3 * depth * 0.9 ** max(attempt - 10, 0)))
            trial = zeta[moving] + step
            trial = trial.real.clip(left, right) + 1j * trial.imag.clip(-depth * OFF_THE_BED, 0)
            # A dry point need not settle exactly: it is enough that it presses on the boundary.
            going = np.abs(trial - zeta[moving]) > np.maximum(1e-12 * depth, 0.01 * np.abs(step))
            moving = moving[going]
            if not moving.size:
                break
            zeta[moving] = trial[going]
        on_the_bed = zeta.imag <= -depth * OFF_THE_BED
        return miss < _FOUND * depth + 2 * flow.tank.bed.misfit * on_the_bed
