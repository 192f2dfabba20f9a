"""The shallows of one case: each shore's cells, its still water and its sections."""

from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.geometry import ListedBed
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.base.part import Site
from wavetank.parts.shallows import checks, sizing
from wavetank.parts.shallows.cells import Cells

MOST_CELLS, _MOST_AUTO_CELLS = 50_000, 8_000


class ShoreDesign(NamedTuple):
    cells: Cells
    still_levels: Reals
    """By cell."""
    height: float
    """The waves', at the handover."""
    slope: float
    """The steepest within that height of still water."""
    is_outfall: bool
    sections: list[float]
    """The x of each."""

    @property
    def handover(self) -> float:
        return self.cells.way * float(self.cells.faces[0])


class Design(NamedTuple):
    depth: float
    cell_size: float
    shores: dict[str, ShoreDesign]
    sections: list[tuple[float, str]]
    """The x and the side of each, in the order of the record."""


def design_shallows(site: Site) -> Design:
    """The cells follow from the bed and the two keys alone, so a longer run has the same."""
    numerics, sources, shores = site.settings.numerics, site.sources, sizing.shores_of(site.bed)
    depth = numerics.handover_depth
    if depth == "auto":
        depth = sizing.choose_depth(shores, sources)
    size = _cell_size(site, shores, depth)
    designs = {
        "left" if shore.way < 0 else "right": _shore(site, shore, depth, size) for shore in shores
    }
    for design in designs.values():
        checks.check_handover(site, design.cells)
        checks.check_surface_tension(site, design.cells)
        if sources:
            checks.warn_of_walls(site.findings, design.cells, design.sections, design.height)
    sections = [(x, side) for side, design in designs.items() for x in design.sections]
    if (keys := site.settings.output.overtopping) and keys.x:
        sections = [(x, _side_of(x, index, designs)) for index, x in enumerate(keys.x)]
    return Design(depth, size, designs, sections)


def _cell_size(site: Site, shores: list[sizing.Shore], depth: float) -> float:
    def count(size: float) -> int:
        return sum(Cells(shore, depth, size).count for shore in shores)

    if (given := site.settings.numerics.cell_size) != "auto":
        if (cells := count(given)) > MOST_CELLS:
            message = f"{given:g} m makes {cells:,} cells, and the limit is {MOST_CELLS:,}."
            raise RefusalError("numerics.cell_size", f"{message} Widen them.")
        return given
    size = wanted = min(sizing.choose_cell_size(shore, depth, site.sources) for shore in shores)
    while count(size) > _MOST_AUTO_CELLS:
        size *= 1.1
    if size > 2 * wanted:
        site.findings.warn(
            "numerics.cell_size",
            f"auto stops at {_MOST_AUTO_CELLS:,} cells, of {size:.2g} m, though these waves may "
            f"need {wanted:.2g} m. Shorten the land behind the shore, or set the size yourself.",
        )
    return float(f"{size:.3g}")


def _shore(site: Site, shore: sizing.Shore, depth: float, size: float) -> ShoreDesign:
    cells = Cells(shore, depth, size).divide()
    geometry, keys = site.settings.geometry, site.settings.output.overtopping
    assert isinstance(geometry, ListedBed)
    levels = np.where(cells.middles > cells.barrier.real, geometry.still_level_behind, 0.0)
    is_outfall = geometry.outfall and cells.line[-1].imag >= levels[-1]
    places = [] if cells.crest is None else [cells.crest.real]
    places += [cells.line[-1].real] * bool(is_outfall)
    sections = sorted({cells.way * float(place) for place in places}) if keys else []
    if keys and keys.x:
        sections = [x for x in keys.x if cells.way * x > cells.faces[0]]
    height = sizing.height_for(site.sources, cells.depth)
    return ShoreDesign(cells, levels, height, shore.steepest(height), bool(is_outfall), sections)


def _side_of(x: float, index: int, designs: dict[str, ShoreDesign]) -> str:
    for side, design in designs.items():
        if x in design.sections:
            return side
    handovers = " and ".join(f"{design.handover:.4g}" for design in designs.values())
    raise RefusalError(
        f"output.overtopping.x.{index}",
        f"{x:g} m is seaward of the handover to the shallows, at x = {handovers} m. Move the "
        "section landward, or raise numerics.handover_depth.",
    )
