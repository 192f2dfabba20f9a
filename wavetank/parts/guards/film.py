"""A suction that keeps a film of water on a crest that would otherwise drain dry."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import inline, kernel
from wavetank.maps.base import F
from wavetank.parts.base.part import Part, Trait
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import DISSIPATED, Component, Saved, Term
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import BERNOULLI, depth_at, flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper


class FilmConstants(NamedTuple):
    """Empirical, and fitted to no measurement. `scripts/random_flumes.py` checks a change."""

    depth: float = 0.2
    """Of the least still depth."""
    near: float = 2.0
    """In film depths. No step halves the depth, so until then the term can be left out."""


FILM = FilmConstants()


class FilmGuard(Part):
    def components(self, plan: Plan) -> Iterator[Component]:
        if Trait.HOS not in plan.traits:
            yield Film(film_depth(plan), is_expected=bool(plan.needs.film))


def film_depth(plan: Plan) -> float:
    return plan.needs.film or FILM.depth * min(plan.bed.shallowest, plan.needs.least_depth)


class Film(Term):
    """Nothing deeper than `depth` feels it. What it takes from the water, it gives back."""

    name, accounts, is_pressure = "film", (DISSIPATED,), False

    def __init__(self, depth: float, is_expected: bool) -> None:
        self._depth, self._near, self._is_expected = depth, True, is_expected
        self._first_held = np.full(2, math.nan)

    def is_acting(self) -> bool:
        return self._near

    def press(self, equations: Equations) -> None:
        if self._near:
            gravity, size = equations.fluid.gravity, equations.grid.size
            _press(equations.nodes, size, equations.tank.depth, self._depth, gravity)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations = now.equations
        depth, fluid = equations.tank.depth, equations.fluid
        near = FILM.near * self._depth
        self._near = _any_under(equations.nodes, equations.grid.size, depth, near)
        if not self._near:
            return 0.0
        power, thinnest = _power(equations.fields, equations.nodes, depth, self._depth)
        if thinnest >= 0 and math.isnan(self._first_held[0]):
            self._first_held[:] = stepper.t, equations.nodes[F, thinnest]
        return power * fluid.gravity * fluid.density * equations.grid.spacing

    def notes(self) -> list[str]:
        t, x = self._first_held
        if math.isnan(t) or self._is_expected:
            return []
        return [
            f"The bed nearly drained, first at t = {t:.4g} s near x = {x:.4g} m. A film up to "
            f"{self._depth:.2g} m deep was kept on it, so troughs there are too high."
        ]

    def save(self) -> Saved:
        return {"near": np.array(self._near), "first_held": self._first_held.copy()}

    def restore(self, saved: Saved) -> None:
        self._near, self._first_held[:] = bool(saved["near"]), saved["first_held"]


@inline
def _suction(nodes: Reals, depth: float, film: float, j: int) -> float:
    """As a height of water. With only the square, a fast enough stream could still pinch off."""
    excess = film / depth_at(nodes, depth, j) - 1
    return film * excess * excess * (1 + excess) if excess > 0 else 0.0


@kernel
def _press(nodes: Reals, size: int, depth: float, film: float, gravity: float) -> None:
    for j in range(size):
        nodes[BERNOULLI, j] += gravity * _suction(nodes, depth, film, j)


@kernel
def _any_under(nodes: Reals, size: int, depth: float, least: float) -> bool:
    count = 0.0
    for j in range(size):
        count += 1.0 if depth_at(nodes, depth, j) < least else 0.0
    return count > 0


@kernel
def _power(fields: Complexes, nodes: Reals, depth: float, film: float) -> tuple[float, int]:
    """Σ suction × inflow, and the node that it holds hardest, or −1."""
    power, hardest, node = 0.0, 0.0, -1
    for j in range(fields.shape[1]):
        suction = _suction(nodes, depth, film, j)
        if suction > 0:
            power += suction * flow_at(fields, nodes, j)[1].imag
            if suction > hardest:
                hardest, node = suction, j
    return power, node
