"""Force and moment on parts of the tank."""

from collections.abc import Mapping, Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.components import Load
from wavetank.solver.snapshot import Snapshot

_LOADS = along(
    *("time", "part"),
    force_x=("N m-1", "force of the water along x, less that of still water"),
    force_y=("N m-1", "upward force of the water, less that of still water"),
    moment=("N m m-1", "anticlockwise moment of the water, less that of still water"),
)
_VARIABLES = along("part", name=("1", "name of the part")) | _LOADS


class LoadInstrument(TraceInstrument):
    def __init__(self, times: Schedule, parts: Mapping[str, Sequence[Load]]) -> None:
        """Each part's load is the sum of some."""
        names = {"name": np.array(list(parts), dtype=object)}
        self.group = Group("loads", times, _VARIABLES, {"part": len(parts)}, names)
        self._parts, self.channels = list(parts.values()), 3 * len(parts)
        self._without_forces: Snapshot | None = None

    def sample(self, now: Snapshot, channels: Reals) -> None:
        now = self._with_only_pressures(now)
        density = now.equations.fluid.density
        for index, part in enumerate(self._parts):
            force, moment = map(sum, zip(*(load.read(now) for load in part), strict=True))
            channels[3 * index] = density * force.real
            channels[3 * index + 1] = density * force.imag
            channels[3 * index + 2] = density * moment

    def _with_only_pressures(self, now: Snapshot) -> Snapshot:
        """A force within the water adds its integral along the tank to φ_t, which no wall feels."""
        if all(term.is_pressure or not term.is_acting() for term in now.model.terms):
            return now
        self._without_forces = self._without_forces or Snapshot(now.model)
        self._without_forces.set_state(now.t, now.state)
        return self._without_forces

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {name: channels[:, index::3] for index, name in enumerate(_LOADS)}
