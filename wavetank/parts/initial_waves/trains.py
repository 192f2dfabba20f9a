"""Initial waves that fill the tank with one wavelength."""

import math
from functools import lru_cache

from wavetank.case import initial as keys
from wavetank.parts.initial_waves.context import DIRECTIONS, Made, MakeWaves, StartContext, exactly
from wavetank.waves import steady
from wavetank.waves import surfaces as shapes
from wavetank.waves.source import WaveSource
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import Water

_FITS = 1e-3  # how far a wavelength may be stretched to fit a periodic tank

_wave_of_period = lru_cache(16)(steady.wave_of_period)


def wave_train(context: StartContext, initial: keys.Linear | keys.Steady) -> MakeWaves:
    geometry, height = context.geometry, initial.height
    water, direction = context.water_at(geometry.start), DIRECTIONS[initial.direction]
    exact = isinstance(initial, keys.Steady)
    wavelength = initial.wavelength or _wavelength(context, initial, water, direction)
    if geometry.periodic:
        wavelength = _fitted(context, initial, wavelength)
    limit = water.highest_wave(wavelength)
    breaks = f"a wave {wavelength:.4g} m long in {water.depth:g} m of water breaks at {limit:.3g} m"
    # The paper lets a sinusoid past the limit overturn, so allow those that can still be mapped.
    cover = context.bed.least_cover
    allowed = steady.STEEPEST * limit if exact else min(1.6 * limit, 1.8 * cover)
    if height > allowed:
        message = f"{height:g} m is too steep: {breaks}. Keep the height under {allowed:.3g} m."
        raise context.refusal("height", message)
    if height > limit:
        context.warn("height", f"{height:g} m will break, since {breaks}.")
    if exact:
        context.warn_of_tension(math.tau / wavelength)

    def make(context: StartContext) -> Made:
        ways = (direction,) if direction else (1.0, -1.0)
        waves = WaveSource(height, math.tau / wavelength, water, directions=ways)
        if exact:
            wave = steady.SteadyWave(height, wavelength, water)
            surface, waves = shapes.exact_wave(wave), exactly(waves, wave)
        else:
            surface = shapes.linear_wave(height, waves.k, water)
        return Made(Surface(surface.shape).placed(geometry.start, direction), waves)

    return make


def _wavelength(
    context: StartContext, initial: keys.WaveTrain, water: Water, direction: float
) -> float:
    period, current = initial.period or math.nan, direction * context.findings.fluid.current
    try:
        k = steady.doppler_wavenumber(math.tau / period, water, current)
    except steady.NoSuchWaveError:
        message = f"no wave of {period:g} s can travel against a current of {-current:g} m/s."
        raise context.refusal("period", f"{message} Lengthen the period.") from None
    if isinstance(initial, keys.Linear):
        return math.tau / k
    try:
        return _wave_of_period(initial.height, period, water, current).wavelength
    except steady.NoSuchWaveError:
        raise context.refusal(
            "height",
            f"{initial.height:g} m is too steep for a {period:g} s wave in {water.depth:g} m of "
            f"water, which breaks at about {water.highest_wave_of_period(period):.2g} m. "
            "Lower the height or lengthen the period.",
        ) from None


def _fitted(context: StartContext, initial: keys.WaveTrain, wavelength: float) -> float:
    length = context.geometry.length
    count = max(round(length / wavelength), 1)
    misfit = abs(count * wavelength / length - 1)
    if misfit > _FITS:
        raise context.refusal(
            "wavelength" if initial.wavelength else "period",
            f"a wavelength of {wavelength:.6g} m does not fit a periodic tank {length:g} m long a "
            f"whole number of times. Make the tank {count * wavelength:.8g} m long, or the "
            f"wavelength {length / count:.8g} m.",
        )
    if misfit > 1e-6:
        context.findings.notes.append(
            f"The wavelength was made {length / count:.8g} m, to fit the tank."
        )
    return length / count
