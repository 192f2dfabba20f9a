"""Adds up what each part has put into the water, or taken out."""

from collections.abc import Mapping, Sequence

import numpy as np

from wavetank.solver.parts import Account, Part, overrides
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.trace import Trace


class Budget:
    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = [part for part in parts if part.accounts or overrides(part, "measure")]
        self._trace = Trace({part.name: 1 for part in self._parts}, rates=True)

    def measure(self, now: Snapshot, stepper: Stepper) -> None:
        powers = [part.measure(now, stepper) for part in self._parts]
        if self._trace.full:
            self._trace.trim()
        row = self._trace.new_row(stepper.t)
        for column, power in enumerate(powers):
            row[column] = power

    def restart(self) -> None:
        """The next rates will not follow smoothly from the last."""
        self._trace.restart()

    def totals(self, t: float) -> dict[Account, float]:
        """Every account in use, by a time within the last step."""
        totals: dict[Account, float] = {}
        for part, integral in zip(self._parts, self._trace.integrals(t), strict=True):
            for account in part.accounts:
                totals[account] = totals.get(account, 0.0) + integral + part.booked
        return totals

    def save(self) -> dict[str, np.ndarray]:
        self._trace.trim()
        booked = {f"{part.name}_booked": np.array(part.booked) for part in self._parts}
        return self._trace.save() | booked

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        self._trace.restore(saved)
        for part in self._parts:
            part.booked = float(saved.get(f"{part.name}_booked", 0.0))
