"""The frequencies over which an absorbing end's filter is fitted."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.absorption.constants import FILTER
from wavetank.parts.base.plan import Plan
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

SAMPLES = 240


def local_k_max(plan: Plan, water: Water) -> float:
    return plan.grid.k_max * plan.tank.depth / water.depth


def filter_rates(plan: Plan) -> tuple[float, float]:
    """The waves' peak frequency, and the quickest that a filter may be."""
    quickest = FILTER.quickest / plan.longest_step
    peak = min((math.tau / waves.period for waves in plan.sources), default=math.inf)
    return min(peak, quickest / 3), quickest


def weighted_band(plan: Plan, peak: float, last: float) -> tuple[Reals, Reals]:
    """Frequencies, and how much each matters."""
    omega = np.geomspace(peak / 50, last, SAMPLES)
    importance = np.zeros(SAMPLES)
    highest = max((waves.height for waves in plan.sources), default=0) or 1
    for waves in plan.sources:
        energy = _energy(omega, waves)
        importance += (waves.height / highest) ** 2 * energy / (energy.sum() or 1)
    floor = FILTER.floor * (importance.sum() or 1) / SAMPLES / (1 + (omega / (3 * peak)) ** 4)
    return omega, importance + floor


def _energy(omega: Reals, waves: WaveSource) -> Reals:
    """In even steps of log ω."""
    ratio = omega * waves.period / math.tau
    if not waves.periodic:
        return ratio / np.cosh(np.minimum(1.2 * ratio, 50)) ** 2
    if waves.spectrum:
        lines, variance = waves.spectrum
    elif waves.is_generated:
        harmonics = np.arange(1.0, 5.0)
        steepness = waves.ursell / (waves.ursell + 50)
        lines, variance = harmonics * math.tau / waves.period, steepness ** (2 * harmonics - 2)
    else:
        return np.exp(-1.25 / ratio**4) / ratio**4
    logs = np.log(omega)
    binned = np.bincount(logs.searchsorted(np.log(lines)), variance, logs.size + 1)[:-1]
    held = np.flatnonzero(binned)
    return np.exp(-(((logs[:, None] - logs[held]) / FILTER.line_width) ** 2) / 2) @ binned[held]
