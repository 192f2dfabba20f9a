"""Undoes the slow numerical drift of the water's volume."""

import math

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.compiled.jit import kernel
from wavetank.solver import integrals
from wavetank.solver.components import AUDIT_STEPS, Account, Saved, Term
from wavetank.solver.equations import Equations
from wavetank.solver.modes import NORMAL
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper

VOLUME_ADDED = Account("volume_added", "volume added to undo numerical drift", "m2")
_KEPT, _MOST_TOP_UPS = 1e-8, 5  # of the volume; the top-up that meets it leaves far less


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
            # It adds too little to recompute the rates for.
            self.accumulated += self._top_up(now.equations, stepper.state.waves[0])

    def restore_between_steps(self, scratch: Snapshot, t: float, state: State) -> None:
        """Undo what a state within a step has drifted since the last reset. That reset's successor
        will count it."""
        for _ in range(_MOST_TOP_UPS):
            scratch.set_state(t, state)
            if abs(self._top_up(scratch.equations, state.waves[0])) < _KEPT * abs(self._target):
                return

    def _top_up(self, equations: Equations, eta: Coefficients) -> float:
        """Gives the volume that it adds."""
        has_lid = equations.waves is not equations.state.waves
        volume, response = integrals.volume(equations, evenly=has_lid)
        rise = (self._target - volume) / response
        if has_lid:
            _deepen(equations.waves, equations.modes, rise, eta)
        eta[0] += rise
        return self._target - volume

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
