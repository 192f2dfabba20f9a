"""Keeps the water on a wall that overhangs it or draws back from it.

Where the water's angle at a wall is obtuse, potential flow is singular, and a finger of air can
run down the wall at the scale of the nodes. This pressure acts on the few nodes there, against
any part of their normal velocity that is too rough to be a wave. Its loss is numerical.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.compiled.jit import inline, kernel, scaled, squared
from wavetank.parts.base.part import Part, Trait
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import BY_MODAL_DAMPING, DISSIPATED, Component, Saved, Term
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import BERNOULLI, flow_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper


class ContactConstants(NamedTuple):
    """Empirical, and fitted to no measurement. `scripts/random_flumes.py` checks a change."""

    nodes: int = 4
    """On which it acts, beside each wall."""
    allowed_speed: float = 0.5
    """Of √(g·spacing): the rough part of the normal velocity that it leaves alone."""
    strength: float = 2.0
    """The head, over that velocity times its excess."""
    near: float = 0.25
    """Of the allowed speed. Until then the term can be left out."""


CONTACT = ContactConstants()


class ContactGuard(Part):
    def components(self, plan: Plan) -> Iterator[Component]:
        has_room = plan.grid.size > 4 * CONTACT.nodes
        if plan.needs.contact and Trait.HOS not in plan.traits and has_room:
            yield Contact()


class Contact(Term):
    name, accounts, is_pressure = "contact", (DISSIPATED, BY_MODAL_DAMPING), False

    def __init__(self) -> None:
        self._near = False

    def is_acting(self) -> bool:
        return self._near

    def press(self, equations: Equations) -> None:
        if self._near:
            self._resist(equations, 1.0)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        power, roughness = self._resist(now.equations, 0.0)
        was_near, self._near = self._near, roughness > CONTACT.near
        if roughness > 1 and not was_near:
            stepper.forcing_changed()
        return power * now.equations.fluid.density * was_near

    def _resist(self, equations: Equations, strength: float) -> tuple[float, float]:
        grid, gravity = equations.grid, equations.fluid.gravity
        return _resist(
            equations.fields, equations.nodes, grid.order, grid.spacing, gravity, strength
        )

    def save(self) -> Saved:
        return {"near": np.array(self._near)}

    def restore(self, saved: Saved) -> None:
        self._near = bool(saved["near"])


@inline
def _velocity(fields: Complexes, nodes: Reals, j: int) -> complex:
    z_xi, potential_zeta = flow_at(fields, nodes, j)
    return scaled(potential_zeta.conjugate() * z_xi, 1 / squared(z_xi))


@kernel
def _resist(
    fields: Complexes, nodes: Reals, order: Indices, spacing: float, gravity: float, strength: float
) -> tuple[float, float]:
    """Add the pressure times `strength`. Gives its power, and the roughness over the allowed."""
    power = roughest = 0.0
    for wall, way in ((0, 1), (order.size - 1, -1)):
        near = _velocity(fields, nodes, order[wall + way * CONTACT.nodes])
        change = near - _velocity(fields, nodes, order[wall + 2 * way * CONTACT.nodes])
        allowed = CONTACT.allowed_speed * math.sqrt(
            gravity * spacing * abs(flow_at(fields, nodes, order[wall + way * CONTACT.nodes])[0])
        )
        for count in range(CONTACT.nodes):
            j = order[wall + way * count]
            z_xi, potential_zeta = flow_at(fields, nodes, j)
            rough = _velocity(fields, nodes, j) - near - scaled(change, 1 - count / CONTACT.nodes)
            outward = (rough * z_xi.conjugate()).imag / abs(z_xi)
            head = CONTACT.strength * outward * max(abs(outward) - allowed, 0.0)
            nodes[BERNOULLI, j] -= strength * head
            power -= head * potential_zeta.imag * spacing
            roughest = max(roughest, abs(outward) / allowed)
    return power, roughest
