"""Where a bed rises out of the water, and how the water is cut off there."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes
from wavetank.bed_line import BedLine
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.base.part import Site
from wavetank.parts.wedge.checks import STEEPEST_BEACH
from wavetank.parts.wedge.constants import SIZING
from wavetank.parts.wedge.ramp import Ramp, Ramps
from wavetank.waves.source import WaveSource, shoaled


def _landward(bed: BedLine) -> list[Complexes | None]:
    """For each end with a shore, the bed around its shoreline that is nowhere too steep."""
    lines: list[Complexes | None] = []
    for way, shore in zip((-1, 1), bed.shores, strict=True):
        if shore is None:
            lines.append(None)
            continue
        line = bed.points[::way]
        sides = np.diff(line)
        steep = np.flatnonzero(np.abs(sides.imag) > STEEPEST_BEACH * way * sides.real)
        dry = int(np.flatnonzero(line.imag < 0)[-1]) + 1
        first = steep[steep < dry].max(initial=-1) + 1
        line = line[first : steep[steep >= dry].min(initial=sides.size) + 1]
        # Some water must be left between the shoreline and the tank's other end.
        wet, shores = bed.wet_span, sum(x is not None for x in bed.shores)
        furthest = shore - way * (wet[1] - wet[0]) * SIZING.usable / shores
        if way * line[0].real < way * furthest:
            kept = line[way * line.real > way * furthest]
            line = np.append(complex(furthest, -bed.depth(furthest)), kept)
        lines.append(line)
    return lines


def _room(line: Complexes) -> float:
    """The depth at which the slope that crosses still water ends."""
    wet = line[: np.flatnonzero(line.imag < 0)[-1] + 2]
    sides = np.diff(wet)
    level = np.flatnonzero(sides.imag < SIZING.least_slope * np.abs(sides.real))
    return float(-wet[level[level < sides.size - 1].max(initial=-1) + 1].imag)


def _arrival(line: Complexes, shoreline: float, waves: WaveSource) -> tuple[float, float, bool]:
    """The height that waves shoal to, the depth at which they reach it, and whether they break."""
    wet = line[line.imag < 0]
    wet = wet[wet.imag.argsort()]
    deepest = max(waves.water.depth, -wet.imag.min())
    for depth in deepest * np.geomspace(1, 1e-5, 100):
        height = shoaled(waves, depth)[0] * waves.height / (waves.large_height or 1)
        reach = abs(shoreline - np.interp(-depth, wet.imag, wet.real))
        reach = reach * min(depth / -wet.imag.max(), 1)
        is_reflected = reach * math.tau / waves.period < math.sqrt(waves.water.gravity * depth)
        if is_reflected or height > SIZING.breaker_index * depth:
            break
    return height, depth, height > SIZING.gentle_index * depth


class WedgeSize(NamedTuple):
    cutoff: float
    ramps: Ramps
    lid: float
    """The height that the bed's map is first made for."""
    swash: float
    """How far the shorelines are expected to travel under broken waves, or 0 if none break."""


def size_wedge(site: Site) -> WedgeSize:
    bed, sources, surface, lines = site.bed, site.sources, site.surface, _landward(site.bed)
    present = [line for line in lines if line is not None]
    beaches = zip(present, (x for x in bed.shores if x is not None), strict=True)
    arrivals = [(waves, *_arrival(*beach, waves)) for beach in beaches for waves in sources]
    room = SIZING.usable * min(*map(_room, present), bed.least_cover)
    cutoff = site.settings.numerics.cutoff_depth
    if cutoff is None:
        finest, coarsest = SIZING.finest_cutoff, SIZING.coarsest_cutoff
        wanted = (max(SIZING.cutoff * height, finest * depth) for _, height, depth, _ in arrivals)
        cutoff = min(max(wanted, default=finest * bed.deepest), coarsest * bed.deepest, room)
        cutoff = float(f"{0.99 * cutoff:.3g}")
    elif cutoff > room:
        message = f"{cutoff:g} m is deeper than the slope at the shoreline allows."
        raise RefusalError("numerics.cutoff_depth", f"{message} Keep it under {room:.3g} m.")
    ramps = [None if line is None else Ramp(line, cutoff) for line in lines]
    rises = (
        height * (SIZING.lid if waves.periodic else SIZING.lone_lid)
        for waves, height, *_ in arrivals
    )
    at_first = np.abs(surface.shape(np.linspace(*bed.wet_span, 257))[0]).max()
    lid = max(SIZING.lowest_lid * cutoff, SIZING.lid * float(at_first), *rises)
    # Gentle waves leave a film only where the beach flattens out, as on a berm.
    is_surf = any(breaks for *_, breaks in arrivals)
    room = sum(_room_for_film(ramp, lid if is_surf else lid / 2, is_surf) for ramp in ramps if ramp)
    swash = max((_swash(waves, height) for waves, height, *_ in arrivals), default=0.0)
    # Wave after wave spreads over level land, since nothing drains it.
    flooded = sum(ramp.within(-math.inf, cutoff)[1] - 4 * ramp.wedge for ramp in ramps if ramp)
    return WedgeSize(cutoff, ramps, lid, max(min(swash, room), min(flooded, SIZING.flood * swash)))


def _room_for_film(ramp: Ramp, height: float, is_surf: bool) -> float:
    reach = ramp.within(-math.inf, height)[1]
    plane = (1 + height / ramp.cutoff) * ramp.wedge
    return reach if is_surf or reach > 2 * plane else 0.0


def _swash(waves: WaveSource, height: float) -> float:
    """By Hunt's (1959) formula a swash is √(H·L₀) long, on any slope. A lone wave goes further."""
    deep_wavelength = waves.water.gravity * waves.period**2 / math.tau
    return math.sqrt(height * deep_wavelength) * (1 if waves.periodic else SIZING.lone_swash)
