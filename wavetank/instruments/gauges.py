"""The surface's elevation at fixed places."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument, X
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.model import Model
from wavetank.solver.snapshot import Snapshot

_VARIABLES = along("gauge", x=X) | along("time", "gauge", elevation=("m", "surface elevation"))


class GaugeInstrument(TraceInstrument):
    def __init__(self, times: Schedule, places: Reals, floors: Reals, model: Model) -> None:
        """`floors` are the least that each can read."""
        self.group = Group("gauges", times, _VARIABLES, {"gauge": places.size}, {"x": places})
        self.channels, self._reader, self._floors = places.size, ElevationReader(places), floors
        corrections = (each.gauge_correction(model.tank, places) for each in model.monitors)
        self._corrections = [correct for correct in corrections if correct]

    def sample(self, now: Snapshot, channels: Reals) -> None:
        self._reader.read(now, channels)
        for correct in self._corrections:
            correct(now, channels)

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"elevation": np.maximum(channels, self._floors)}
