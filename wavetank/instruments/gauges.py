"""The surface's elevation at fixed places."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument, X
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.terms.sharp_crests import SharpCrests

_VARIABLES = along("gauge", x=X) | along("time", "gauge", elevation=("m", "surface elevation"))
_ON_WALL = 0.01  # of the depth


class GaugeInstrument(TraceInstrument):
    def __init__(
        self, times: Schedule, places: Reals, floors: Reals, crests: SharpCrests | None
    ) -> None:
        """`floors` are the least that each can read."""
        self.group = Group("gauges", times, _VARIABLES, {"gauge": places.size}, {"x": places})
        self.channels, self._reader = places.size, ElevationReader(places)
        self._floors, self._crests = floors, crests
        self._on_walls: list[list[int]] | None = None

    def sample(self, now: Snapshot, channels: Reals) -> None:
        self._reader.read(now, channels)
        if self._crests:
            if self._on_walls is None:
                tank = now.model.tank
                gaps = self._reader.places[:, None] - tank.start - [0, tank.length]
                self._on_walls = np.argwhere(np.abs(gaps) < _ON_WALL * tank.depth).tolist()
            for gauge, wall in self._on_walls:
                channels[gauge] = max(channels[gauge], self._crests.jet_tip(wall, now))

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"elevation": np.maximum(channels, self._floors)}
