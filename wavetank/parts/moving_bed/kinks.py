"""The times at which the velocity of a formula's bed may jump."""

import math
from collections.abc import Callable

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.formula import Formula
from wavetank.case.schema import Settings
from wavetank.parts.base.bed_checks import FORMULA_SAMPLES


def time_scales(settings: Settings, formula: Formula, start_time: float) -> tuple[float, float]:
    """√(h/g) for the mean depth, and how long a long wave takes to cross the tank."""
    geometry = settings.geometry
    depth = formula(
        x=np.linspace(geometry.start, geometry.end, FORMULA_SAMPLES), t=start_time
    ).mean()
    time_scale = math.sqrt(depth / settings.physics.gravity)
    return time_scale, geometry.length / depth * time_scale


def find_kinks(settings: Settings, formula: Formula, start_time: float) -> list[float]:
    time_scale, crossing = time_scales(settings, formula, start_time)
    # The run takes a few steps past its end.
    horizon = settings.time.duration + 64 * time_scale + crossing
    return _zeros(formula.switches(), start_time, horizon, time_scale / 64)


def _zeros(
    functions: list[Callable[..., Reals]], start: float, span: float, spacing: float
) -> list[float]:
    """The times at which any of the functions changes sign, by bisection."""
    spacing *= 2 ** max(0, math.ceil(math.log2(span / spacing / 2**22)))
    times, found = start + spacing * np.arange(span / spacing + 2), []
    for function in functions:
        positive = function(times) > 0
        before = np.flatnonzero(positive[1:] != positive[:-1])
        low, high = times[before], times[before + 1]
        for _ in range(64):
            middle = (low + high) / 2
            same = (function(middle) > 0) == positive[before]
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        found.extend(np.where(positive[before], high, low))
    kinks = np.sort(found)
    return kinks[np.diff(kinks, prepend=start) > 1e-9 * spacing].tolist()
