"""The water's edge, and the water that passes a crest."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument, X
from wavetank.instruments.outlines import shoreline_group
from wavetank.parts.shallows import tables
from wavetank.parts.shallows.edge import water_edge
from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import DEPTH, LANDWARD_LEDGE, SEAWARD_LEDGE
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.snapshot import Snapshot

_PASSING = along(
    *("time", "section"),
    volume=("m2", "volume that has passed landward so far"),
    discharge=("m2 s-1", "landward discharge"),
    depth=("m", "depth of the water"),
    velocity=("m s-1", "landward velocity, as a mean over the depth"),
)


class RunUpInstrument(TraceInstrument):
    is_smooth = False

    def __init__(self, times: Schedule, reaches: Sequence[Reach]) -> None:
        self.group, self.channels = shoreline_group(times, len(reaches)), 2 * len(reaches)
        self._reaches = reaches

    def sample(self, now: Snapshot, channels: Reals) -> None:
        for index, reach in enumerate(self._reaches):
            place, channels[2 * index + 1] = water_edge(reach, now.state.carried)
            channels[2 * index] = reach.cells.way * place

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"x": channels[:, ::2], "y": channels[:, 1::2]}


class OvertoppingInstrument(TraceInstrument):
    is_smooth = False

    def __init__(self, times: Schedule, sections: Sequence[tuple[float, Reach, int]]) -> None:
        """Each section is its x, its reach, and its place among that reach's."""
        variables, places = along("section", x=X) | _PASSING, np.array([x for x, *_ in sections])
        self.group = Group("overtopping", times, variables, {"section": places.size}, {"x": places})
        self._sections, self.channels = sections, len(_PASSING) * len(sections)

    def sample(self, now: Snapshot, channels: Reals) -> None:
        carried = now.state.carried
        for index, (_, reach, place) in enumerate(self._sections):
            water, face = reach.water(carried), reach.sections.item(place)
            discharge, speed = water.item(tables.DISCHARGE, face), water.item(tables.SPEED, face)
            before = water.item(DEPTH, face - 1) - reach.bed.item(LANDWARD_LEDGE, face - 1)
            after = water.item(DEPTH, face) - reach.bed.item(SEAWARD_LEDGE, face)
            depth = discharge / speed if discharge and speed else max(min(before, after), 0.0)
            volume = reach.ledger(carried).item(tables.SECTIONS + place)
            channels[4 * index : 4 * index + 4] = volume, discharge, depth, speed if depth else 0.0

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {name: channels[:, index::4] for index, name in enumerate(_PASSING)}
