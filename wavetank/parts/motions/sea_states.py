"""From the keys of a spectrum to the spectrum."""

import math
from typing import Any

from wavetank.arrays import Reals
from wavetank.case.spectrum import Spectral
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.waves import spectra
from wavetank.waves.theory import Water


def target_spectrum(
    sea: Spectral, table: Reals | None, water: Water
) -> tuple[spectra.Spectrum, float]:
    """The spectrum that a section asks for, and its peak frequency (Hz)."""
    if table is not None:
        frequency, density = table[table[:, 0] > 0].T
        peak, shape = float(frequency[density.argmax()]), spectra.tabulated(*table.T)
        band = float(frequency[0]), float(frequency[-1])
    else:
        peak, gamma = 1 / (sea.peak_period or math.nan), _gamma(sea)
        is_tma = sea.spectrum == "tma"
        shape = spectra.tma(peak, gamma, water) if is_tma else spectra.jonswap(peak, gamma)
        band = peak / 2, 3 * peak
    return spectra.Spectrum(shape, sea.band or band, sea.significant_height), peak


def checked_spectrum(
    findings: Findings, key: str, sea: Spectral, table: Reals | None, water: Water
) -> tuple[spectra.Spectrum, float, dict[str, Any]]:
    """The same for the section at `key`, with the values of the keys that it left open."""
    spectrum, peak = target_spectrum(sea, table, water)
    defaults: dict[str, Any] = {"band": spectrum.band}
    if not sea.file:
        defaults |= {"spectrum": "jonswap", "gamma": _gamma(sea)}
    low, high = spectrum.band
    whole = spectra.Spectrum(spectrum.shape, (peak / 4, 8 * peak)).shape_variance
    if not (low < high and spectrum.shape_variance > 1e-3 * whole):
        raise RefusalError(
            f"{key}.band" if sea.band else f"{key}.file",
            f"the band from {low:g} to {high:g} Hz holds none of the spectrum, whose peak is "
            f"at {peak:.3g} Hz. Give [low, high] in Hz, around the peak.",
        )
    if spectrum.shape_variance < 0.5 * whole:
        fraction = f"{spectrum.shape_variance / whole:.0%}"
        findings.warn(f"{key}.band", f"this band holds only {fraction} of the spectrum.")
    return spectrum, min(max(peak, low), high), defaults


def _gamma(sea: Spectral) -> float:
    return sea.gamma or (1.0 if sea.spectrum == "pierson-moskowitz" else 3.3)
