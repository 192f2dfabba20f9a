"""Adds up what each component has put into the water, or taken out."""

from collections.abc import Mapping, Sequence

import numpy as np

from wavetank.solver.components import Account, Component, overrides
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.trace import Trace

_ACCUMULATED = "_booked"  # what checkpoints call `Component.accumulated`


class Budget:
    def __init__(self, components: Sequence[Component]) -> None:
        self._components = [
            component
            for component in components
            if component.accounts or overrides(component, "measure")
        ]
        self._trace = Trace({component.name: 1 for component in self._components}, rates=True)

    def measure(self, now: Snapshot, stepper: Stepper) -> None:
        powers = [component.measure(now, stepper) for component in self._components]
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
        for component, integral in zip(self._components, self._trace.integrals(t), strict=True):
            for account in component.accounts:
                totals[account] = totals.get(account, 0.0) + integral + component.accumulated
        return totals

    def save(self) -> dict[str, np.ndarray]:
        self._trace.trim()
        accumulated = {
            component.name + _ACCUMULATED: np.array(component.accumulated)
            for component in self._components
        }
        return self._trace.save() | accumulated

    def restore(self, saved: Mapping[str, np.ndarray]) -> None:
        self._trace.restore(saved)
        for component in self._components:
            component.accumulated = float(saved.get(component.name + _ACCUMULATED, 0.0))
