"""Chooses the number of modes from the waves, the bed and the paddle."""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.base import BedMap
from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import WaveSource
from wavetank.setup.shallows import film_depth, shoaled
from wavetank.setup.wavemakers import Paddle
from wavetank.spectral.grid import fast_size
from wavetank.waves.paddles import FlapFace
from wavetank.waves.steady import SteadyWave, solitary_wave
from wavetank.waves.theory import HIGHEST_SOLITARY, Water

MOST_AUTO_MODES = 2**16
_FEWEST, _FEWEST_WITH_A_SHORE = 32, 256
_PER_PEAK = 24.0  # k_max over the peak wavenumber, for gentle waves
_PER_DEPTH = 16.0  # k_max·h that resolves an uneven bed's mark on the surface
_PER_HINGE_DEPTH = 14.0
_SURF, _PER_SURF_DEPTH = 1.0, 32.0  # waves this high over the depth become bores, which need this
_PER_SHORE_DEPTH, _PER_FILM_DEPTH = 12.0, 7.0
_SHARP_RUN_UP, _PER_RUN_UP_DEPTH = 0.38, 100.0
_LOW, _MOST_HARMONICS = 0.3, 400  # a low wave's front has little energy beyond that harmonic
_RIPPLES_REACH, _PER_RIPPLE = 2.0, 6.0
_GENTLE_ANGLE, _WIDE_ANGLE = 4.5, 16.0  # degrees
_HARMONICS_ERROR = 1e-3  # of the height
_STEEPEST = 0.8  # of the highest wave; steeper ones are about to break on any grid
_HEADROOM = 1.25  # free harmonics and reflections raise crests above a steady wave's
_DEPTHS_TRIED = 4


def surface_depths(tank: BedMap, t: float) -> Reals:
    count = min(max(int(4 * tank.length / tank.depth), 64), 4096)
    along = (np.arange(count) + 0.5) * tank.length / count
    return tank.rest_depths(t, along)


def is_level(depths: Reals) -> bool:
    return bool(np.ptp(depths) < 1e-3 * depths.max())


def _needed(waves: WaveSource, depth: float, undisturbed: bool, most: float | None) -> float:
    """k_max where the water has this depth.

    `most` caps k_max·depth for the harmonics of waves that will not live to become steady.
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
    if most:
        harmonics = min(harmonics, most / depth)
    elif is_low:
        harmonics = min(harmonics, _MOST_HARMONICS * k)
    return max(known, _PER_PEAK * k, harmonics, ripples)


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


def _for_flap(paddle: Paddle, flap: FlapFace) -> float:
    """A tilted flap meets the surface off square, and errors then grow as angle²/k_max^1.3."""
    design = paddle.design
    stroke = math.sqrt(design.strokes[1].sum()) if design.strokes else design.motion.reach
    angle = min(flap.angle(stroke), _WIDE_ANGLE)
    scale = 1 / flap.hinge_depth + 0.7 * design.waves.k
    return _PER_HINGE_DEPTH * scale * max(1, angle / _GENTLE_ANGLE) ** 1.55


def modes_needed(
    bed: BedLine, tank: BedMap, depths: Reals, sources: Sequence[WaveSource], paddle: Paddle | None
) -> float:
    level = is_level(depths)
    tried = np.geomspace(depths.min(), depths.max(), 1 if level else _DEPTHS_TRIED)
    least = float(tried[0])
    surf = not level and any(shoaled(waves, least)[0] > _SURF * least for waves in sources)
    most = _PER_SURF_DEPTH if surf else None
    if bed.has_shore:
        most = _PER_SURF_DEPTH if bed.swash else _PER_SHORE_DEPTH
    wanted = [0.0 if level and sources else _for_bed(sources, least) / tank.depth]
    for waves in sources:
        wanted += [_needed(waves, d, level, most) * d / tank.depth for d in tried.tolist()]
        if not tank.periodic or len(sources) > 1:  # a wave that meets another runs up as at a wall
            at_walls = depths[[0, -1]][bed.points[[0, -1]].imag < 0]
            wanted += [_for_run_up(waves, d) / tank.depth for d in at_walls.tolist()]
    if bed.has_shore:  # a film is many of its own depths long, and draws the nodes into it
        film = bed.swash / film_depth(bed)
        wanted[0] = max(
            _PER_SHORE_DEPTH / tank.depth, _PER_FILM_DEPTH * (1 / tank.depth + film / tank.length)
        )
        wanted.append(_FEWEST_WITH_A_SHORE * math.pi / tank.length)
    if paddle and isinstance(paddle.face, FlapFace):
        for_flap = _for_flap(paddle, paddle.face) * depths[0]
        # Waves that are to break on the bed need not be made to a few parts in a thousand.
        wanted.append(min(for_flap, 2 * _PER_SURF_DEPTH if surf else math.inf) / tank.depth)
    return max(wanted) * tank.period / math.tau


def round_modes(least: float) -> int:
    """As many modes as fit, with the default padding, on the first quick grid for `least`."""
    least = 8 * math.ceil(min(max(least, _FEWEST), MOST_AUTO_MODES) / 8)
    return min(fast_size(1.5 * least) // 12 * 8, MOST_AUTO_MODES)
