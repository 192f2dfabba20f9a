"""Chooses where each handover lies, and how fine the cells are, from the waves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.bed_line import BedLine
from wavetank.parts.base.dry_land import facing_land, past_overhangs, shore_ways
from wavetank.parts.shallows.constants import CELLS, HANDOVER, SCHEME
from wavetank.waves.source import WaveSource, shoaled

_KEPT_EXACT = 3.0, 0.25  # of the depth, and of the sea's length, whichever is less
_GREATEST_IN_A_SEA = 3.0  # of its significant height; a higher wave is a focused group
WALL_SLOPE = 2.0
"""A steeper side counts as a wall."""
_IF_CALM = 0.1  # of the handover's depth: the height for which a tank with no waves is sized


class Shore(NamedTuple):
    """One end of the sea. Its distances are x times `way`, and so grow landward."""

    way: int
    line: Complexes
    """The bed, from the first place that a handover may have to the tank's end."""
    shoreline: float
    barrier: complex
    """The landward end of the top of the first dry land."""

    @property
    def wet(self) -> Complexes:
        """The line as far as its first dry point."""
        return self.line[: np.argmax(self.line.imag >= 0) + 1]

    @property
    def deepest(self) -> float:
        return float(-self.wet.imag.min())

    def handover(self, depth: float) -> float:
        """The last place on the way to the shore that is this deep, and is clear of any wall."""
        wet = self.wet
        last = int(np.flatnonzero(wet.imag <= -min(depth, self.deepest))[-1])
        sides = np.diff(wet)
        is_steep = np.abs(sides.imag) > SCHEME.steepest_floor * sides.real * (1 + 1e-9)
        place = float(np.interp(-depth, wet.imag[last : last + 2], wet.real[last : last + 2]))
        place = min(place, self.shoreline - HANDOVER.shortest_reach * depth)
        for side in np.flatnonzero(is_steep)[::-1]:
            sizes = depth, -wet.imag[side], abs(sides.imag[side])
            usual, if_deep, most = np.multiply(HANDOVER.from_a_wall, sizes)
            gap = min(max(usual, if_deep), most)
            if wet.real[side] - gap < place <= wet.real[side + 1] + depth / 10:
                place = wet.real[side] - gap
        return float(max(place, wet.real[0]))

    def steepest(self, height: float) -> float:
        """The greatest mean slope over half this height, within it of still water."""
        line = self.line[np.flatnonzero(self.wet.imag <= -min(height, self.deepest))[-1] :]
        climb = np.maximum.accumulate(line.imag)
        levels = np.linspace(max(-height, climb[0]), min(height, climb[-1]), 17)
        after = np.searchsorted(climb, levels).clip(1, line.size - 1)
        low, side = line[after - 1], line[after] - line[after - 1]
        places = low.real + side.real * (levels - low.imag) / np.where(side.imag, side.imag, np.inf)
        run = float((places[4:] - places[:-4]).min())
        return float(levels[4] - levels[0]) / run if run > 0 else math.inf


def top_of(line: Complexes) -> complex:
    return complex(line[np.flatnonzero(line.imag == line.imag.max())[-1]])


def shores_of(bed: BedLine) -> list[Shore]:
    """Some of the sea is kept for the exact tank: by its wall, or around its deepest place."""
    (left, right), ways = bed.wet_span, shore_ways(bed)
    kept = min(_KEPT_EXACT[0] * bed.deepest, _KEPT_EXACT[1] * (right - left))
    sea = bed.points[bed.sea[0] : bed.sea[1] + 1]
    lowest = sea.real[sea.imag == sea.imag.min()]
    middle = float(np.clip((lowest[0] + lowest[-1]) / 2, left + kept, right - kept))
    shores = []
    for way in ways:
        line, (wall, shoreline) = past_overhangs(facing_land(bed, way)), (left, right)[::way]
        first = max(way * middle + kept / 2 if ways[1:] else way * wall + kept, line[0].real)
        foot = complex(first, np.interp(first, line.real, line.imag))
        line = np.append(foot, line[line.real > first])
        shores.append(Shore(way, line, way * shoreline, bed.barrier(way)))
    return shores


def height_at(sources: Sequence[WaveSource], depth: float) -> float:
    """Of all the waves, by linear shoaling. A sea's is its significant height."""
    return sum(shoaled(_as_a_sea(each), depth)[0] for each in sources)


def _as_a_sea(waves: WaveSource) -> WaveSource:
    return waves._replace(height=_significant_height(waves) or waves.height, irregular=False)


def _significant_height(waves: WaveSource) -> float | None:
    """If they are a sea. A measured one gives the height of its greatest wave."""
    if waves.irregular:
        return waves.height
    if waves.periodic and waves.spectrum:
        significant = 4 * math.sqrt(waves.spectrum[1].sum())
        if significant < waves.height < _GREATEST_IN_A_SEA * significant:
            return significant
    return None


def height_for(sources: Sequence[WaveSource], depth: float) -> float:
    """The same, or a height to size a calm tank by."""
    return height_at(sources, depth) or _IF_CALM * depth


def kh_at(sources: Sequence[WaveSource], depth: float) -> float:
    """That of the highest waves."""
    highest = max(sources, key=lambda waves: waves.height, default=None)
    return shoaled(highest, depth)[1] * depth if highest else 0.0


def choose_depth(shores: Sequence[Shore], sources: Sequence[WaveSource]) -> float:
    """Where the waves have become long, unless their troughs or their run-down need more water."""
    deepest = max(shore.deepest for shore in shores)
    depths = deepest * np.geomspace(1, 1e-4, 400)
    for depth, shallower in zip(depths.tolist(), depths[1:].tolist(), strict=False):
        is_long = kh_at(sources, depth) <= HANDOVER.kh and depth <= HANDOVER.deepest * deepest
        if is_long or shallower < _safe_depth(shores, sources, shallower):
            break
    return deepest if depth == deepest else float(f"{depth:.3g}")


def _safe_depth(shores: Sequence[Shore], sources: Sequence[WaveSource], depth: float) -> float:
    total = 0.0
    for waves in (waves for waves in sources if waves.height):
        height = height_at([waves], depth)
        slope = max(shore.steepest(height) for shore in shores)
        surf = slope * waves.period * math.sqrt(waves.water.gravity / (math.tau * height))
        least = float(np.interp(surf, HANDOVER.surf_similarities, HANDOVER.in_a_sea))
        if slope > WALL_SLOPE:
            least = HANDOVER.before_a_wall
        if not _significant_height(waves):
            least = max(least, HANDOVER.if_regular) if waves.periodic else HANDOVER.if_lone
        total += least * height
    return total


def choose_cell_size(shore: Shore, depth: float, sources: Sequence[WaveSource]) -> float:
    """Fine enough for the swash. Waves too low to break need only their length resolved."""
    height = height_for(sources, depth)
    slope = shore.steepest(height)
    size = height * min(max(CELLS.rise / slope, CELLS.narrowest), CELLS.widest)
    lengths = [
        each.water.gravity * min(slope, SCHEME.steepest_floor) * (each.period / math.tau) ** 2
        for each in sources
    ]
    wet = shore.shoreline - shore.handover(depth)
    return max(size, min([wet, *lengths]) / CELLS.per_length, depth / CELLS.per_depth)


def widths(cell_size: float, depths: Reals) -> Reals:
    """They grow as the speed of long waves does, so that every cell allows the same step."""
    return cell_size * np.sqrt(1 + np.maximum(depths, 0) / (CELLS.growth * cell_size))
