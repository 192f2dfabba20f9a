"""The work of a moving bed, and the impulse where its velocity jumps."""

import math

from wavetank.maps.base import BedMap, Z
from wavetank.parts.base.bed_checks import ROUGH_FIT
from wavetank.solver.boundaries import bed_power
from wavetank.solver.components import WORK, Term
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper


class BedMotion(Term):
    name, accounts = "bed", (WORK,)

    def __init__(self, bed: BedMap) -> None:
        self._bed = bed

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        return bed_power(now.flow) if self._bed.bed_moves(now.t) else 0.0

    def warnings(self) -> list[str]:
        if (misfit := self._bed.misfit) <= ROUGH_FIT * self._bed.depth:
            return []
        return [f"the map missed the moving bed by up to {misfit:.2g} m. Round its corners."]

    def next_jump(self, t: float) -> float:
        return self._bed.next_kink(math.nextafter(t, -math.inf))

    def jump(self, now: Snapshot, stepper: Stepper) -> None:
        """The impulse leaves the potential on the surface as it was."""
        before, after, state = stepper.t, math.nextafter(stepper.t, math.inf), stepper.state.copy()
        stepper.refresh()
        energy, where = now.energy(), now.equations.on_nodes(Z)
        change = self._bed.potential(after, where) - self._bed.potential(before, where)
        state.waves[1] -= now.model.grid.coefficients(change)
        stepper.set_state(after, state)
        self.accumulated += now.energy() - energy
