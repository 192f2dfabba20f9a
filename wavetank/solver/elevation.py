"""The surface's height at fixed x, interpolated along the nodes, where it is always smooth."""

import math

import numpy as np

from wavetank.arrays import Indices, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.maps.base import F
from wavetank.solver.snapshot import Snapshot

_STENCIL = 12
_BEHIND = _STENCIL // 2 - 1
_BARYCENTRIC = np.array([(-1.0) ** i * math.comb(_STENCIL - 1, i) for i in range(_STENCIL)])


class ElevationReader:
    """Reads the top of the water at some places."""

    def __init__(self, places: Reals) -> None:
        self.places, self._near = places, np.zeros((2, _STENCIL))

    def read(self, snapshot: Snapshot, out: Reals) -> None:
        equations, folded = snapshot.equations, snapshot.least_cosine < 0
        repeat = equations.tank.length * equations.tank.periodic
        _read(equations.nodes, equations.grid.order, repeat, folded, self.places, self._near, out)
        equations.model.left.cover(equations, self.places, out)
        equations.model.right.cover(equations, self.places, out)


@inline
def _node(nodes: Reals, order: Indices, repeat: float, i: int) -> tuple[float, float]:
    """The i-th node from the left. Beyond the ends are the tank repeated, or else mirror images."""
    size = order.size
    if 0 <= i < size:
        return nodes[F, order[i]], nodes[F + 1, order[i]]
    if repeat:
        return nodes[F, order[i % size]] + repeat * (i // size), nodes[F + 1, order[i % size]]
    j, contact = (order[-1 - i], size) if i < 0 else (order[2 * size - 1 - i], nodes.shape[1] - 1)
    return 2 * nodes[F, contact] - nodes[F, j], nodes[F + 1, j]


@inline
def _between(values: Reals, u: float) -> float:
    """The polynomial through the stencil, a fraction u of the way across its middle cell."""
    above = below = 0.0
    for i in range(_STENCIL):
        gap = u - (i - _BEHIND)
        weight = _BARYCENTRIC[i] / (gap if gap else 1e-100)
        above += weight * values[i]
        below += weight
    return above / below


@inline
def _highest_cell(nodes: Reals, order: Indices, repeat: float, x: float, cell: int) -> int:
    top = -math.inf
    for i in range(-1, order.size):
        left, y = _node(nodes, order, repeat, i)
        if left <= x < _node(nodes, order, repeat, i + 1)[0] and y > top:
            cell, top = i, y
    return cell


@kernel
def _read(
    nodes: Reals,
    order: Indices,
    repeat: float,
    folded: bool,
    places: Reals,
    near: Reals,
    out: Reals,
) -> None:
    """`repeat` is a periodic tank's length, or 0. A folded surface gives its top."""
    for gauge in range(places.size):
        x = places[gauge]
        if repeat:
            x -= repeat * math.floor((x - nodes[F, order[0]]) / repeat)
        cell, beyond = -1, order.size
        while beyond - cell > 1:
            middle = (cell + beyond) // 2
            cell, beyond = (middle, beyond) if nodes[F, order[middle]] <= x else (cell, middle)
        if folded:
            cell = _highest_cell(nodes, order, repeat, x, cell)
        for i in range(_STENCIL):
            near[0, i], near[1, i] = _node(nodes, order, repeat, cell - _BEHIND + i)
            near[0, i] -= x

        last_u, last_miss = 0.0, near[0, _BEHIND]
        u, miss = 1.0, near[0, _BEHIND + 1]
        for _ in range(8):  # the secant method
            if abs(miss - last_miss) == 0 or abs(u - last_u) < 1e-7:
                break
            change = -miss * (u - last_u) / (miss - last_miss)
            last_u, last_miss, u = u, miss, min(max(u + change, 0.0), 1.0)
            miss = _between(near[0], u)
        out[gauge] = _between(near[1], u)
