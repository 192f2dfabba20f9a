"""Stretches of surface that absorb waves, by a pressure in step with the surface's rise."""

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.maps.base import F_T, F_Z, F
from wavetank.solver import modes
from wavetank.solver.components import DISSIPATED, Term
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import BERNOULLI, Q, flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.beaches import BeachProfile


class Beaches(Term):
    name, accounts = "beaches", (DISSIPATED,)

    def __init__(self, profile: BeachProfile, places: Reals) -> None:
        """`places` are the nodes' x in still water."""
        self.profile, self._strength = profile, profile.strength(places)
        self._span: tuple[float, float] | None = None

    def follow(self, start: float, end: float) -> None:
        """Have the strength found anew from each node's x, for nodes that wander far."""
        self._span, self._table = (
            (start, end),
            self.profile.strength(np.linspace(start, end, 4097)),
        )

    def set_weights(self, table: Reals) -> None:
        table[modes.SMOOTHING] = self.profile.smoothing(table[modes.K])

    def press(self, equations: Equations) -> None:
        if self._span:
            _look_up(self._table, *self._span, equations.nodes, self._strength)
        _press(equations.fields, self._strength, equations.nodes)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations = now.equations
        if self._span:
            _look_up(self._table, *self._span, equations.nodes, self._strength)
        power = _power(equations.fields, self._strength, equations.nodes)
        return power * equations.grid.spacing * equations.fluid.density


@kernel
def _look_up(table: Reals, start: float, end: float, nodes: Reals, strength: Reals) -> None:
    for j in range(strength.size):
        place = (nodes[F, j] - start) / (end - start) * (table.size - 1)
        place = min(place, table.size - 1.001) if place > 0 else 0.0
        cell = int(place)
        strength[j] = table[cell] + (place - cell) * (table[cell + 1] - table[cell])


@inline
def _head(fields: Complexes, strength: Reals, nodes: Reals, j: int) -> float:
    """The pressure over density: the strength times the smoothed y_t.

    The exact y_t has a factor f_ζ. Unsmoothed, that would act on short waves as a gravity that
    changes sign and grows with k, which blows up on fine grids.
    """
    return strength[j] * (nodes[F_T + 1, j] + nodes[F_Z, j] * fields[Q, j].imag)


@kernel
def _press(fields: Complexes, strength: Reals, nodes: Reals) -> None:
    for j in range(strength.size):
        nodes[BERNOULLI, j] -= _head(fields, strength, nodes, j)


@kernel
def _power(fields: Complexes, strength: Reals, nodes: Reals) -> float:
    power = 0.0
    for j in range(strength.size):
        power -= _head(fields, strength, nodes, j) * flow_at(fields, nodes, j)[1].imag
    return power
