"""Motions made of many components."""

import math
from typing import Any

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import wavemaker as keys
from wavetank.case.spectrum import Spectral
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.motions import orders
from wavetank.parts.motions.design import KEY, RAMP_PERIODS, Design, PaddleContext, peak_of
from wavetank.parts.motions.sea_states import checked_spectrum
from wavetank.waves import seas, spectra

MAX_COMPONENTS = 200_000
_BLOCK_PERIODS = 128


def irregular(context: PaddleContext, motion: keys.Irregular) -> Design:
    spectrum, peak, defaults = _spectral_defaults(context, motion)
    block = motion.block or _BLOCK_PERIODS / peak
    if block * peak < 8:
        message = f"{block:g} s is under eight peak periods, too few for a sea. Lengthen it."
        raise RefusalError(f"{KEY}.block", message)
    frequency, variance = _lines(context, spectrum, block, "block")
    height, key = 4 * math.sqrt(spectrum.variance), "significant_height"
    key = key if motion.significant_height else "file"
    if height > (limit := 0.8 * context.water.highest_wave_of_period(1 / peak)):
        context.findings.refuse(
            f"{KEY}.{key}",
            f"in a sea {height:.3g} m high with a {1 / peak:.3g} s peak period, in "
            f"{context.water.depth:g} m of water, most waves would break at the paddle. Keep it "
            f"under {limit:.2g} m, or lengthen the period.",
        )
    strokes = variance / context.gain(frequency) ** 2
    sea = seas.random_sea(frequency, np.sqrt(2 * strokes), block, motion.seed)
    defaults |= {"ramp": RAMP_PERIODS / peak, "block": block}
    waves = context.waves(frequency, variance, height, peak)._replace(irregular=True)
    design = Design(sea, waves, defaults, key, (frequency, strokes))
    return orders.for_sea(context, design) if motion.order == 2 else design


def focused(context: PaddleContext, motion: keys.Focused) -> Design:
    spectrum, peak, defaults = _spectral_defaults(context, motion)
    geometry, focus = context.findings.case.settings.geometry, motion.focus
    distance, lead = focus.x - geometry.start, focus.time - context.start_time
    if problem := geometry.outside(focus.x) or (distance <= 0 and f"{focus.x:g} m is the paddle."):
        raise RefusalError(f"{KEY}.focus.x", f"{problem} Move the focus, or lengthen the tank.")
    ramp = min(RAMP_PERIODS / peak, max(lead, 0) / 8) if motion.ramp is None else motion.ramp

    def travel(frequency: Reals) -> Reals:
        return distance / context.water.group_speed(context.water.wavenumber(math.tau * frequency))

    # The sum repeats, so the paddle stops well before its period is out.
    slowest = float(travel(np.array(spectrum.band[1])))
    spread = 16 * max(1 / peak, 1 / (spectrum.band[1] - spectrum.band[0]))
    frequency, variance = _lines(context, spectrum, 2 * (slowest + 2 * spread), "focus")
    amplitudes = motion.crest * variance / variance.sum()
    late = amplitudes[travel(frequency) > lead - ramp / 2].sum() / motion.crest
    if late > 0.02:
        needed = travel(frequency[np.cumsum(amplitudes) > 0.99 * motion.crest][:1])[0]
        earliest = context.start_time + needed + max(ramp, RAMP_PERIODS / peak)
        message = (
            f"by {focus.time:g} s, waves that make {late:.0%} of the crest cannot have reached "
            f"x = {focus.x:g} m. Focus at {earliest:.3g} s or later, nearer the paddle, or "
            "lower the top of the band."
        )
        (context.findings.refuse if late > 0.1 else context.findings.warn)(
            f"{KEY}.focus.time", message
        )
    if motion.crest > (limit := context.water.highest_wave_of_period(1 / peak)):
        context.findings.refuse(
            f"{KEY}.crest",
            f"{motion.crest:g} m would break long before the focus, since waves of the peak "
            f"period break at a height of {limit:.2g} m. Lower the crest.",
        )
    k = context.water.wavenumber(math.tau * frequency)
    strokes = amplitudes * np.exp(1j * k * distance) / context.gain(frequency)
    group = seas.one_group(frequency, -1j * strokes, focus.time, -slowest - spread, spread)
    waves = context.waves(frequency, amplitudes, 2 * motion.crest, peak)
    defaults["ramp"] = ramp
    design = Design(group, waves, defaults, "crest", (frequency, np.abs(strokes) ** 2))
    return orders.for_group(context, design) if motion.order == 2 else design


def components(context: PaddleContext, motion: keys.Components) -> Design:
    frequency, amplitudes, phase = context.table[context.table[:, 1] != 0].T
    if not 0 < frequency.size <= MAX_COMPONENTS or frequency.min() <= 0:
        raise RefusalError(
            f"{KEY}.file",
            f"{motion.file} needs from 1 to {MAX_COMPONENTS:,} components with an amplitude, "
            "all of a positive frequency. Check its rows and columns.",
        )
    phase = phase if motion.format == "hos-nwt" else np.radians(phase)
    start = context.findings.case.settings.geometry.start
    phase = phase - context.water.wavenumber(math.tau * frequency) * start
    strokes = -1j * amplitudes * np.exp(1j * phase) / context.gain(frequency)
    variance = amplitudes**2 / 2
    peak = peak_of(frequency, variance)
    height = min(2 * np.abs(amplitudes).sum(), 6 * math.sqrt(variance.sum()))
    design = Design(
        seas.sum_of_sinusoids(frequency, strokes),
        context.waves(frequency, variance, height, peak),
        {"ramp": RAMP_PERIODS / peak},
        "file",
        (frequency, np.abs(strokes) ** 2),
    )
    return orders.for_sea(context, design) if motion.order == 2 else design


def _spectral_defaults(
    context: PaddleContext, motion: Spectral
) -> tuple[spectra.Spectrum, float, dict[str, Any]]:
    table = context.table if motion.file else None
    return checked_spectrum(context.findings, KEY, motion, table, context.water)


def _lines(
    context: PaddleContext, spectrum: spectra.Spectrum, period: float, key: str
) -> tuple[Reals, Reals]:
    if (count := spectrum.band[1] * period) > MAX_COMPONENTS:
        raise RefusalError(
            f"{KEY}.{key}",
            f"this needs {count:.3g} components, and the limit is {MAX_COMPONENTS:,}. "
            f"Narrow the band, or shorten {key}.",
        )
    return spectrum.lines(period)
