"""The surface as a chain of nodes from left to right, for finding and measuring steep faces.

A link joins each node to the next. Between walls the last link has no length, which marks an end.
"""

import math

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, squared, store
from wavetank.maps.base import F_Z, W_Z, F
from wavetank.solver.nodes import depth_at, flow_at, z_xi_at

# At each node: its place, the surface's direction and the velocity, as pairs of rows; then the
# slope, the water's depth, the node's length of arc, and the length of the link that follows.
X, Y, TANGENT, U, V = 0, 1, 2, 4, 5
SLOPE, DEPTH, ARC, LINK = range(6, 10)
# Then the direction of the bed as the surface feels it, and at each end the speed of the wall.
ALONG_BED, WALL_SPEED, ROWS = 10, 12, 13

_LEVEL = 0.1  # a face ends where its slope falls below this


@kernel
def describe(
    fields: Complexes,
    nodes: Reals,
    order: Indices,
    spacing: float,
    depth: float,
    periodic: bool,
    profile: Reals,
) -> None:
    size = order.size
    for i in range(size):
        z_xi, potential_zeta = flow_at(fields, nodes, order[i])
        stretch = math.sqrt(squared(z_xi))
        tangent = scaled(z_xi, 1 / stretch)
        store(profile, X, i, load(nodes, F, order[i]))
        store(profile, TANGENT, i, tangent)
        store(profile, U, i, scaled(potential_zeta.conjugate() * tangent, 1 / stretch))
        profile[SLOPE, i] = tangent.imag / max(tangent.real, 0.1)
        profile[DEPTH, i], profile[ARC, i] = depth_at(nodes, depth, order[i]), stretch * spacing
        slope = load(nodes, F_Z, order[i])
        store(profile, ALONG_BED, i, scaled(slope, 1 / math.sqrt(squared(slope))))
    for i in (0, size - 1):
        profile[WALL_SPEED, i] = nodes[W_Z, order[i]] / abs(load(nodes, F_Z, order[i]))
    for i in range(size - 1):
        profile[LINK, i] = (profile[ARC, i] + profile[ARC, i + 1]) / 2
    profile[LINK, size - 1] = (profile[ARC, size - 1] + profile[ARC, 0]) / 2 if periodic else 0.0


@inline
def neighbour(profile: Reals, node: int, way: float) -> tuple[int, float]:
    """The next node in one direction, and the distance to it, which is zero at a wall."""
    other, size = node + (1 if way > 0 else -1), profile.shape[1]
    other = 0 if other == size else size - 1 if other < 0 else other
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
            here, link = neighbour(profile, here, direction)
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
        other, link = neighbour(profile, node, direction)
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


@kernel
def leans_on_wall(profile: Reals, top: int, way: float, reach: float) -> bool:
    """Whether the top of a face is within reach of a wall behind it."""
    node, distance = top, 0.0
    for _ in range(profile.shape[1]):
        other, link = neighbour(profile, node, -way)
        if not link:
            return True
        node, distance = other, distance + link
        if distance > reach:
            break
    return False


@kernel
def least_cosine(fields: Complexes, nodes: Reals) -> float:
    """The least cosine of the surface's angle to the horizontal."""
    least = 1.0
    for j in range(fields.shape[1]):
        z_xi = z_xi_at(fields, nodes, j)
        signed_square = z_xi.real * abs(z_xi.real) / squared(z_xi)
        least = signed_square if signed_square < least else least
    return math.copysign(math.sqrt(abs(least)), least)
