"""Where waves go and when they get there, by linear theory: what the defaults are chosen from."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from wavetank.analysis.currents import speed_on
from wavetank.analysis.gauge_arrays import arrays_among
from wavetank.analysis.reports.gauge_source import GaugeArray
from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.results.description import Description
from wavetank.waves.beaches import BeachProfile, BeachRamp
from wavetank.waves.theory import Water

SETTLING_PERIODS = 3
_LEVEL = 0.01  # of the depth
_FILM = 1e-3  # of the greatest depth
_OVER_A_CREST = 0.25  # of the wave height: about the depth of what overtops
_PIECES, _BED_SAMPLES = 64, 1024


class Reflectors(NamedTuple):
    """The x from which the first echo of what lies ahead comes back, and that of the last."""

    nearest: float
    furthest: float


def current_at(tank: Description, x: Any) -> Any:
    """The same flux passes every depth. A periodic tank states the mean speed, and another that
    at its left end."""
    if not tank.current:
        return np.zeros_like(x, float)
    stated = np.linspace(tank.start, tank.end, _PIECES, False) if tank.periodic else tank.start
    depths = np.vectorize(lambda place: max(tank.bed.depth(place), _FILM * tank.bed.deepest))
    return tank.current / np.mean(1 / depths(stated)) / depths(x)


def array_of(tank: Description, x: Reals, gauges: list[int]) -> GaugeArray:
    place = x[gauges[0]]
    return GaugeArray(gauges, tank.water(tank.still_depth(place)), float(current_at(tank, place)))


def journey(tank: Description, period: float, *stops: float) -> float:
    """How long the energy of this period takes to go from each x to the next, if it can."""
    seconds, ends = 0.0, np.clip(stops, *tank.bed.wet_span)
    # A stop at the far shore of a lagoon is in its water, but for rounding.
    ends = np.where([tank.still_depth(x) > -_FILM * tank.bed.deepest for x in stops], stops, ends)
    over_land = _OVER_A_CREST * max((waves.height for waves in tank.waves), default=0.0)
    for here, there in pairwise(ends.clip(tank.start, tank.end)):
        edges = np.linspace(here, there, _PIECES + 1)
        places = (edges[1:] + edges[:-1]) / 2
        for x, current in zip(
            places, np.sign(there - here) * current_at(tank, places), strict=True
        ):
            depth = tank.still_depth(x)
            water = tank.water(max(depth if depth > 0 else over_land, _FILM * tank.bed.deepest))
            seconds += abs(there - here) / _PIECES / speed_on(water, current, math.tau / period)
    return math.inf if math.isnan(seconds) else float(seconds)


def settled(tank: Description, *stops: float) -> float:
    """When a train from the paddle has passed each x in turn, and its front has gone by."""
    if not (train := tank.forcing.train):
        return tank.start_time
    front = train.ramp + SETTLING_PERIODS * train.period
    return tank.start_time + front + journey(tank, train.period, tank.start, *stops)


def level_until(bed: BedLine, x: float, direction: int) -> float | None:
    """The nearest x, going one way, at which the bed is no longer as deep as here."""
    depth, points = bed.depth(x), bed.points[::direction]
    differs = np.abs(points.imag + depth) > 1e-3 * abs(depth)
    # The change begins at the vertex before the first that differs, or at an overhang's tip.
    changing = (differs | np.append(differs[1:], False)) & (direction * (points.real - x) > 0)
    return direction * float((direction * points.real[changing]).min()) if changing.any() else None


def is_level_round(tank: Description, x: float) -> bool:
    """For a depth either way, within which a corner's own disturbance dies out."""
    bed, depth = tank.bed, tank.still_depth(x)
    return depth > 0 and bool(np.ptp(bed.depths_within(x - depth, x + depth)) <= _LEVEL * depth)


def beach_edges(tank: Description) -> list[float]:
    return [edge for beach in tank.beaches for edge in (beach.start, beach.end)]


def reflectors(tank: Description, x: float, way: int = 1) -> Reflectors:
    bed, (left, right) = tank.bed, tank.bed.wet_span
    if not left <= x <= right and tank.still_depth(x) > 0:  # in the water behind a crest
        bed = BedLine(bed.points - 1j * tank.still_level(x), x)
    wall = float(bed.wet_span[way > 0])
    change = level_until(bed, x, way)
    edges = [edge for edge in beach_edges(tank) if way * (edge - x) >= 0]
    nearest = min([wall if change is None else change, *edges], key=lambda place: way * place)
    is_shore = bed.shores[way > 0] is not None
    last_change = None if change is None or is_shore else level_until(bed, wall, -way)
    return Reflectors(nearest, wall if last_change is None else last_change)


def bed_reflection(tank: Description, period: float) -> float:
    """Roughly: each change of wavenumber sends back its share, and these add up with phases."""
    end = min(beach_edges(tank), default=tank.end)
    if tank.bed.shores[1] is not None and end >= tank.bed.wet_span[1]:
        return _shore_reflection(tank)
    x, step = np.linspace(tank.start, end, _BED_SAMPLES, retstep=True)
    depths = np.array([tank.bed.depth(place) for place in x])
    k = Water(depths, tank.gravity).wavenumber(math.tau / period)
    return math.tanh(abs(np.diff(np.log(k)) @ np.exp(2j * step * np.cumsum(k[1:]))) / 2)


def _shore_reflection(tank: Description) -> float:
    """Battjes's (1974) tenth of the surf similarity squared, for a paddle's waves."""
    assert tank.forcing.train
    waves, bed, shore = tank.forcing.train, tank.bed, tank.bed.wet_span[1]
    x = np.linspace(shore, bed.wet_span[0], _BED_SAMPLES)[1:]
    depths = np.array([bed.depth(place) for place in x])
    surf = int((depths >= min(2 * waves.height, depths.max())).argmax())
    deep_length = tank.gravity * waves.period**2 / math.tau
    return min(0.1 * (depths[surf] / (shore - x[surf])) ** 2 * deep_length / waves.height, 1.0)


def gauge_arrays(
    tank: Description, x: Reals, chosen: Sequence[int], period: float
) -> list[GaugeArray]:
    """The gauges from which waves of about this period can be separated, from left to right."""
    if tank.bed_moves or tank.shaken:
        return []
    stretches = [each for each in level_stretches(tank, x, chosen) if len(each) > 1]
    lengths = [(each, array_of(tank, x, each).wavelength(period)) for each in stretches]
    return [array_of(tank, x, gauges) for gauges in arrays_among(x, lengths)]


def level_stretches(tank: Description, x: Reals, chosen: Sequence[int]) -> list[list[int]]:
    """The gauges outside the beaches, parted wherever there is a beach or the depth changes."""
    damping = [BeachRamp(beach.start, beach.end, 1.0) for beach in tank.beaches]
    is_wet = np.array([tank.still_depth(place) > 0 for place in x])
    free = np.flatnonzero((BeachProfile(damping).strength(x) == 0) & is_wet)
    gauges = sorted(np.intersect1d(free, chosen).astype(int).tolist(), key=x.__getitem__)
    stretches, low, high = [gauges[:1]], math.inf, 0.0
    for before, gauge in pairwise(gauges):
        depths = tank.bed.depths_within(x[before], x[gauge]) + tank.still_level(x[gauge])
        low, high = min(low, depths.min()), max(high, depths.max())
        if high - low > _LEVEL * high or any(x[before] < end < x[gauge] for _, end, _ in damping):
            stretches.append([])
            low, high = math.inf, 0.0
        stretches[-1].append(gauge)
    return [stretch for stretch in stretches if stretch]
