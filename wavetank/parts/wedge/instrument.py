"""The water's edge on a beach."""

from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import TraceInstrument
from wavetank.instruments.outlines import shoreline_group
from wavetank.parts.wedge.end import Shore
from wavetank.results.layout import Schedule
from wavetank.solver.snapshot import Snapshot


class ShorelineInstrument(TraceInstrument):
    """Its channels are each edge's x, and how far it has climbed a wall at the top of the beach."""

    is_smooth = False

    def __init__(self, times: Schedule, shores: Sequence[Shore]) -> None:
        self.group = shoreline_group(times, len(shores))
        self._shores, self.channels = shores, 2 * len(shores)

    def sample(self, now: Snapshot, channels: Reals) -> None:
        for index, shore in enumerate(self._shores):
            edge, top = shore.edge(now.equations), shore.ramp.vertices[-2]
            climbed = edge.imag - top.imag if edge.real == top.real else 0.0
            channels[2 * index], channels[2 * index + 1] = edge.real, climbed

    def rows(self, times: Reals, channels: Reals) -> dict[str, Reals]:
        x = channels[:, ::2]
        bed = [shore.ramp.heights(x[:, index]) for index, shore in enumerate(self._shores)]
        return {"x": x, "y": np.column_stack(bed) + channels[:, 1::2]}
