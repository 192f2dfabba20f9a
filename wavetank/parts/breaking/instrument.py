"""When and where waves broke."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import EventInstrument
from wavetank.parts.breaking.events import Breakers
from wavetank.results.layout import Group, along

_VARIABLES = along(
    "event",
    time=("s", "time of onset"),
    x=("m", "place of onset"),
    height=("m", "height of the crest's face at onset"),
    duration=("s", "time for which it broke"),
    energy=("J m-1", "energy lost"),
)


class BreakingInstrument(EventInstrument):
    def __init__(self, room: int, sources: Sequence[Breakers]) -> None:
        self.group = Group("breaking", None, _VARIABLES, {"event": room})
        self._sources = sources

    def collect(self, final: bool) -> dict[str, Reals]:
        events = [
            event for each in self._sources for event in (each.active if final else each.ended)
        ]
        if not events:
            return {}
        rows = [(each.time, each.x, each.height, each.duration, each.energy) for each in events]
        return dict(zip(_VARIABLES, np.array(rows).T, strict=True))
