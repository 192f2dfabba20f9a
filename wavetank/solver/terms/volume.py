"""Undoes the slow numerical drift of the water's volume."""

import math

import numpy as np

from wavetank.solver import integrals
from wavetank.solver.parts import AUDIT_STEPS, Account, Saved, Term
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
            volume, response = integrals.volume(now.equations)
            stepper.raise_level((self._target - volume) / response)
            self.booked += self._target - volume

    def save(self) -> Saved:
        return {"target": np.array(self._target)}

    def restore(self, saved: Saved) -> None:
        self._target = float(saved["target"])
