"""Paddle motions made of many sinusoids."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.spectral.grid import fast_size
from wavetank.waves.motion import (
    KNOTS_PER_PERIOD,
    SplineMotion,
    fixed_spline,
    smooth_step,
    spline_gain,
)

_RAREST = 6.0  # standard deviations: once in 1e7 waves
_BLEND = 1 / 32  # of a block


def _reach(amplitudes: Reals) -> float:
    return float(min(amplitudes.sum(), _RAREST * np.sqrt((amplitudes**2).sum() / 2)))


def _sinusoids(frequency: Reals, strokes: Complexes) -> tuple[Callable[[int, int], Reals], float]:
    """A spline's coefficients and the spacing of its knots."""
    spacing = 1 / (KNOTS_PER_PERIOD * frequency.max())
    turn = 2 * np.pi * frequency * spacing
    terms = strokes / spline_gain(turn)

    def coefficients(first: int, count: int) -> Reals:
        side = math.isqrt(count) + 1  # a square of knots needs exponentials only along its edges
        total = np.zeros((side, side))
        for part in np.array_split(np.arange(turn.size), turn.size // 2048 + 1):
            fine = np.exp(1j * np.outer(turn[part], np.arange(side)))
            coarse = np.exp(1j * np.outer(first + side * np.arange(side), turn[part]))
            total += ((coarse * terms[part]) @ fine).real
        return total.ravel()[:count]

    return coefficients, spacing


def sum_of_sinusoids(frequency: Reals, strokes: Complexes) -> SplineMotion:
    """Re Σ stroke·exp(2πi·frequency·t)"""
    coefficients, spacing = _sinusoids(frequency, strokes)
    return SplineMotion(coefficients, 0.0, spacing, _reach(np.abs(strokes)))


def one_group(
    frequency: Reals, strokes: Complexes, origin: float, begins: float, fade: float
) -> SplineMotion:
    """The same sum in t − origin, kept from `begins` to `fade`, and faded out over `fade` more."""
    endless, spacing = _sinusoids(frequency, strokes)
    first, last = math.floor((begins - fade) / spacing), math.ceil(2 * fade / spacing)
    t = spacing * np.arange(first, last + 1)
    inside = np.minimum(t - (begins - fade), 2 * fade - t) / fade
    knots = endless(first, t.size) * smooth_step(inside)
    return fixed_spline(knots, origin + t[0], spacing)


def random_turns(seed: list[int], harmonics: Indices) -> Complexes:
    """exp(i·phase). Each phase depends only on the seed and its harmonic's number."""
    # NumPy promises that the raw bits, unlike its distributions, never change.
    bits = np.random.PCG64(seed).random_raw(harmonics.max() + 1)[harmonics]
    return np.exp(2j * np.pi * (bits / 2**64))


def random_sea(frequency: Reals, amplitudes: Reals, block: float, seed: int) -> SplineMotion:
    """An endless chain of blocks, each with the same amplitudes and its own random phases.

    The frequencies are harmonics of 1/block. Nothing depends on the length of the run, so a run can
    be lengthened. Each phase depends only on the seed, the block and the harmonic's number.
    """
    harmonics = np.rint(frequency * block).astype(int)
    size = fast_size(KNOTS_PER_PERIOD * harmonics.max())
    terms = amplitudes / spline_gain(2 * np.pi * harmonics / size) / 2

    @lru_cache(maxsize=2)
    def knots(number: int) -> Reals:
        spectrum = np.zeros(size // 2 + 1, dtype=complex)
        spectrum[harmonics] = terms * random_turns([seed, number % 2**64], harmonics)
        return np.fft.irfft(spectrum, norm="forward")

    def coefficients(first: int, count: int) -> Reals:
        numbers, places = np.divmod(np.arange(first, first + count), size)
        values = np.empty(count)
        for number in range(numbers[0], numbers[-1] + 1):
            place = places[numbers == number]
            # Sine and cosine weights keep the variance level while one block gives way to the next.
            mix = np.pi / 2 * smooth_step(place / (_BLEND * size))
            before, now = knots(number - 1)[place], knots(number)[place]
            values[numbers == number] = np.cos(mix) * before + np.sin(mix) * now
        return values

    return SplineMotion(coefficients, 0.0, block / size, _reach(amplitudes))
