"""What `order: 2` adds to a motion, and where its theory holds."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.motions.design import HIGHEST_URSELL, KEY, Design, PaddleContext
from wavetank.waves.correction import Correction
from wavetank.waves.motion import Motion, Superposition
from wavetank.waves.seas import sum_of_sinusoids
from wavetank.waves.second_order import QuadraticTransfer

_STEEPEST = 0.7  # of the highest wave
_GROUP_PERIODS = 64, 512  # the slowest correction: as a rule, and for a pair of close frequencies
_STRONG = 0.05  # of the variance: a component whose beats with others are corrected
_TAILS = 1e-4  # of the variance, left uncorrected at each end of the band
_WIDEST = 8.0  # the band reaches at most this factor from the peak


def for_sinusoid(context: PaddleContext, design: Design, period: float) -> Design:
    """A steady train has no difference term."""
    transfer = QuadraticTransfer(context.face, context.water)
    stroke = transfer.second_harmonic(math.tau / period, -1j * design.motion.reach)
    _check_range(context, design, "Use kind: steady, which holds for any wave.")
    harmonic = sum_of_sinusoids(np.array([2 / period]), np.array([stroke]))
    return design._replace(motion=Superposition(design.motion, harmonic))


def for_group(context: PaddleContext, design: Design) -> Design:
    correction = _correction(context, design)
    return _corrected(design, partial(correction.of_group, start=context.start_time))


def for_sea(context: PaddleContext, design: Design) -> Design:
    frequency, variance = _wave_spectrum(context, design)
    gaps = np.diff(np.unique(frequency[variance > _STRONG * variance.sum()]))
    usual, least = (1 / (periods * design.waves.period) for periods in _GROUP_PERIODS)
    slowest = max(gaps.min(initial=2 * usual) / 2, least)
    context.findings.notes.append(
        f"Order 2 corrects long waves of up to {0.7 / slowest:.3g} s, and leaves slower ones."
    )
    return _corrected(design, partial(_correction(context, design).of_sea, slowest=slowest))


def _corrected(design: Design, correct: Callable[[Motion], Motion]) -> Design:
    motion = Superposition(design.motion, correct(design.motion))
    return design._replace(motion=motion, correct=correct)


def _wave_spectrum(context: PaddleContext, design: Design) -> tuple[Reals, Reals]:
    assert design.strokes is not None
    order = np.argsort(design.strokes[0])
    frequency, strokes = (each[order] for each in design.strokes)
    return frequency, strokes * context.gain(frequency) ** 2


def _correction(context: PaddleContext, design: Design) -> Correction:
    _check_range(context, design, "Lower the waves, or correct them with wavetank match.")
    frequency, variance = _wave_spectrum(context, design)
    below, peak = np.cumsum(variance) / variance.sum(), 1 / design.waves.period
    low, high = frequency[np.searchsorted(below, [_TAILS, 1 - _TAILS])]
    band = max(low, peak / _WIDEST), min(high, peak * _WIDEST)
    outside = variance[(frequency < band[0]) | (frequency > band[1])].sum() / variance.sum()
    if outside > 0.01:
        context.findings.warn(
            f"{KEY}.order",
            f"only waves from {band[0]:.3g} to {band[1]:.3g} Hz are corrected, and {outside:.0%} "
            "of the energy lies outside. Narrow the band.",
        )
    return Correction(QuadraticTransfer(context.face, context.water), band)


def _check_range(context: PaddleContext, design: Design, remedy: str) -> None:
    waves, water = design.waves, context.water
    steepness = waves.height / water.highest_wave(math.tau / waves.k)
    if (ursell := waves.ursell) > HIGHEST_URSELL:
        problem = f"the Ursell number is {ursell:.0f}, and it holds up to {HIGHEST_URSELL:.0f}"
    elif steepness > _STEEPEST:
        problem = (
            f"the waves are {steepness:.0%} of the highest, and it holds up to {_STEEPEST:.0%}"
        )
    elif context.feels_tension(2 * waves.k):
        problem, remedy = "it leaves out surface tension, which these waves feel", "Use order: 1."
    else:
        return
    message = f"second-order theory is out of its range: {problem}. {remedy}"
    context.findings.warn(f"{KEY}.order", message)
