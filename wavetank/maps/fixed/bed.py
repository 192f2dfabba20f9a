"""What all fixed, uneven beds share."""

from abc import abstractmethod

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import F_Z, BedMap, F, MapError, Z
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.fixed.lattice import Lattice, Shallows

CEILING = 0.9  # of the height at which the map mirrors the bed
_LONGEST = 50_000  # depths
_MARGIN = 12  # depths, which is more than a paddle travels
_SURVEYED = 257


class TabulatedBed(BedMap):
    """A map that is read from a lattice, so that its cost does not depend on the bed."""

    lattice: Lattice

    @abstractmethod
    def exact(self, where: Complexes) -> tuple[Complexes, Complexes]:
        """F and F_Z at a flat array of points, from the bed itself up to the ceiling."""

    @property
    def corners(self) -> Reals:
        """The X of each. Between them, x along the bed only grows or only falls."""
        return np.empty(0)

    def split(self) -> tuple[BedMap, BedMap]:
        return FlatBed(0.0, self.length, self.depth, self.periodic), self

    def evaluate(self, t: float, points: Reals) -> None:
        if not self.lattice.look_up(points):
            return
        beyond = np.flatnonzero(np.isnan(points[F]) & np.isfinite(points[Z : Z + 2]).all(axis=0))
        if beyond.size:
            z, slope = self.exact(points[Z, beyond] + 1j * points[Z + 1, beyond])
            points[F, beyond], points[F + 1, beyond] = z.real, z.imag
            points[F_Z, beyond], points[F_Z + 1, beyond] = slope.real, slope.imag


class FixedBed(TabulatedBed):
    """A bed whose map takes Y = 0 to still water, and X = 0 and X = length to the tank's ends."""

    terms: int | None = None
    """In the map's Fourier series, if that ends."""

    def __init__(self, start: float, length: float, depth: float, periodic: bool) -> None:
        super().__init__(start, length, depth, periodic)
        check_length(length, depth)
        self.lattice = self.new_lattice()

    def new_lattice(self, shallows: Shallows | None = None) -> Lattice:
        margin = _MARGIN * self.depth
        span = -margin, self.length + margin
        return Lattice(
            self.spectrum, self.start, self.period, self.depth, span, shallows, self.terms
        )

    def shallows(self, deepest: float, thinnest: float) -> Shallows:
        """The stretch where the bed is no more than `deepest` under the lid."""
        along = np.linspace(0, self.length, _SURVEYED)
        depths = -self.exact(along.astype(complex) - 1j * self.depth)[0].imag
        shallow = along[depths <= max(deepest, depths.min())]
        margin = along[1] + _MARGIN * self.depth
        return Shallows((shallow[0] - margin, shallow[-1] + margin), thinnest)

    @abstractmethod
    def spectrum(self, level: float, count: int) -> Complexes:
        """Fourier coefficients of F − Z − start along a level, as a `count`-point FFT has them."""

    @abstractmethod
    def deepened(self, lid: float) -> "FixedBed":
        """The same bed under this much more water."""


def check_length(length: float, depth: float, longest: int = _LONGEST) -> None:
    """Refuse a tank whose tables would not fit in memory."""
    if length > longest * depth:
        raise MapError(
            f"the tank is {length / depth:,.0f} depths long, and this kind of bed can be mapped "
            f"over {longest:,} at most. Shorten the tank, or deepen its shallows."
        )


def surface_origin(spectrum: Complexes, period: float) -> float:
    """The X at which F = start, given the spectrum of F − Z − start on the surface."""
    along = np.arange(spectrum.size) * (period / spectrum.size)
    x = along + np.fft.ifft(spectrum, norm="forward").real
    origin = -np.interp(0.0, x, x - along, period=period)
    wavenumbers = 2 * np.pi * np.fft.fftfreq(spectrum.size, period / spectrum.size)
    for _ in range(4):
        terms = spectrum * np.exp(1j * wavenumbers * origin)
        origin -= (origin + terms.sum().real) / (1 - wavenumbers @ terms.imag)
    return float(origin)
