"""From the `initial` section to a surface in physical space."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from wavetank.arrays import Reals
from wavetank.case import initial as keys
from wavetank.case.formula import parse_formula
from wavetank.setup.beds import BedLine
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.spectral.interpolation import interpolate
from wavetank.waves import steady
from wavetank.waves import surfaces as shapes
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import HIGHEST_SOLITARY, Water, solitary_width

_DIRECTIONS = {"right": 1.0, "left": -1.0, "standing": 0.0}
_FITS = 1e-3  # how far a wavelength may be stretched to fit a periodic tank
_CREST_ERROR = 4e-6  # of the height
_SAMPLES = 2**13

_wave_of_period = lru_cache(16)(steady.wave_of_period)


MakeStart = Callable[[], tuple[Surface, WaveSource]]
"""Does the slow part of making an initial state, which checking a case does not need."""


def design_start(findings: Findings, bed: BedLine) -> MakeStart | None:
    match initial := findings.case.settings.initial:
        case keys.Linear() | keys.Steady():
            return _wave_train(findings, initial, bed)
        case keys.Solitary():
            return _solitary(findings, initial, bed)
        case keys.Packet():
            return _packet(findings, initial, bed)
        case keys.Profile():
            return _profile(findings, initial, bed)
    return None


def _wave_train(findings: Findings, initial: keys.Linear | keys.Steady, bed: BedLine) -> MakeStart:
    geometry, height = findings.case.settings.geometry, initial.height
    water, direction = findings.water(bed.depth(geometry.start)), _DIRECTIONS[initial.direction]
    exact = isinstance(initial, keys.Steady)
    wavelength = initial.wavelength or _wavelength(findings, initial, water, direction)
    if geometry.periodic:
        wavelength = _fitted(findings, initial, wavelength)
    limit = water.highest_wave(wavelength)
    breaks = f"a wave {wavelength:.4g} m long in {water.depth:g} m of water breaks at {limit:.3g} m"
    # The paper lets a sinusoid past the limit overturn, so allow those that can still be mapped.
    allowed = steady.STEEPEST * limit if exact else min(1.6 * limit, 1.8 * bed.shallowest)
    if height > allowed:
        message = f"{height:g} m is too steep: {breaks}. Keep the height under {allowed:.3g} m."
        raise RefusalError("initial.height", message)
    if height > limit:
        findings.warn("initial.height", f"{height:g} m will break, since {breaks}.")
    _warn_of_tension(findings, exact, math.tau / wavelength)

    def make() -> tuple[Surface, WaveSource]:
        ways = (direction,) if direction else (1.0, -1.0)
        waves = WaveSource(height, math.tau / wavelength, water, directions=ways)
        if exact:
            wave = steady.SteadyWave(height, wavelength, water)
            surface, waves = shapes.exact_wave(wave), _exactly(waves, wave)
        else:
            surface = shapes.linear_wave(height, waves.k, water)
        return Surface(surface.shape).placed(geometry.start, direction), waves

    return make


def _wavelength(
    findings: Findings, initial: keys.WaveTrain, water: Water, direction: float
) -> float:
    period, current = initial.period or math.nan, direction * findings.fluid.current
    try:
        k = steady.doppler_wavenumber(math.tau / period, water, current)
    except steady.NoSuchWaveError:
        message = f"no wave of {period:g} s can travel against a current of {-current:g} m/s."
        raise RefusalError("initial.period", f"{message} Lengthen the period.") from None
    if isinstance(initial, keys.Linear):
        return math.tau / k
    try:
        return _wave_of_period(initial.height, period, water, current).wavelength
    except steady.NoSuchWaveError:
        raise RefusalError(
            "initial.height",
            f"{initial.height:g} m is too steep for a {period:g} s wave in {water.depth:g} m of "
            f"water, which breaks at about {water.highest_wave_of_period(period):.2g} m. "
            "Lower the height or lengthen the period.",
        ) from None


def _fitted(findings: Findings, initial: keys.WaveTrain, wavelength: float) -> float:
    length = findings.case.settings.geometry.length
    count = max(round(length / wavelength), 1)
    misfit = abs(count * wavelength / length - 1)
    if misfit > _FITS:
        raise RefusalError(
            "initial.wavelength" if initial.wavelength else "initial.period",
            f"a wavelength of {wavelength:.6g} m does not fit a periodic tank {length:g} m long a "
            f"whole number of times. Make the tank {count * wavelength:.8g} m long, or the "
            f"wavelength {length / count:.8g} m.",
        )
    if misfit > 1e-6:
        findings.notes.append(f"The wavelength was made {length / count:.8g} m, to fit the tank.")
    return length / count


def _exactly(waves: WaveSource, wave: steady.SteadyWave) -> WaveSource:
    """Modal damping takes the upper half of the modes, so the wave must fit in the lower."""
    k_needed = 2 * wave.wavenumber_needed(_CREST_ERROR * wave.height)
    return waves._replace(k_needed=k_needed, exact=True, speed=wave.speed)


def _warn_of_tension(findings: Findings, exact: bool, k: float) -> None:
    if exact and findings.fluid.tension * k**2 > 1e-3 * findings.fluid.gravity:
        message = "this wave is exact for gravity alone, so surface tension will change its shape."
        findings.warn("initial.kind", message)


def _water_at(findings: Findings, position: float, bed: BedLine) -> Water:
    if problem := findings.case.settings.geometry.outside(position):
        raise RefusalError("initial.position", f"{problem} Move the wave, or lengthen the tank.")
    return findings.water(bed.depth(position))


def _in_tank(findings: Findings, surface: Surface, initial: keys.Solitary | keys.Packet) -> Surface:
    geometry = findings.case.settings.geometry
    gap = min(initial.position - geometry.start, geometry.end - initial.position)
    gap = geometry.length / 2 if geometry.periodic else gap
    edge = np.abs(surface.shape(np.linspace(gap, 1.5 * gap, 64))[0]).max()
    if edge > 0.02 * initial.height:
        findings.warn(
            "initial.position",
            f"the wave is still {edge:.2g} m high at the tank's end, so it will not start cleanly. "
            "Move it, or lengthen the tank.",
        )
    surface = surface.repeated(geometry.length) if geometry.periodic else Surface(surface.shape)
    return surface.placed(initial.position, _DIRECTIONS[initial.direction])


def _solitary(findings: Findings, initial: keys.Solitary, bed: BedLine) -> MakeStart:
    water, height = _water_at(findings, initial.position, bed), initial.height
    if height > (allowed := steady.STEEPEST * HIGHEST_SOLITARY * water.depth):
        raise RefusalError(
            "initial.height",
            f"{height:g} m is too high: a solitary wave in {water.depth:g} m of water breaks at "
            f"{HIGHEST_SOLITARY * water.depth:.3g} m. Keep the height under {allowed:.3g} m.",
        )
    waves = WaveSource(height, solitary_width(height, water.depth), water, periodic=False)
    _warn_of_tension(findings, True, waves.k)

    def make() -> tuple[Surface, WaveSource]:
        wave = steady.solitary_wave(height, water)
        return _in_tank(findings, shapes.exact_wave(wave), initial), _exactly(waves, wave)

    return make


def _packet(findings: Findings, initial: keys.Packet, bed: BedLine) -> MakeStart:
    water = _water_at(findings, initial.position, bed)
    k = float(water.wavenumber(math.tau / initial.period))
    if initial.height > (limit := water.highest_wave_of_period(initial.period)):
        raise RefusalError(
            "initial.height",
            f"{initial.height:g} m is too steep for a {initial.period:g} s wave in "
            f"{water.depth:g} m of water, which breaks at about {limit:.2g} m. "
            "Lower the height or lengthen the period.",
        )
    length = findings.case.settings.geometry.length
    if not 1e-3 < k * initial.width < 1e5 or initial.width > 10 * length:
        message = f"{initial.width:g} m is out of all scale with the waves or the tank."
        raise RefusalError("initial.width", f"{message} Give the envelope's width in metres.")

    def make() -> tuple[Surface, WaveSource]:
        surface = shapes.packet(initial.height, k, initial.width, water)
        ways = (_DIRECTIONS[initial.direction],)
        waves = WaveSource(initial.height, k, water, 4 * (k + 3 / initial.width), directions=ways)
        return _in_tank(findings, surface, initial), waves

    return make


def _profile_shape(findings: Findings, initial: keys.Profile) -> shapes.SurfaceShape:
    if initial.elevation is not None:
        elevation = parse_formula(initial.elevation, "x")
        potential = parse_formula(initial.potential or 0.0, "x")
        return lambda x: (elevation(x=x), potential(x=x))
    table, geometry = findings.case.inputs["initial"].values, findings.case.settings.geometry
    places, values = table[:, 0].copy(), np.pad(table[:, 1:], [(0, 0), (0, 3 - table.shape[1])])
    if geometry.periodic and np.ptp(places) + 2 * np.diff(places).max() > geometry.length:
        once = places < places[0] + geometry.length * (1 - 1e-9)
        repeats = np.arange(-2, 3)[:, None] + round((geometry.start - places[0]) / geometry.length)
        places = (places[once] + geometry.length * repeats).ravel()
        values = np.tile(values[once], (5, 1))
    stencil = 4 if places.size > 16 else 2  # a few points are a sketch in straight lines

    def shape(x: Reals) -> tuple[Reals, Reals]:
        columns = interpolate(places, values, x.clip(places[0], places[-1]), stencil)
        return columns[:, 0], columns[:, 1]

    return shape


def _profile(findings: Findings, initial: keys.Profile, bed: BedLine) -> MakeStart:
    geometry, shape = findings.case.settings.geometry, _profile_shape(findings, initial)
    x = np.linspace(geometry.start, geometry.end, _SAMPLES + 1)
    elevation, potential = shape(x)
    blamed = ("file", "file") if initial.file else ("elevation", "potential")
    for key, values in zip(blamed, (elevation, potential), strict=True):
        if (bad := ~np.isfinite(values)).any():
            message = f"this is {values[bad][0]} at x = {x[bad][0]:.4g} m. Keep it finite."
            raise RefusalError(f"initial.{key}", message)
    lowest = elevation.argmin()
    if elevation[lowest] < -0.95 * bed.depth(x[lowest]):
        raise RefusalError(
            f"initial.{blamed[0]}",
            f"the surface reaches the bed at x = {x[lowest]:.4g} m, where its elevation is "
            f"{elevation[lowest]:.3g} m. Elevations are measured up from still water.",
        )
    if geometry.periodic and abs(elevation[-1] - elevation[0]) > 0.01 * np.ptp(elevation):
        raise RefusalError(
            f"initial.{blamed[0]}",
            f"the elevation is {elevation[0]:.3g} m at one periodic end and {elevation[-1]:.3g} m "
            "at the other. Make them equal, or use walls.",
        )

    def make() -> tuple[Surface, WaveSource]:
        water = findings.water(bed.depth(x[np.abs(elevation).argmax()]))
        rise = float(potential[-1] - potential[0]) if geometry.periodic else 0.0
        ramp = rise * (x - x[0]) / geometry.length

        def wrapped(where: Reals) -> tuple[Reals, Reals]:
            repeats = np.floor((where - x[0]) / geometry.length) * geometry.periodic
            height, value = shape((where - repeats * geometry.length).clip(x[0], x[-1]))
            return height, value + repeats * rise

        waves = _content(elevation, potential - ramp, geometry.length, geometry.periodic, water)
        return Surface(wrapped, rise), waves

    return make


def _content(
    elevation: Reals, potential: Reals, length: float, periodic: bool, water: Water
) -> WaveSource:
    """The waves that a shape will fall apart into, from its spectrum."""
    fields = np.array([elevation, potential])
    whole = fields[:, :-1] if periodic else np.hstack([fields, fields[:, -2:0:-1]])
    spectra = np.fft.rfft(whole, norm="forward")
    k = math.tau / length / (1 if periodic else 2) * np.arange(1, spectra.shape[1])
    spectra[1] *= np.append(0, water.frequency(k)) / water.gravity
    variance = (np.abs(spectra[:, 1:]) ** 2).sum(axis=0) + 1e-300
    mean_k = float(np.average(k, weights=variance))
    top = k[np.count_nonzero(np.cumsum(variance[::-1]) > 1e-6 * variance.sum()) - 1]
    height = np.ptp(np.fft.irfft(spectra, norm="forward"), axis=1).max()
    if height < 1e-12 * water.depth:
        mean_k = top = 1 / water.depth
    return WaveSource(float(height), mean_k, water, min(4 * top, 200 * mean_k), periodic=False)
