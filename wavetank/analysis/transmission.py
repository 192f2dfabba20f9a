"""How much of the waves passes a structure, and whether their energy is all accounted for."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import flux_per_variance
from wavetank.analysis.gauges import GaugeRecords, gauge_harmonics
from wavetank.analysis.separation import Trains
from wavetank.analysis.spectra import Segments
from wavetank.analysis.statistics import HARMONICS, levels
from wavetank.arrays import Reals
from wavetank.waves.theory import Water


class Flux(NamedTuple):
    """The waves at one place. Fluxes of energy are over ρg (m³/s)."""

    height: float
    """Of the waves going onward: the first harmonic's if they are regular, or else Hm0."""
    onward: float
    back: float


class Transmission(NamedTuple):
    """Energies are shares of the incident flux. What cannot be told is NaN."""

    incident_height: float
    transmitted_height: float
    coefficient: float
    reflected_energy: float
    transmitted_energy: float
    """Less what comes back from behind."""
    balance: float
    """The sum of the two, which is 1 if no energy is lost."""


def flux_at(
    records: GaugeRecords,
    gauges: list[int],
    water: Water,
    current: float,
    period: float | None,
    trains: Trains | None,
) -> Flux:
    """`trains` is an array's fit. Whatever that leaves out is taken to go onward, as free waves.

    `current` is positive onward.
    """
    frequency, onward = _variances(records, gauges, period)
    back = np.zeros_like(onward)
    if trains is not None:
        fitted = np.searchsorted(frequency, trains.frequency * (1 - 1e-9))
        onward[fitted], back[fitted] = trains.onward, trains.back
    going, coming = (
        flux_per_variance(water, way * current, math.tau * frequency) for way in (1, -1)
    )
    height = math.sqrt(8 * onward[0] if period else 16 * onward.sum())
    return Flux(height, float(onward @ going), float(back @ coming))


def _variances(
    records: GaugeRecords, gauges: list[int], period: float | None
) -> tuple[Reals, Reals]:
    """Frequencies, and the gauges' mean variance at each."""
    if period:
        amplitudes = np.nan_to_num(np.abs(gauge_harmonics(records, gauges, period)))
        return np.arange(1, HARMONICS + 1) / period, np.mean(amplitudes**2, axis=0) / 2
    series = records.series(gauges)
    segments = Segments.long(series)
    density = segments.density()[1:].mean(axis=1)
    return segments.frequency[1:], density * np.mean(levels(series).deviation ** 2) / density.sum()


def transmission(before: Flux, behind: Flux) -> Transmission:
    incident = before.onward or math.nan
    reflected, passed = before.back / incident, (behind.onward - behind.back) / incident
    coefficient = behind.height / (before.height or math.nan)
    return Transmission(
        before.height, behind.height, coefficient, reflected, passed, reflected + passed
    )
