"""A random sea that is in the tank from the start."""

import math

import numpy as np

from wavetank.arrays import Complexes
from wavetank.case import initial as keys
from wavetank.parts.initial_waves.context import DIRECTIONS, Made, MakeWaves, StartContext
from wavetank.parts.motions.sea_states import checked_spectrum
from wavetank.waves.sea_surface import faded_out, sea_surface
from wavetank.waves.seas import random_turns
from wavetank.waves.source import WaveSource
from wavetank.waves.spectra import Spectrum
from wavetank.waves.theory import Water

MAX_COMPONENTS = 20_000
_FADE = 2  # peak wavelengths, at each wall
_FEWEST_WAVES, _FEW_WAVES = 2, 8
_STEEPEST = 0.7  # Hs over the highest wave of the peak period
_HIGH_URSELL, _HIGHEST_URSELL = 26, 50  # at the first, a second harmonic is a quarter of its wave
_LEVEL = 0.02  # the change of phase speed that counts as none


def sea(context: StartContext, initial: keys.Irregular) -> MakeWaves:
    geometry, table = context.geometry, context.table if initial.file else None
    water, direction = context.water_at(geometry.start), DIRECTIONS[initial.direction]
    spectrum, peak, defaults = checked_spectrum(
        context.findings, context.key, initial, table, water
    )
    height, k = 4 * math.sqrt(spectrum.variance), float(water.wavenumber(math.tau * peak))
    waves = WaveSource(height, k, water, irregular=True, directions=(direction,))
    _check_room(context, waves, "file" if initial.file else "peak_period")
    _check_height(context, waves, "significant_height" if initial.significant_height else "file")
    _check_water(context, waves)
    amplitudes = _amplitudes(context, spectrum, water, initial.seed)

    def make(context: StartContext) -> Made:
        surface = sea_surface(amplitudes, geometry.length, k, water)
        if not geometry.periodic:
            spacing = geometry.length / (16 * amplitudes.size)
            surface = faded_out(surface, geometry.length, _FADE * math.tau / k, spacing)
        # Modal damping must spare all but a trace of the energy.
        below = np.cumsum(np.abs(amplitudes) ** 2)
        top = math.tau / geometry.length * float(np.searchsorted(below, 0.995 * below[-1]))
        surface = surface.placed(geometry.start, direction)
        return Made(surface, waves._replace(k_needed=4 * top), defaults)

    return make


def _amplitudes(context: StartContext, spectrum: Spectrum, water: Water, seed: int) -> Complexes:
    """Of each harmonic of the tank's length, with the variance of the part of the band nearest."""
    spacing = math.tau / context.geometry.length
    edges = water.wavenumber(math.tau * np.maximum(spectrum.band, 1e-6 * spectrum.band[1]))
    first, last = (max(1, round(k / spacing)) for k in edges)
    if last > MAX_COMPONENTS:
        raise context.refusal(
            "band",
            f"this needs {last:.3g} components, and the limit is {MAX_COMPONENTS:,}. Lower the top "
            f"of the band to {water.frequency(MAX_COMPONENTS * spacing) / math.tau:.3g} Hz, or "
            "shorten the tank.",
        )
    harmonics = np.arange(first, last + 1)
    variance = spectrum.split(water.frequency((harmonics[1:] - 0.5) * spacing) / math.tau)
    return np.append(np.zeros(first), np.sqrt(2 * variance) * random_turns([seed], harmonics))


def _check_room(context: StartContext, waves: WaveSource, key: str) -> None:
    geometry, wavelength = context.geometry, math.tau / waves.k
    fades = 0 if geometry.periodic else 2 * _FADE
    if (count := geometry.length / wavelength) < _FEW_WAVES + fades:
        enough = math.ceil((_FEW_WAVES + fades) * wavelength)
        message = (
            f"the tank is {count:.3g} peak wavelengths long, too few to hold a spectrum. Lengthen "
            f"it to {enough} m or more, or shorten the period."
        )
        if count < _FEWEST_WAVES + fades:
            raise context.refusal(key, message)
        context.warn(key, message)


def _check_height(context: StartContext, waves: WaveSource, key: str) -> None:
    sea_state = (
        f"a sea {waves.height:.3g} m high with a {waves.period:.3g} s peak period, in "
        f"{waves.water.depth:g} m of water,"
    )
    limit = _STEEPEST * waves.water.highest_wave_of_period(waves.period)
    if waves.height > limit and waves.ursell * limit / waves.height < _HIGH_URSELL:
        message = f"{sea_state} would be breaking from the start. Keep it under {limit:.2g} m"
        raise context.refusal(key, f"{message}, or lengthen the period.")
    if waves.ursell > _HIGH_URSELL:
        message = f"{sea_state} has an Ursell number of {waves.ursell:.3g}, and second-order theory"
        remedy = (
            f"Keep it under {waves.height * _HIGH_URSELL / waves.ursell:.2g} m, or make it with a "
            "paddle in deeper water."
        )
        if waves.ursell > _HIGHEST_URSELL:
            raise context.refusal(key, f"{message} cannot describe it. {remedy}")
        context.warn(key, f"{message} is rough there, so it will shed free harmonics. {remedy}")


def _check_water(context: StartContext, waves: WaveSource) -> None:
    bed, water = context.bed, waves.water
    depths = np.array([bed.shallowest, bed.deepest]).clip(0)
    speeds = Water(depths, water.gravity, water.tension).phase_speed(waves.k)
    if np.ptp(speeds) > _LEVEL * speeds.max():
        context.warn(
            "kind",
            f"the sea is made for {water.depth:g} m of water, so it will start with spurious waves "
            "where the depth is different. Over this bed, make it with a paddle.",
        )
    if water.tension * waves.k**2 > 0.02 * water.gravity:
        context.warn("kind", "its bound waves are for gravity alone, so ripples will be shed.")
