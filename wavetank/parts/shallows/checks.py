"""Checks on the keys that belong to the shallows."""

import numpy as np

from wavetank.case.geometry import ListedBed
from wavetank.parts.base.dry_land import keys_for_shallows
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.parts.base.part import Site
from wavetank.parts.shallows import sizing
from wavetank.parts.shallows.cells import Cells
from wavetank.parts.shallows.constants import HANDOVER

_KEY = "numerics.handover_depth"
_LOWEST_WALL, _WALL_BIAS = 0.25, "a seventh"
_FELT_TENSION = 0.01  # of gravity, for the waves at the handover
_UNDER_WATER = (
    "the bed ends under water, so nothing can fall off it. End the tank on dry land, or leave this "
    "out."
)


def check_without_land(findings: Findings) -> None:
    for key in keys_for_shallows(findings.case.settings):
        if key == "geometry.outfall":
            findings.refuse(key, _UNDER_WATER)
        elif key == "output.overtopping.x":
            findings.refuse(key, "the bed has no dry land to be overtopped. Leave this out.")
        else:
            findings.warn(key, "the bed has no shoreline, so this is not used.")


def check_keys(site: Site) -> None:
    findings, geometry, shores = site.findings, site.settings.geometry, sizing.shores_of(site.bed)
    assert isinstance(geometry, ListedBed)
    level = geometry.still_level_behind
    ends = [(shore.line[-1], shore.barrier) for shore in shores]
    if geometry.outfall and not any(end == top or end.imag >= level for end, top in ends):
        findings.refuse("geometry.outfall", _UNDER_WATER)
    if geometry.level_behind is not None:
        _check_level(findings, shores, level)
    depth, deepest = site.settings.numerics.handover_depth, max(each.deepest for each in shores)
    if depth != "auto" and depth > deepest * (1 + 1e-9):
        message = f"{depth:g} m is deeper than any of the bed that leads to the shore."
        findings.refuse(_KEY, f"{message} Keep it to {deepest:.4g} m at most, or leave it at auto.")
    for shore in shores:
        is_dry = level <= shore.line[-1].imag < 0
        if is_dry and site.settings.damping.absorbs("left" if shore.way < 0 else "right"):
            message = "that end of the tank is dry. Name only an end with water at its wall."
            findings.refuse("damping.absorbing_walls", message)
    keys = site.settings.output.overtopping
    for index, x in enumerate(keys.x if keys and keys.x else ()):
        if problem := geometry.outside(x):
            findings.refuse(f"output.overtopping.x.{index}", f"{problem} Move the section.")


def _check_level(findings: Findings, shores: list[sizing.Shore], level: float) -> None:
    key, is_used = "geometry.level_behind", False
    for shore in shores:
        top = shore.barrier
        behind = shore.line.imag[shore.line.real > top.real]
        is_used |= bool((behind < max(level, 0)).any())
        if behind.size and level > top.imag:
            findings.refuse(
                key,
                f"{level:g} m is above the crest at x = {shore.way * top.real:.4g} m, which is "
                f"{top.imag:.4g} m above still water, so the water would spill. Lower it. It is "
                "measured from still water, whatever the bed's datum.",
            )
    if not is_used and level > -np.inf:
        findings.warn(key, "no ground behind a dry crest is that low, so this is not used.")


def warn_of_walls(findings: Findings, cells: Cells, sections: list[float], height: float) -> None:
    """`height` is the waves'."""
    last = max((cells.way * x for x in sections), default=-np.inf)
    sides, tops = np.diff(cells.line), cells.line[1:]
    is_wall = (sides.imag > sizing.WALL_SLOPE * sides.real) & (tops.imag > 0) & (tops.real <= last)
    if sides.imag[is_wall].sum() > _LOWEST_WALL * height:
        x = cells.way * tops.real[is_wall][0]
        findings.warn(
            "geometry",
            f"the discharge over the wall at x = {x:.4g} m is likely to be too low, since the "
            "shallows have no jet or spray. Over laboratories' walls it is typically "
            f"{_WALL_BIAS} of that measured, and at times far less. Compare EurOtop's formula.",
        )


def check_surface_tension(site: Site, cells: Cells) -> None:
    fluid, k = site.findings.fluid, sizing.kh_at(site.sources, cells.depth) / cells.depth
    if fluid.tension * k**2 > _FELT_TENSION * fluid.gravity:
        message = "the shallows leave this out. Give numerics.cutoff_depth to keep it to the shore."
        site.findings.warn("physics.surface_tension", message)


def check_handover(site: Site, cells: Cells) -> None:
    """Only a depth that the case gives is refused."""
    given, depth = site.settings.numerics.handover_depth, cells.depth
    kh, height = sizing.kh_at(site.sources, depth), sizing.height_at(site.sources, depth)
    if given != "auto" and not site.findings.case.is_stored:
        usual = sizing.choose_depth(sizing.shores_of(site.bed), site.sources)
        remedy = f"Leave it at auto, which is {usual:.3g} m."
        if depth < min(HANDOVER.shallowest * height, usual):
            message = f"{given:g} m is too shallow for the troughs of waves {height:.3g} m high."
            raise RefusalError(_KEY, f"{message} {remedy}")
        if kh > HANDOVER.greatest_kh and given > usual:
            message = (
                f"{given:g} m is too deep for the shallows: the waves have kh = {kh:.2g} there"
            )
            raise RefusalError(
                _KEY, f"{message}, and the limit is {HANDOVER.greatest_kh:g}. {remedy}"
            )
    if kh > HANDOVER.doubtful_kh:
        site.findings.warn(
            _KEY,
            f"the waves have kh = {kh:.2g} at the handover, {depth:.3g} m deep, which is short for "
            "the shallows, so their run-up and overtopping are doubtful. For the loads on a "
            "wall that is not overtopped, end the tank at the wall.",
        )
