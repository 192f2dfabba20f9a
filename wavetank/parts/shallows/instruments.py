"""The water's edge, and the water that passes a crest."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.instruments.base import TraceInstrument, X
from wavetank.instruments.outlines import shoreline_group
from wavetank.parts.shallows import tables
from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import DEPTH, FLOOR, LANDWARD_LEDGE, RISE, SEAWARD_LEDGE, WIDTH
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
    """The edge of the water that is joined to the sea. It goes no further than the highest land."""

    is_smooth = False

    def __init__(self, times: Schedule, reaches: Sequence[Reach]) -> None:
        self.group, self.channels = shoreline_group(times, len(reaches)), 2 * len(reaches)
        self._reaches = [(each, each.cells.face_at(each.cells.summit.real)) for each in reaches]

    def sample(self, now: Snapshot, channels: Reals) -> None:
        for index, (reach, last) in enumerate(self._reaches):
            water, tip = reach.water(now.state.carried), reach.tip
            place, height = _find_edge(reach.bed, water, reach.cells.faces, last, tip)
            channels[2 * index] = reach.cells.way * place
            channels[2 * index + 1] = min(height, reach.highest_run_up)

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        return {"x": channels[:, ::2], "y": channels[:, 1::2]}


@kernel
def _find_edge(
    bed: Reals, water: Reals, faces: Reals, last: int, tip: float
) -> tuple[float, float]:
    """Where the level of the last water that is deeper than `tip` meets the bed. Beyond a lower
    crest, the height is that crest's."""
    i, passed = 1, bed[FLOOR, 1]
    while i < last and water[DEPTH, i] > bed[LANDWARD_LEDGE, i] and water[DEPTH, i + 1] > tip:
        i, passed = i + 1, max(passed, bed[FLOOR, i])
    level = bed[FLOOR, i] + water[DEPTH, i]
    while i < last:
        top = bed[FLOOR, i] + bed[RISE, i] / 2 + bed[LANDWARD_LEDGE, i]
        if level <= top or bed[RISE, i + 1] <= 0:
            break
        i += 1
    rise = bed[RISE, i]
    fraction = min(max(0.5 + (level - bed[FLOOR, i]) / rise, 0.0), 1.0) if rise > 0 else 1.0
    return faces[i - 1] + fraction * bed[WIDTH, i], max(level, passed)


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
