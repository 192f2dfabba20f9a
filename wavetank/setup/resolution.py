"""Chooses the number of modes from the waves, the bed and the parts' needs."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.bed_line import BedLine
from wavetank.maps.base import BedMap
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Site, Strip
from wavetank.spectral.grid import fast_size
from wavetank.waves.source import WaveSource, shoaled
from wavetank.waves.steady import SteadyWave, solitary_wave
from wavetank.waves.theory import HIGHEST_SOLITARY, Water

MOST_AUTO_MODES = 2**16
_FEWEST = 32
_PER_PEAK = 24.0  # k_max over the peak wavenumber, for gentle waves
_PER_DEPTH = 16.0  # k_max·h that resolves an uneven bed's mark on the surface
_SURF, _PER_SURF_DEPTH = 1.0, 32.0  # waves this high over the depth become bores, which need this
_SHARP_RUN_UP, _PER_RUN_UP_DEPTH = 0.38, 100.0
_LOW, _MOST_HARMONICS = 0.3, 400  # a low wave's front has little energy beyond that harmonic
_RIPPLES_REACH, _PER_RIPPLE = 2.0, 6.0
_HARMONICS_ERROR = 1e-3  # of the height
_STEEPEST = 0.8  # of the highest wave; steeper ones are about to break on any grid
_HEADROOM = 1.25  # free harmonics and reflections raise crests above a steady wave's
_DEPTHS_TRIED = 4


def strip_of(bed: BedMap, t: float) -> Strip:
    count = min(max(int(4 * bed.length / bed.depth), 64), 4096)
    return Strip(bed, bed.rest_depths(t, (np.arange(count) + 0.5) * bed.length / count))


def choose_modes(site: Site, strip: Strip, needs: Needs) -> int:
    findings, given, sources = site.findings, site.settings.numerics.modes, site.sources
    if given != "auto":
        shortest = max((waves.k for waves in sources if waves.periodic), default=0.0)
        if (least := 4 * shortest * strip.map.period / math.tau) > given:
            message = f"{given} is too few to carry these waves. Use auto, or"
            findings.warn("numerics.modes", f"{message} {round_modes(6 * least)}.")
        return given
    if needs.linear_grid:
        sources = [waves._replace(height=0.0, k_needed=0.0, exact=False) for waves in sources]
    needed = _modes_needed(site.bed, strip, sources, needs)
    modes = round_modes(needed)
    if needed > 8 * modes:
        raise RefusalError(
            "numerics.modes",
            f"these waves need about {needed:.2g} modes in a tank this long, and auto stops at "
            f"{modes}. Shorten the tank, check the waves' period, or set the number yourself.",
        )
    if needed > modes:
        message = f"auto stops at {modes}, though these waves may need {needed:.0f}."
        findings.warn("numerics.modes", f"{message} Shorten the tank, or set the number yourself.")
    return modes


def _needed(waves: WaveSource, depth: float, undisturbed: bool, most: float, tail: float) -> float:
    """k_max where the water has this depth.

    `most` caps k_max·depth for the harmonics of waves that will not live to become steady, and
    `tail` caps k_max over the peak's for a spectrum.
    """
    height, k, water = shoaled(waves, depth)
    known = waves.k_needed * k / waves.k
    if waves.exact and undisturbed:
        return max(known, 8 * k)
    is_low = height < _LOW * depth
    height = max(_HEADROOM * height, 1e-6 * min(depth, 1 / k))
    # Long waves break up into solitary ones, which are higher and far narrower than they were.
    ursell = height / (k**2 * depth**3)
    height *= 1 + 0.75 * ursell / (ursell + 4)
    if ursell > 100:
        wave = solitary_wave(min(height, _STEEPEST * HIGHEST_SOLITARY * depth), water, 1e-4)
    else:
        height = min(height, _STEEPEST * water.highest_wave(math.tau / k))
        wave = SteadyWave(height, math.tau / k, water, detail=1e-4)
    harmonics = 2 * wave.wavenumber_needed(_HARMONICS_ERROR * wave.height)
    ripples = _for_ripples(k, harmonics, water)
    if most < math.inf:
        harmonics = min(harmonics, most / depth)
    elif is_low:
        harmonics = min(harmonics, _MOST_HARMONICS * k)
    own = max(known, _PER_PEAK * k)
    return max(min(own, tail * k) if waves.periodic else own, harmonics, ripples)


def _for_ripples(k: float, harmonics: float, water: Water) -> float:
    """A steep wave sheds capillary ripples that keep pace with it, if its harmonics reach them."""
    square, least = float(water.phase_speed(k)) ** 2, 4 * water.gravity * water.tension
    if not water.tension or square**2 < least:
        return 0.0
    ripples = (square + math.sqrt(square**2 - least)) / (2 * water.tension)
    return _PER_RIPPLE * ripples if 1.5 * k < ripples < _RIPPLES_REACH * harmonics else 0.0


def _for_bed(sources: Sequence[WaveSource], depth: float) -> float:
    """k_max·depth for the bed's mark on the surface, which very long, low waves hardly feel."""
    shallow = [shoaled(waves, depth) for waves in sources]
    if not shallow or any(height > _LOW * depth for height, _, _ in shallow):
        return _PER_DEPTH
    return min(_PER_DEPTH, _MOST_HARMONICS * depth * max(k for _, k, _ in shallow))


def _for_run_up(waves: WaveSource, depth: float) -> float:
    """k_max·depth for a lone wave that sharpens as it climbs a wall. A higher one breaks first."""
    is_sharp = _SHARP_RUN_UP < shoaled(waves, depth)[0] / depth < HIGHEST_SOLITARY
    return _PER_RUN_UP_DEPTH if is_sharp and not waves.periodic else 0.0


def _modes_needed(bed: BedLine, strip: Strip, sources: Sequence[WaveSource], needs: Needs) -> float:
    (tank, depths), level = strip, strip.is_level
    tried = np.geomspace(depths.min(), depths.max(), 1 if level else _DEPTHS_TRIED)
    least = float(tried[0])
    surf = not level and any(shoaled(waves, least)[0] > _SURF * least for waves in sources)
    most = min(needs.most_for_harmonics, _PER_SURF_DEPTH if surf else math.inf)
    for_bed = 0.0 if level and sources else min(_for_bed(sources, least), needs.most_for_bed)
    # Waves that are to break on the bed need not be made to a few parts in a thousand.
    for_making = min(needs.resolution_at_left, 2 * _PER_SURF_DEPTH if surf else math.inf)
    wanted = [for_bed, for_making]
    for waves in sources:
        limits = level, most, needs.most_per_peak
        wanted += [_needed(waves, depth, *limits) * depth for depth in tried.tolist()]
        if not tank.periodic or len(sources) > 1:  # a wave that meets another runs up as at a wall
            at_walls = depths[[0, -1]][bed.points[[0, -1]].imag < 0]
            wanted += [_for_run_up(waves, depth) for depth in at_walls.tolist()]
    return max(max(wanted) / tank.depth, needs.k_max) * tank.period / math.tau


def round_modes(least: float) -> int:
    """As many modes as fit, with the default padding, on the first quick grid for `least`."""
    least = 8 * math.ceil(min(max(least, _FEWEST), MOST_AUTO_MODES) / 8)
    return min(fast_size(1.5 * least) // 12 * 8, MOST_AUTO_MODES)
