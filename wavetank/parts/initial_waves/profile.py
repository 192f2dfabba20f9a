"""An initial surface of any shape, from formulas or a table."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.case import initial as keys
from wavetank.case.formula import parse_formula
from wavetank.parts.initial_waves.context import Made, MakeWaves, StartContext
from wavetank.parts.initial_waves.edges import round_edges
from wavetank.spectral.interpolation import interpolate
from wavetank.waves import surfaces as shapes
from wavetank.waves.source import WaveSource
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import Water

_SAMPLES = 2**13
_SKETCH = 16  # so few points are joined by straight lines
_MOST_BULGE = 0.25  # of the range of four points; a parabola's is an eighth at most


def _profile_shape(context: StartContext, initial: keys.Profile) -> shapes.SurfaceShape:
    if initial.elevation is not None:
        elevation = parse_formula(initial.elevation, "x")
        potential = parse_formula(initial.potential or 0.0, "x")
        return lambda x: (elevation(x=x), potential(x=x))
    table, geometry = context.table, context.geometry
    places, values = table[:, 0].copy(), np.pad(table[:, 1:], [(0, 0), (0, 3 - table.shape[1])])
    if geometry.periodic and np.ptp(places) + 2 * np.diff(places).max() > geometry.length:
        once = places < places[0] + geometry.length * (1 - 1e-9)
        repeats = np.arange(-2, 3)[:, None] + round((geometry.start - places[0]) / geometry.length)
        places = (places[once] + geometry.length * repeats).ravel()
        values = np.tile(values[once], (5, 1))
    is_curved = _is_curved(places, values)

    def shape(x: Reals) -> tuple[Reals, Reals]:
        x = x.clip(places[0], places[-1])
        curved = is_curved[np.searchsorted(places[1:-1], x)]
        columns = np.where(curved, *(interpolate(places, values, x, n) for n in (4, 2)))
        return columns[:, 0], columns[:, 1]

    return shape


def _is_curved(places: Reals, values: Reals) -> NDArray[np.bool_]:
    """Whether to draw a cubic in each interval, for each column. Beside an edge it would swing."""
    if places.size <= _SKETCH:
        return np.zeros_like(values[1:], dtype=bool)
    middles = (places[1:] + places[:-1]) / 2
    bulge = interpolate(places, values, middles, 4) - (values[1:] + values[:-1]) / 2
    stencils = sliding_window_view(values, 4, axis=0)
    ranges = np.pad(np.ptp(stencils, axis=-1), [(1, 1), (0, 0)], mode="edge")
    return np.abs(bulge) <= _MOST_BULGE * ranges


def profile(context: StartContext, initial: keys.Profile) -> MakeWaves:
    geometry, shape = context.geometry, _profile_shape(context, initial)
    x = np.linspace(geometry.start, geometry.end, _SAMPLES + 1)
    elevation, potential = shape(x)
    blamed = ("file", "file") if initial.file else ("elevation", "potential")
    for key, values in zip(blamed, (elevation, potential), strict=True):
        if (bad := ~np.isfinite(values)).any():
            message = f"this is {values[bad][0]} at x = {x[bad][0]:.4g} m. Keep it finite."
            raise context.refusal(key, message)
    bed = context.bed
    if bed.has_dry_land:
        depths = np.interp(x, np.maximum.accumulate(bed.points.real), -bed.points.imag)
        lowest, highest = (
            _first_gap(x, elevation + depths > 0, bed),
            np.abs(elevation * depths).argmax(),
        )
    else:
        lowest, highest = int(elevation.argmin()), np.abs(elevation).argmax()
        lowest = lowest if elevation[lowest] < -0.95 * bed.depth(x[lowest]) else None
    if lowest is not None:
        raise context.refusal(
            blamed[0],
            f"the surface reaches the bed at x = {x[lowest]:.4g} m, where its elevation is "
            f"{elevation[lowest]:.3g} m. Elevations are measured up from still water.",
        )
    if geometry.periodic and abs(elevation[-1] - elevation[0]) > 0.01 * np.ptp(elevation):
        raise context.refusal(
            blamed[0],
            f"the elevation is {elevation[0]:.3g} m at one periodic end and {elevation[-1]:.3g} m "
            "at the other. Make them equal, or use walls.",
        )

    water = context.water_at(x[highest])

    def make(context: StartContext) -> Made:
        rounding = round_edges(shape, geometry.start, geometry.length, geometry.periodic, water)
        if not rounding:
            return _made(shape, x, geometry.periodic, water)
        place, width = float(f"{rounding.x:.4g}"), float(f"{rounding.width:.2g}")
        context.warn(
            blamed[rounding.is_potential],
            f"the edge at x = {place:g} m is too sharp for the tank, so it was rounded over "
            f"{width:g} m. To choose the width yourself, give a gentler edge, such as "
            "a tanh.",
        )
        return _made(rounding.shape, x, geometry.periodic, water)

    return make


def _first_gap(x: Reals, is_wet: NDArray[np.bool_], bed: BedLine) -> int | None:
    """The first dry place in the sea that has water, or a wall, on both sides."""
    wet = np.flatnonzero(is_wet & (x >= bed.wet_span[0]) & (x <= bed.wet_span[1]))
    first = wet[0] if wet.size and bed.shores[0] is not None else 0
    last = wet[-1] if wet.size and bed.shores[1] is not None else is_wet.size
    gaps = np.flatnonzero(~is_wet[first:last])
    return int(first + gaps[0]) if gaps.size else None


def _made(shape: shapes.SurfaceShape, x: Reals, periodic: bool, water: Water) -> Made:
    (elevation, potential), length = shape(x), float(x[-1] - x[0])
    rise = float(potential[-1] - potential[0]) if periodic else 0.0

    def wrapped(where: Reals) -> tuple[Reals, Reals]:
        repeats = np.floor((where - x[0]) / length) * periodic
        height, value = shape((where - repeats * length).clip(x[0], x[-1]))
        return height, value + repeats * rise

    waves = _content(elevation, potential - rise * (x - x[0]) / length, length, periodic, water)
    return Made(Surface(wrapped, rise), waves)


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
