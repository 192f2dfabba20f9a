"""A periodic sea in space, with its bound waves of second order.

For η = Σ a·exp(i(kx − ωt)) and the potential φ on that surface, the equations to second order are

    ηₜ = Gφ − (η φₓ)ₓ − G(η Gφ),    φₜ = −gη − φₓ²/2 + (Gφ)²/2,    with G = k tanh kh.

Each pair of waves drives a bound one at the sum of their k and ω, both taken with either sign.
"""

import math

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.spectral.grid import fast_size
from wavetank.spectral.interpolation import interpolate
from wavetank.waves.motion import smooth_step
from wavetank.waves.surfaces import Surface
from wavetank.waves.theory import Water

_POINTS_PER_WAVE = 32  # of the shortest free one
_CARRIERS = 2.0  # of the peak wavenumber: waves longer than this carry the others to and fro
_STENCIL, _RESCALINGS = 4, 6


def bound_waves(amplitudes: Complexes, length: float, water: Water) -> Complexes:
    """η and φ at each harmonic of the length, for η = Re Σ amplitudes[n]·exp(2πi·n·x/length).

    The mean level and the mean current stay zero.
    """
    count, gravity = amplitudes.size, water.gravity
    all_k = math.tau / length * np.arange(2 * count)
    all_g = all_k * np.tanh(all_k * water.depth)

    # The free waves from −count to count, exclusive.
    k = np.append(-all_k[count - 1 : 0 : -1], all_k[:count])
    g = k * np.tanh(k * water.depth)
    omega = np.sign(k) * np.sqrt(gravity * g)
    potential = np.divide(gravity, omega, out=np.zeros_like(k), where=k != 0)
    u, v = k * potential, g * potential
    a = np.append(amplitudes[:0:-1].conj(), amplitudes)

    bound = np.zeros((2, 2 * count), dtype=complex)
    for harmonic in np.flatnonzero(amplitudes):
        one, rest = count - 1 + harmonic, slice(count - harmonic, count + harmonic)
        driven = slice(1, 2 * harmonic + 1)
        flux = (all_k[driven] * (u[one] + u[rest]) - all_g[driven] * (v[one] + v[rest])) / 2
        head = -(u[one] * u[rest] + v[one] * v[rest]) / 2
        combined = omega[one] + omega[rest]
        detuning = gravity * all_g[driven] - combined**2
        detuning[harmonic - 1] = np.inf  # the mean is no wave
        response = a[one] * a[rest] / detuning
        response[-1] /= 2  # a wave pairs with itself only once
        bound[0, driven] += response * (all_g[driven] * head - combined * flux)
        bound[1, driven] += response * (gravity * flux - combined * head)
    return bound * np.array([[1], [1j]])


def sea_surface(amplitudes: Complexes, length: float, peak: float, water: Water) -> Surface:
    """A sea with these amplitudes' variance, going right. `peak` is its peak wavenumber."""
    size = fast_size(_POINTS_PER_WAVE * amplitudes.size)
    k = math.tau / length * np.arange(1, amplitudes.size)
    orbits = 1j * amplitudes[1:] / np.tanh(k * water.depth)
    free = np.array([amplitudes[1:], -orbits * water.phase_speed(k)])

    def along(harmonics: Complexes) -> Reals:
        """From the first harmonic on."""
        return np.fft.irfft(np.insert(harmonics, 0, 0, axis=-1), size, norm="forward") / 2

    # A long wave moves a short one by much of its length, which no series can follow. So the points
    # themselves are moved, and the second-order term that this makes is taken out.
    shift = along(orbits / (1 + (k / (_CARRIERS * peak)) ** 4))
    first = along(free)
    second = along(bound_waves(amplitudes, length, water)[:, 1:]) + shift * along(1j * k * free)

    # The bound waves count towards the variance, so the free ones are scaled to leave them room.
    scale, stretch = 1.0, np.gradient(shift, length / size)
    for _ in range(_RESCALINGS):
        elevation, widths = scale * first[0] + scale**2 * second[0], 1 + scale * stretch
        mean = np.average(elevation, weights=widths)
        scale *= first[0].std() / math.sqrt(np.average((elevation - mean) ** 2, weights=widths))
    values = scale * first + scale**2 * second
    values[0] -= np.average(values[0], weights=1 + scale * stretch)
    x = length / size * np.arange(size) + scale * shift
    places, table = np.concatenate([x - length, x, x + length]), np.tile(values.T, (3, 1))

    def shape(where: Reals) -> tuple[Reals, Reals]:
        elevation, potential = interpolate(places, table, where % length, _STENCIL).T
        return elevation, potential

    return Surface(shape)


def faded_out(surface: Surface, length: float, fade: float, spacing: float) -> Surface:
    """Brought to rest within `fade` of 0 and of `length`. `spacing` resolves its waves."""

    def taper(x: Reals) -> Reals:
        return smooth_step(np.minimum(x, length - x) / fade)

    # It is the velocity that fades: a fading potential would drive a flow of its own.
    x = np.linspace(0, length, math.ceil(length / spacing) + 1)
    offset = np.append(0, np.cumsum(np.diff(taper(x)) * surface.shape((x[1:] + x[:-1]) / 2)[1]))

    def shape(where: Reals) -> tuple[Reals, Reals]:
        elevation, potential = taper(where) * np.array(surface.shape(where))
        return elevation, potential - interpolate(x, offset[:, None], where, _STENCIL)[:, 0]

    return Surface(shape)
