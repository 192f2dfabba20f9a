"""What the wedge cannot hold."""

import numpy as np

from wavetank.parts.base.dry_land import facing_land, keys_for_shallows, shore_ways
from wavetank.parts.base.part import Site

STEEPEST_BEACH = 1.25


def check_wedge(site: Site, reason: str) -> None:
    """`reason` is what in the case calls for the wedge."""
    findings, is_asked = site.findings, bool(site.settings.numerics.cutoff_depth)
    if not is_asked:
        findings.notes.append(
            f"The shallows cannot hold {reason}, so the shore is a sliding wedge, which is slower."
        )
    for key in keys_for_shallows(site.settings):
        message = f"this needs the shallows, which cannot be combined with {reason}."
        findings.refuse(key, f"{message} Leave one of them out.")
    if obstacle := _obstacle(site):
        key = "numerics.cutoff_depth" if is_asked else "geometry"
        remedy = "Leave this out" if is_asked else f"The shallows can, but not with {reason}"
        findings.refuse(key, f"the wedge cannot hold {obstacle}. {remedy}.")
    _check_loads(site)


def _obstacle(site: Site) -> str | None:
    for way in shore_ways(site.bed):
        line, x = facing_land(site.bed, way), site.bed.shores[way > 0]
        dry = 1 + int(np.argmax(line.imag[1:] >= 0))
        if (line.imag[dry:] < 0).any():
            return f"a crest with water on both sides, as the bed has from x = {x:.4g} m"
        side = line[dry] - line[dry - 1]
        if side.imag > STEEPEST_BEACH * side.real:
            return f"a shore that is steeper than {STEEPEST_BEACH:g} in 1, as that at x = {x:.4g} m"
    return None


def _check_loads(site: Site) -> None:
    loads, (first, last) = site.settings.output.loads, site.bed.wet_span
    for index, part in enumerate(loads.parts if loads else ()):
        low, high = part.reach(site.settings.geometry)
        if low <= high and site.bed.depths_within(low, high).max() <= 0:
            site.findings.refuse(
                f"output.loads.parts.{index}",
                f"this part is on dry land, and the water is from x = {first:.4g} to {last:.4g} m. "
                "Give x for a stretch that is wet.",
            )
