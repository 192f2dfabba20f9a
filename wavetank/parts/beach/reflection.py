"""How much the beaches send back, by linear theory, and a warning if that is too much."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.part import Site
from wavetank.results.description import Description
from wavetank.waves.beaches import BeachProfile, BeachRamp
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

_TOO_MUCH, _LITTLE = 0.05, 0.02
_BANDS = 12  # of equal energy, in a spectrum
_LENGTHENINGS = 1.2 ** np.arange(20)
# The model tank, in wavelengths.
_APPROACH, _LONGEST, _DEEP = 2.5, 12.0, 0.6
_FORCING_WIDTH, _GAUGED = 0.15, (0.9, 1.9)
_POINTS_PER_WAVE = 16


class Absorber(NamedTuple):
    """The beaches from `start` to the wall behind them, over a level bed."""

    profile: BeachProfile
    """Its wavenumber is that in this water."""
    start: float
    wall: float
    water: Water

    def reflection(self, omega: float) -> float:
        """Solves ω²φ = (g − iωνS)·Gφ in a cosine series, with G = k·tanh kh and S the smoothing.

        A pressure at the model tank's near end makes the waves, which are separated on their way.
        """
        k = float(self.water.wavenumber(omega))
        wavelength, reach = math.tau / k, self.wall - self.start
        span = abs(reach) / wavelength
        length = _APPROACH + min(span, _LONGEST)
        count = math.ceil(_POINTS_PER_WAVE * length)
        x = (np.arange(count) + 0.5) * length / count
        # Far into a long beach only the total strength matters, so that part is squeezed to fit.
        inside, excess = x - _APPROACH, max(span - _LONGEST, 0)
        far = np.maximum(2 * inside / _LONGEST - 1, 0)
        squeeze = 1 + 6 * excess / _LONGEST * far**2
        places = self.start + reach * (inside + excess * far**3) / span
        strength = self.profile.strength(places) * (inside > 0)
        strength = np.clip(omega / k, strength, squeeze * strength)

        # Water deeper than this is no different, but its evanescent waves would reach the gauges.
        water = replace(self.water, depth=min(self.water.depth, _DEEP * wavelength))
        each_k = np.pi * np.arange(count) / (length * wavelength)
        cosines = np.cos(np.outer(x * wavelength, each_k))
        rise = each_k * np.tanh(each_k * water.depth)
        free = water.frequency(k) ** 2 - water.frequency(each_k) ** 2
        damped = 1j * omega * np.outer(strength, self.profile.smoothing(each_k) * rise)
        forcing = np.exp(-((x / _FORCING_WIDTH) ** 2))
        potential = cosines @ np.linalg.solve(cosines * (free + damped), forcing)

        gauged = (x > _GAUGED[0]) & (x < _GAUGED[1])
        trains = np.exp(np.outer(x[gauged], [2j * np.pi, -2j * np.pi]))
        incident, reflected = np.abs(np.linalg.lstsq(trains, potential[gauged])[0])
        return float(reflected / incident)

    def mean_reflection(self, omegas: Reals) -> float:
        return math.sqrt(np.mean([self.reflection(omega) ** 2 for omega in omegas]))

    def rising_over(self, length: float, index: int) -> "Absorber":
        """One of the beaches alone, made to grow over this length up to the wall."""
        ramp = BeachRamp(0.0, length, self.profile.ramps[index].strength)
        return Absorber(self.profile._replace(ramps=[ramp]), 0.0, length, self.water)


def check_absorption(
    site: Site, tank: Description, beaches: BeachProfile, mapped_depth: float
) -> None:
    """Judges the first beach that the waves meet on each side, with whatever lies behind it."""
    geometry, sources = site.settings.geometry, site.sources
    if geometry.periodic or not (sources and sources[0].periodic):
        return
    for way, wall in [(1, geometry.end)] + [(-1, geometry.start)] * (not sources[0].is_generated):
        side = "right" if way > 0 else "left"
        facing = [
            (way * ramp.start, index)
            for index, ramp in enumerate(beaches.ramps)
            if way * (ramp.end - ramp.start) > 0 and ramp.strength
        ]
        if facing and not site.settings.damping.absorbs(side) and not tank.at_end(side).absorbs:
            ramp = beaches.ramps[index := min(facing)[1]]
            depth = tank.bed.depth((ramp.start + ramp.end) / 2)
            local = beaches._replace(wavenumber=beaches.wavenumber * mapped_depth / depth)
            absorber = Absorber(local, ramp.start, wall, site.findings.water(depth))
            _judge(site.findings, index, absorber, sources[0], _frequencies(sources[0]))


def _frequencies(waves: WaveSource) -> Reals:
    """Values of ω that each stand for an equal fraction of the energy."""
    if waves.spectrum is None:
        return np.array([math.tau / waves.period])
    omega, variance = waves.spectrum
    middles = (np.arange(_BANDS) + 0.5) / _BANDS
    return np.quantile(omega, middles, weights=variance, method="inverted_cdf")


def _judge(
    findings: Findings, index: int, absorber: Absorber, waves: WaveSource, omegas: Reals
) -> None:
    if (reflection := absorber.mean_reflection(omegas)) <= _TOO_MUCH:
        return
    key, beach = findings.case.settings.damping.named_beaches[index]
    length = abs(beach.end - absorber.start)
    wavelength = math.tau / absorber.water.wavenumber(math.tau / waves.period)
    remedy = "Lengthen it"
    for rise in max(length, wavelength) * _LENGTHENINGS:
        if absorber.rising_over(rise, index).mean_reflection(omegas) < _LITTLE:
            remedy = f"For under {_LITTLE:.0%}, make it {rise:.3g} m"
            break
    if beach.strength is not None:
        remedy += ", or try leaving out its strength"
    findings.warn(
        key,
        f"this beach is {length:.3g} m from start to end, or {length / wavelength:.3g} "
        f"wavelengths, and will reflect about {reflection:.0%} of the waves' height. {remedy}.",
    )
