"""Undoes the slow numerical drift of the water's volume."""

import math

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.solver import integrals
from wavetank.solver.components import AUDIT_STEPS, Account, Saved, Term
from wavetank.solver.modes import NORMAL
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper

VOLUME_ADDED = Account("volume_added", "volume added to undo numerical drift", "m2")


class VolumeReset(Term):
    name, accounts = "volume", (VOLUME_ADDED,)

    def __init__(self) -> None:
        self._target = math.nan

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        if math.isnan(self._target):
            self._target = now.volume()
        return 0.0

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        if stepper.steps % AUDIT_STEPS == 0:
            equations, eta = now.equations, stepper.state.waves[0]
            has_lid = equations.waves is not equations.state.waves
            volume, response = integrals.volume(equations, evenly=has_lid)
            rise = (self._target - volume) / response  # too little to recompute the rates for
            if has_lid:
                _deepen(equations.waves, equations.modes, rise, eta)
            eta[0] += rise
            self.accumulated += self._target - volume

    def save(self) -> Saved:
        return {"target": np.array(self._target)}

    def restore(self, saved: Saved) -> None:
        self._target = float(saved["target"])


@kernel
def _deepen(whole: Coefficients, table: Reals, rise: float, eta: Coefficients) -> None:
    """Carry the map on beyond the surface.

    Under a lid even still water has large modes, and raising only the mean would send the nodes
    along the surface.
    """
    for m in range(1, eta.size):
        eta[m] += rise * (table[NORMAL, m] + table[NORMAL + 1, m]) * whole[0, m]
