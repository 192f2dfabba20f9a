"""When and where waves broke."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import EventInstrument
from wavetank.parts.breaking.term import Breaking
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
    def __init__(self, room: int, breaking: Breaking | None) -> None:
        self.group = Group("breaking", None, _VARIABLES, {"event": room})
        self._breaking = breaking

    def collect(self, final: bool) -> dict[str, Reals]:
        events = self._breaking and (self._breaking.active if final else self._breaking.ended)
        if not events:
            return {}
        rows = [(each.time, each.x, each.height, each.duration, each.energy) for each in events]
        return dict(zip(_VARIABLES, np.array(rows).T, strict=True))
