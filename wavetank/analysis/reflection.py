"""The reflection at an array of gauges, or the reason why they cannot tell it."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import flux_per_variance, opposed_wavenumbers
from wavetank.analysis.gauge_arrays import WIDEST
from wavetank.analysis.gauges import GaugeRecords, gauge_harmonics
from wavetank.analysis.harmonic_reflection import harmonic_fluxes
from wavetank.analysis.separation import (
    MOST_STRETCH,
    Separation,
    Trains,
    condition,
    separate_irregular,
    separate_regular,
)
from wavetank.arrays import Reals
from wavetank.waves.theory import Water
from wavetank.wording import counted

_SOME_LEFT_OUT, _MOST_LEFT_OUT = 0.1, 0.5
_ROUGH_MISFIT, _WORST_MISFIT = 0.04, 0.15
_HIGHEST_COEFFICIENT = 1.2  # a wall's, with room for error
_MANY_HARMONICS = 0.05  # of the variance
_NOTICEABLE = 0.05  # a change in the coefficient


class Reflection(NamedTuple):
    """Heights are those of a regular wave, or else Hm0. What cannot be told is NaN."""

    incident_height: float
    reflected_height: float
    condition: float
    """The fit's condition number, at the peak."""
    misfit: float
    """NaN for two gauges, which fit anything."""
    obstacles: tuple[str, ...] = ()
    """Why there is no coefficient, as sentences."""
    doubts: tuple[str, ...] = ()
    """Why there is one that may be inaccurate."""
    trains: Trains | None = None
    """Onward is the incident waves' way."""
    peak_k: float = math.nan
    energy_coefficient: float = math.nan
    """The root of the reflected flux of energy over the incident flux, harmonics included."""

    @property
    def coefficient(self) -> float:
        return self.reflected_height / (self.incident_height or math.nan)

    def withheld(self, obstacle: str) -> "Reflection":
        obstacles = (obstacle, *self.obstacles)
        return self._replace(
            reflected_height=math.nan, energy_coefficient=math.nan, obstacles=obstacles, doubts=()
        )


def find_reflection(
    records: GaugeRecords,
    gauges: list[int],
    water: Water,
    period: float | None = None,
    *,
    leftward: bool = False,
    current: float = 0.0,
) -> Reflection:
    """`period` marks the waves as regular, and `leftward` the incident ones as going left."""
    x, harmonics = records.x[gauges], None
    if period and math.isnan(opposed_wavenumbers(water, current, math.tau / period)[0]):
        return _blocked(current)
    if period and np.isfinite((terms := gauge_harmonics(records, gauges, period))[:, 0]).all():
        waves = separate_regular(terms[:, 0], x, period, water, current)
        harmonics = harmonic_fluxes(terms, x, waves, water, current)
    else:
        waves = separate_irregular(records.series(gauges), x, water, current)
    if math.isnan(waves.peak_k):
        return _blocked(current)
    incident, reflected, trains = waves.rightward, waves.leftward, waves.trains
    if leftward:
        incident, reflected, trains = reflected, incident, trains.reversed()
    fit = float(condition(np.array([waves.peak_k]), x)[0]), waves.misfit if x.size > 2 else math.nan
    if obstacle := _obstacle(waves, x):
        return Reflection(math.nan, math.nan, *fit, (obstacle,))
    found = Reflection(incident, reflected, *fit, trains=trains, peak_k=waves.peak_k)
    omega, (_, rightward, back) = math.tau * trains.frequency, waves.trains
    by_energy = _root_of_ratio(
        float(rightward @ flux_per_variance(water, current, omega)),
        float(back @ flux_per_variance(water, -current, omega)),
        leftward,
    )
    # Against a current, a whole reflection is higher than the waves that it came from.
    if (by_energy if current else found.coefficient) > _HIGHEST_COEFFICIENT:
        return found.withheld(
            f"The waves going {'right' if leftward else 'left'} are the higher, at "
            f"{reflected:.3g} m, so they are no reflection of the others."
        )
    doubts = _doubts(waves, x, found.coefficient)
    if x.size == 2:
        doubts += _steepness_doubts(waves, x, water, found)
    if harmonics:
        of_first, by_energy = by_energy, _root_of_ratio(*harmonics[:2], leftward)
        if harmonics.fraction > _MANY_HARMONICS and not abs(by_energy - of_first) < _NOTICEABLE:
            doubts += (_of_harmonics(harmonics.fraction, by_energy),)
    return found._replace(doubts=doubts, energy_coefficient=by_energy)


def _root_of_ratio(right: float, left: float, leftward: bool) -> float:
    incident, reflected = (left, right) if leftward else (right, left)
    return math.sqrt(reflected / (incident or math.nan))


def _blocked(current: float) -> Reflection:
    obstacle = f"No waves of this period can travel against a current of {abs(current):.3g} m/s."
    return Reflection(math.nan, math.nan, math.nan, math.nan, (obstacle,))


def _of_harmonics(fraction: float, by_energy: float) -> str:
    return (
        f"It is that of the first harmonic, but {fraction:.0%} of the energy is in the others. "
        + (
            f"By energy, with them, it is {by_energy:.2f}."
            if math.isfinite(by_energy)
            else "These gauges cannot tell which way they go. More, closer together, may."
        )
    )


def _steepness_doubts(
    waves: Separation, x: Reals, water: Water, found: Reflection
) -> tuple[str, ...]:
    """Two gauges cannot fit the wavelength, so Stokes's third order says how far out it is."""
    k, t = waves.peak_k, math.tanh(waves.peak_k * water.depth)
    steepness = k * math.sqrt(2 * max(waves.trains.onward.sum(), waves.trains.back.sum()))
    faster = steepness**2 * (9 - 10 * t**2 + 9 * t**4) / (16 * t**4)
    longer = min(faster * water.phase_speed(k) / water.group_speed(k), MOST_STRETCH)
    false = longer * (phase := k * np.ptp(x)) / (2 * abs(math.sin(phase)))
    if false <= max(_ROUGH_MISFIT, found.coefficient / 4):
        return ()
    return (
        f"Steep waves are longer than linear ones, which may put it out by {false:.2f}. "
        "A third gauge would allow for that.",
    )


def name_array(x: Reals) -> str:
    return f"the {counted(x.size, 'gauge')} from x = {x.min():g} to {x.max():g} m"


def _obstacle(waves: Separation, x: Reals) -> str | None:
    wavelength = math.tau / waves.peak_k
    if waves.left_out(x) > _MOST_LEFT_OUT:
        return f"Their spacing is {_ill_conditioned(waves, x)}"
    if (width := np.ptp(x) / wavelength) > WIDEST:
        return (
            f"They span {width:.3g} wavelengths, and an array spans at most {WIDEST:g}. "
            + _usual_spacing(wavelength)
        )
    if waves.misfit > _WORST_MISFIT:
        return f"Two linear wave trains miss {waves.misfit:.0%} of the signal. {_closer(waves, x)}"
    return None


def _doubts(waves: Separation, x: Reals, coefficient: float) -> tuple[str, ...]:
    doubts = []
    if waves.left_out(x) > _SOME_LEFT_OUT:
        doubts.append(f"It leaves out waves, as their spacing is {_ill_conditioned(waves, x)}")
    if waves.misfit > max(_ROUGH_MISFIT, coefficient / 4):
        doubts.append(
            f"Two linear wave trains miss {waves.misfit:.0%} of the signal, and about as much may "
            f"pass for a reflection. {_closer(waves, x)}"
        )
    return tuple(doubts)


def _ill_conditioned(waves: Separation, x: Reals) -> str:
    """With the remedy: the usual spacing if that does better, or else one more gauge."""
    wavelength, left_out = math.tau / waves.peak_k, waves.left_out(x)
    problem = f"ill-conditioned for {left_out:.0%} of the waves' energy."
    if waves.left_out(wavelength * np.array([0, 0.1, 0.25])) <= min(_SOME_LEFT_OUT, left_out / 2):
        return f"{problem} {_usual_spacing(wavelength)}"
    offsets = wavelength * np.geomspace(0.01, WIDEST / 2, 40)
    remaining = [waves.left_out(np.append(x, x.min() + offset)) for offset in offsets]
    if min(remaining) < left_out / 2:
        return f"{problem} Add a gauge {offsets[np.argmin(remaining)]:.2g} m past the first."
    return f"{problem} So broad a spectrum needs more gauges, unevenly spaced."


def _closer(waves: Separation, x: Reals) -> str:
    wavelength = math.tau / waves.peak_k
    if np.ptp(x) > 0.75 * wavelength:
        return f"Closer gauges fit better. {_usual_spacing(wavelength)}"
    return "The waves may be too steep or unsteady, or too near a paddle or a change of depth."


def _usual_spacing(wavelength: float) -> str:
    return f"Put three of them 0, {wavelength / 10:.2g} and {wavelength / 4:.2g} m from the first."
