"""The surface's elevation at fixed places."""

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument, X
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.elevation import ElevationReader
from wavetank.solver.snapshot import Snapshot

_VARIABLES = along("gauge", x=X) | along("time", "gauge", elevation=("m", "surface elevation"))


class GaugeInstrument(TraceInstrument):
    def __init__(self, times: Schedule, places: Reals) -> None:
        self.group = Group("gauges", times, _VARIABLES, {"gauge": places.size}, {"x": places})
        self.channels, self._reader = places.size, ElevationReader(places)

    def sample(self, now: Snapshot, channels: Reals) -> None:
        self._reader.read(now, channels)

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"elevation": channels}
