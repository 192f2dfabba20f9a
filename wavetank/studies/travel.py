"""Where waves go and when they get there, by linear theory: what the defaults are chosen from."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker
from wavetank.setup.beds import BedLine, is_moving
from wavetank.setup.plan import CheckedCase

_LEVEL = 0.01  # of the depth
_SETTLING_PERIODS = 3
_MOST_IN_A_ROW = 32


class GaugeArray(NamedTuple):
    """Three or more gauges over one level stretch of bed, with no beach among them."""

    gauges: list[int]
    depth: float
    reflector: float
    """The x from which the last echo of what lies ahead comes back."""


def train_period(checked: CheckedCase) -> float | None:
    """The peak period of a paddle that goes on making waves."""
    if checked.paddle is None or isinstance(checked.paddle.settings.motion, wavemaker.Focused):
        return None
    waves = checked.paddle.design.waves
    return waves.period if waves.periodic else None


def settled(checked: CheckedCase, *stops: float) -> float:
    """When a train from the paddle has passed each x in turn, and its front has gone by."""
    if (period := train_period(checked)) is None or checked.paddle is None:
        return checked.start_time
    places = [checked.findings.case.settings.geometry.start, *stops]
    t = checked.start_time + (checked.paddle.settings.motion.ramp or 0) + _SETTLING_PERIODS * period
    for here, there in zip(places, stops, strict=False):
        edges = np.linspace(here, there, 65)
        for x in (edges[1:] + edges[:-1]) / 2:
            water = checked.findings.water(checked.bed.depth(x))
            t += abs(there - here) / 64 / water.group_speed(water.wavenumber(math.tau / period))
    return float(t)


def level_until(bed: BedLine, x: float, direction: int) -> float | None:
    """The nearest x, going one way, at which the bed is no longer as deep as here."""
    depth, points = bed.depth(x), bed.points[::direction]
    differs = np.abs(points.imag + depth) > 1e-3 * depth
    # The change begins at the vertex before the first that differs, or at an overhang's tip.
    changing = (differs | np.append(differs[1:], False)) & (direction * (points.real - x) > 0)
    return direction * float((direction * points.real[changing]).min()) if changing.any() else None


def gauge_rows(checked: CheckedCase, x: Reals, chosen: Sequence[int]) -> list[GaugeArray]:
    """The rows of gauges from which waves can be separated, from left to right."""
    case, bed = checked.findings.case, checked.bed
    settings = case.settings
    if is_moving(case) or settings.physics.current:
        return []
    beaches = [sorted((beach.start, beach.end)) for beach in settings.damping.beaches]

    def is_clear(left: float, right: float) -> bool:
        depths = bed.depths_within(left, right)
        damped = any(low < right and left < high for low, high in beaches)
        return not damped and np.ptp(depths) <= _LEVEL * depths.max()

    groups: list[list[int]] = []
    for gauge in sorted(chosen, key=x.__getitem__):
        if groups and is_clear(x[groups[-1][0]], x[gauge]):
            groups[-1].append(gauge)
        else:
            groups.append([gauge])
    rows = []
    for group in (group[:_MOST_IN_A_ROW] for group in groups if np.unique(x[group]).size >= 3):
        end = settings.geometry.end
        ahead = level_until(bed, x[group[-1]], 1) is not None
        reflector = level_until(bed, end, -1) if ahead else None
        rows.append(
            GaugeArray(group, bed.depth(x[group[0]]), end if reflector is None else reflector)
        )
    return rows
