"""Which of the two models of a shore a case has: the shallows, or the wedge."""

import numpy as np

from wavetank.arrays import Complexes
from wavetank.bed_line import BedLine
from wavetank.case.geometry import ListedBed
from wavetank.case.schema import Settings

_ROOM = 0.5  # of the greatest depth, which the water must reach between an overhang and its shore


def facing_land(bed: BedLine, way: int) -> Complexes:
    """The bed from the sea's other end to the tank's end, with x times `way`, so that it grows."""
    first, last = bed.sea
    line = bed.points[max(first - 1, 0) :] if way > 0 else bed.points[: last + 2][::-1]
    return way * line.real + 1j * line.imag


def past_overhangs(line: Complexes) -> Complexes:
    """What follows the last overhang of a line that faces the land."""
    if not (backward := np.flatnonzero(np.diff(line.real) < 0)).size:
        return line
    clear = line.real[: backward[-1] + 1].max()
    rest = line[backward[-1] + 1 :]
    return np.append(
        complex(clear, np.interp(clear, rest.real, rest.imag)), rest[rest.real > clear]
    )


def shore_ways(bed: BedLine) -> list[int]:
    """−1 for a shore on the left, and 1 for one on the right."""
    return [way for way, x in zip((-1, 1), bed.shores, strict=True) if x is not None]


def why_wedge(settings: Settings, bed: BedLine) -> str | None:
    """What in a case with dry land rules out the shallows, if anything does."""
    if settings.numerics.cutoff_depth:
        return "numerics.cutoff_depth"
    if settings.geometry.motion:
        return "a shaken tank"
    for way in shore_ways(bed):
        line = facing_land(bed, way)
        clear, shore = past_overhangs(line), way * (bed.shores[way > 0] or 0.0)
        deepest = -clear.imag[clear.real <= shore].min(initial=0.0)
        if clear is not line and deepest < _ROOM * bed.deepest:
            return "an overhang near the shore"
    return None


def keys_for_shallows(settings: Settings) -> list[str]:
    """Those that the case gives."""
    geometry, numerics, sections = settings.geometry, settings.numerics, settings.output.overtopping
    listed = geometry if isinstance(geometry, ListedBed) else None
    keys = {
        "geometry.outfall": listed and listed.outfall,
        "geometry.level_behind": listed and listed.level_behind is not None,
        "numerics.handover_depth": numerics.handover_depth != "auto",
        "numerics.cell_size": numerics.cell_size != "auto",
        "output.overtopping.x": sections and sections.x,
    }
    return [key for key, is_given in keys.items() if is_given]
