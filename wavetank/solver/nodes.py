"""The pointwise half of the right-hand side: the free-surface conditions, at each node.

The table of nodes starts with the map's rows. Its last columns are not nodes: they hold the points
where the surface meets the left and right ends.
"""

import math

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel, load, scaled, squared, store
from wavetank.maps.base import F_T, F_Z, MAP_ROWS, W_T, W_Z, F, Z
from wavetank.spectral.packing import at_node

XI, SIDE, MU, BERNOULLI, ROWS = range(MAP_ROWS, MAP_ROWS + 5)
SPARE_COLUMNS = 8  # also keeps the rows from competing for the same cache lines

# Rows of the complex fields that the FFTs give.
DISPLACEMENT, I_F_ZETA, W_ZETA, Q = range(4)


@inline
def f_zeta_at(fields: Complexes, nodes: Reals, j: int) -> complex:
    normal = at_node(fields[I_F_ZETA], nodes[SIDE], j)
    return complex(normal.imag, -normal.real)


@inline
def z_xi_at(fields: Complexes, nodes: Reals, j: int) -> complex:
    return load(nodes, F_Z, j) * f_zeta_at(fields, nodes, j)


@inline
def flow_at(fields: Complexes, nodes: Reals, j: int) -> tuple[complex, complex]:
    """z_ξ, and the ζ-derivative of the whole complex potential w + W."""
    f_zeta = f_zeta_at(fields, nodes, j)
    w_zeta = at_node(fields[W_ZETA], nodes[SIDE], j)
    return load(nodes, F_Z, j) * f_zeta, w_zeta + load(nodes, W_Z, j) * f_zeta


@inline
def depth_at(nodes: Reals, depth: float, j: int) -> float:
    """The water under a node, in a strip of this depth. It is exact over a level bed."""
    return (nodes[Z + 1, j] + depth) * math.sqrt(squared(load(nodes, F_Z, j)))


@kernel
def place(fields: Complexes, length: float, nodes: Reals) -> None:
    """Set Z at the nodes and the contact points."""
    size = fields.shape[1]
    for j in range(size):
        store(nodes, Z, j, nodes[XI, j] + at_node(fields[DISPLACEMENT], nodes[SIDE], j))
    for j in range(size, nodes.shape[1] - 1):
        store(nodes, Z, j, complex(0, nodes[Z + 1, 0]))
    store(nodes, Z, -1, complex(length, nodes[Z + 1, size // 2]))


@inline
def correct_ends(nodes: Reals, size: int, left: bool, right: bool) -> None:
    """W has a slope at a moving wall, which the midpoint rule would misjudge."""
    for moves, node, contact in ((left, 0, size), (right, size // 2, nodes.shape[1] - 1)):
        if moves:
            nodes[W_Z + 1, node] += (nodes[W_Z + 1, contact] - nodes[W_Z + 1, node]) / 12
            nodes[W_T, node] += (nodes[W_T, contact] - nodes[W_T, node]) / 12


@kernel
def surface_flow(fields: Complexes, gravity: float, left: bool, right: bool, nodes: Reals) -> None:
    """Set μ, the surface's normal speed in the ζ plane, and the terms of φ_t that need no q.

    `left` and `right` say which walls move.
    """
    size = fields.shape[1]
    correct_ends(nodes, size, left, right)
    for j in range(size):
        z_xi, potential_zeta = flow_at(fields, nodes, j)
        f_t, inverse_jacobian = load(nodes, F_T, j), 1 / squared(z_xi)
        velocity = scaled(potential_zeta * z_xi.conjugate(), inverse_jacobian)  # u − iv
        nodes[MU, j] = -(potential_zeta - z_xi * f_t.conjugate()).imag * inverse_jacobian
        head = squared(velocity) / 2 + gravity * nodes[F + 1, j]
        nodes[BERNOULLI, j] = (velocity * f_t).real - nodes[W_T, j] - head


@inline
def _q_at(fields: Complexes, nodes: Reals, j: int) -> complex:
    return complex(at_node(fields[Q], nodes[SIDE], j).real, nodes[MU, j])


@kernel
def surface_rates(fields: Complexes, nodes: Reals, periodic: bool, rates: Complexes) -> None:
    """Set η_t + iφ_t."""
    slip = 0.0
    if periodic:  # with no wall to hold them, the nodes could all slide along the surface
        for j in range(rates.size):
            slip += (_q_at(fields, nodes, j) * f_zeta_at(fields, nodes, j)).real
        slip /= rates.size
    for j in range(rates.size):
        q = _q_at(fields, nodes, j) - slip
        eta_t = (q * f_zeta_at(fields, nodes, j)).imag
        carried = (q * at_node(fields[W_ZETA], nodes[SIDE], j)).real
        rates[j] = complex(eta_t, carried + nodes[BERNOULLI, j])


@inline
def inertial_head(points: Reals, frame: complex, middle: float, j: int) -> float:
    """What the tank's acceleration takes from the pressure, over the density."""
    return frame.real * (points[F, j] - middle) + frame.imag * points[F + 1, j]
