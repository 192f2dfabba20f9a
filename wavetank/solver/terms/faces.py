"""The surface as a chain of nodes from left to right, for finding and smoothing steep faces.

A link joins each node to the next. Between walls the last link has no length, which marks an end.
"""

import math

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, squared
from wavetank.maps.base import F
from wavetank.solver.nodes import flow_at

# At nodes: place, slope, u, normal velocity, Bernoulli's head and the node's share of the arc.
X, Y, SLOPE, U, OUTFLOW, HEAD, ARC = range(7)
# Along links: length, and the changes in y and in the potential, less a current's.
LINK, CLIMB, GAIN = range(7, 10)
# What diffusion does: the normal displacement, and the change in the potential at a fixed point.
RISE, PUSH = range(10, 12)
_FACTOR, _CLIMB_FLUX, _GAIN_FLUX, ROWS = range(12, 16)

_LEVEL = 0.1  # a face ends where its slope falls below this


@kernel
def describe(
    fields: Complexes,
    nodes: Reals,
    order: Indices,
    constants: tuple[float, float, float, float],
    profile: Reals,
) -> None:
    spacing, lap, gravity, current = constants
    size = order.size
    for i in range(size):
        z, (z_xi, potential_zeta) = load(nodes, F, order[i]), flow_at(fields, nodes, order[i])
        stretch = math.sqrt(squared(z_xi))
        profile[X, i], profile[Y, i] = z.real, z.imag
        profile[SLOPE, i] = z_xi.imag / max(z_xi.real, 0.2 * stretch)
        profile[U, i] = (potential_zeta * z_xi.conjugate()).real / stretch**2
        profile[OUTFLOW, i] = -potential_zeta.imag / stretch
        profile[HEAD, i] = squared(potential_zeta) / stretch**2 / 2 + gravity * z.imag
        profile[ARC, i] = stretch * spacing
        profile[_FACTOR, i] = (potential_zeta.real - current * z_xi.real) * spacing
    for i in range(size):
        after = i + 1 if i + 1 < size else 0
        profile[LINK, i] = (profile[ARC, i] + profile[ARC, after]) / 2
        profile[CLIMB, i] = profile[Y, after] - profile[Y, i]
        profile[GAIN, i] = (profile[_FACTOR, i] + profile[_FACTOR, after]) / 2
    if not lap:
        profile[LINK, size - 1] = 0.0


@inline
def _neighbour(profile: Reals, node: int, way: float) -> tuple[int, float]:
    """The next node in one direction, and the distance to it, which is zero at a wall."""
    other = (node + (1 if way > 0 else -1)) % profile.shape[1]
    return other, profile[LINK, node if way > 0 else other]


@kernel
def next_peak(slopes: Reals, first: int, least: float) -> int:
    """The next node whose slope is past `least` and no less than its neighbours', or −1."""
    for i in range(first, slopes.size):
        here = abs(slopes[i])
        if here > least and here >= max(
            abs(slopes[max(i - 1, 0)]), abs(slopes[min(i + 1, slopes.size - 1)])
        ):
            return i
    return -1


@kernel
def steepest(profile: Reals, node: int, way: float, reach: float) -> int:
    """The nearby node at which the surface falls most steeply toward `way`."""
    best = node
    for direction in (-1.0, 1.0):
        here, distance = node, 0.0
        for count in range(profile.shape[1] // 2):
            here, link = _neighbour(profile, here, direction)
            distance += link
            if not link or (distance > reach and count > 1):
                break
            if way * profile[SLOPE, here] < way * profile[SLOPE, best]:
                best = here
    return best


@inline
def _end_of_face(profile: Reals, node: int, way: float, direction: float) -> tuple[int, float]:
    speed = way * profile[U, node]
    for _ in range(profile.shape[1]):
        other, link = _neighbour(profile, node, direction)
        if not link or -way * profile[SLOPE, node] < _LEVEL:
            break
        node, speed = other, max(speed, way * profile[U, other])
    return node, speed


@kernel
def measure(profile: Reals, node: int, way: float) -> tuple[int, float, float]:
    """The top of the face that a node is on, its height, and its water's greatest forward speed."""
    top, speed = _end_of_face(profile, node, way, -way)
    foot, _ = _end_of_face(profile, node, way, way)
    return top, max(profile[Y, top] - profile[Y, foot], 0.1 * profile[ARC, node]), speed


@inline
def _patch(profile: Reals, node: int, way: float, half_width: float) -> tuple[int, float]:
    """How many links the patch has to one side of its middle, and their length."""
    links, distance = 0, 0.0
    while distance < half_width and links < profile.shape[1] // 2 - 1:
        node, link = _neighbour(profile, node, way)
        if not link:
            break
        links, distance = links + 1, distance + link
    return links, distance


@inline
def _weight(distance: float, half_width: float) -> float:
    return math.cos(math.pi / 2 * min(abs(distance) / half_width, 1.0)) ** 2


@kernel
def diffuse(
    profile: Reals, node: int, half_width: float, spread: float, wall_speed: float
) -> float:
    """One implicit step, with viscosity × time equal to `spread` at the node and fading outward.

    The unknowns are the fluxes along the links, so volume is conserved. Gives the energy's change.
    """
    size = profile.shape[1]
    half_width = max(half_width, 4 * profile[ARC, node])
    behind, distance = _patch(profile, node, -1.0, half_width)
    links, first = behind + _patch(profile, node, 1.0, half_width)[0], node - behind
    # The potential keeps its slope at a moving wall. Flattening it there would feed the waves.
    wall_flux = spread * _weight(distance, half_width) * wall_speed
    place, factor, climb, gain = -distance, 0.0, 0.0, wall_flux
    for count in range(links):  # the forward sweep of the tridiagonal algorithm
        i, after = (first + count) % size, (first + count + 1) % size
        link, left, right = profile[LINK, i], 1 / profile[ARC, i], 1 / profile[ARC, after]
        weight = _weight(place + link / 2, half_width)
        pivot = 1 / (link / (spread * weight + 1e-100) + left * (1 - factor) + right)
        profile[_FACTOR, i] = factor = right * pivot
        profile[_CLIMB_FLUX, i] = climb = (profile[CLIMB, i] + left * climb) * pivot
        profile[_GAIN_FLUX, i] = gain = (profile[GAIN, i] + left * gain) * pivot
        place += link

    change = climb = gain = 0.0
    for count in range(links, -1, -1):
        i, before = (first + count) % size, (first + count - 1) % size
        climb_in, gain_in = 0.0, wall_flux
        if count:
            climb_in = profile[_CLIMB_FLUX, before] + profile[_FACTOR, before] * climb
            gain_in = profile[_GAIN_FLUX, before] + profile[_FACTOR, before] * gain
        rise, lift = (climb - climb_in) / profile[ARC, i], (gain - gain_in) / profile[ARC, i]
        climb, gain, push = climb_in, gain_in, lift - profile[OUTFLOW, i] * rise
        profile[RISE, i] += rise
        profile[PUSH, i] += push
        # An overlapping patch then starts from what this one has left.
        profile[CLIMB, before] += rise
        profile[CLIMB, i] -= rise
        profile[GAIN, before] += lift
        profile[GAIN, i] -= lift
        change += (push * profile[OUTFLOW, i] + rise * profile[HEAD, i]) * profile[ARC, i]
    return change


@kernel
def energy_change(profile: Reals) -> float:
    """What RISE and PUSH do to the energy over density, to first order."""
    change = 0.0
    for i in range(profile.shape[1]):
        work = profile[PUSH, i] * profile[OUTFLOW, i] + profile[RISE, i] * profile[HEAD, i]
        change += work * profile[ARC, i]
    return change
