"""The whole surface, the bed, and the water's edge."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.instruments.base import Frame, FrameInstrument, X, Y
from wavetank.instruments.flow import POTENTIAL
from wavetank.results.layout import Group, Schedule, along


class SurfaceInstrument(FrameInstrument):
    def __init__(self, times: Schedule, nodes: int) -> None:
        variables = along("time", "node", x=X, y=Y, potential=POTENTIAL)
        self.group = Group("surface", times, variables, {"node": nodes})

    def read(self, frame: Frame) -> dict[str, Reals]:
        snapshot = frame.snapshot
        grid, z = snapshot.model.grid, snapshot.equations.surface()
        potential = snapshot.surface_potential() + snapshot.equations.fluid.current * grid.xi
        (left, before), (right, after) = (end.own_surface(snapshot) for end in snapshot.model.ends)
        z, potential = (
            np.hstack([left, z, right]),
            np.hstack([before, potential[grid.order], after]),
        )
        return {"x": z.real, "y": z.imag, "potential": potential}


class BedInstrument(FrameInstrument):
    def __init__(self, times: Schedule | Reals, points: int) -> None:
        self.group = Group("bed", times, along("time", "point", x=X, y=Y), {"point": points})

    def read(self, frame: Frame) -> dict[str, Reals]:
        outline = frame.snapshot.model.bed_outline(frame.snapshot.t)
        return {"x": outline.real, "y": outline.imag}


def shoreline_group(times: Schedule, shores: int) -> Group:
    variables = along(
        *("time", "shore"),
        x=("m", "place of the water's edge"),
        y=("m", "height of the water's edge above still water"),
    )
    return Group("shoreline", times, variables, {"shore": shores})
