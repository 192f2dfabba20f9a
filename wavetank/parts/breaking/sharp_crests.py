"""Blunts a crest that has grown too sharp for the grid, before its ringing can end the run.

The map draws nodes away from a sharp crest, and exponentially so from a jet, so no grid is fine
enough for every one. This viscosity acts only there, and on the scale of the nodes. Its loss is
numerical, and is counted with that of modal damping.
"""

import math
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.solver.components import BY_MODAL_DAMPING, DISSIPATED
from wavetank.solver.faces import ARC, TANGENT, U, neighbour
from wavetank.solver.nodes import z_xi_at
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.spectral.grid import Grid


class BluntingConstants(NamedTuple):
    """Empirical, and fitted to no measurement. `scripts/random_flumes.py` checks a change."""

    roughness: float = 0.3
    """It acts where log z_ξ changes by more than this from one node to the next."""
    viscosity: float = 8.0
    """Of the spacing, times a speed, times the excess roughness."""
    half_width: float = 4.0
    """In nodes' spacings."""


BLUNTING = BluntingConstants()


class SharpCrests(EddyTerm):
    name, accounts = "sharp_crests", (DISSIPATED, BY_MODAL_DAMPING)

    def __init__(self, grid: Grid, film: float) -> None:
        super().__init__(grid, film)
        self.roughness, self._speeds = np.zeros((2, grid.size))
        self.has_measured = False
        """Whether the surface was rough enough, at the last step, for `roughness` to be found."""

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        equations, patches = now.equations, []
        self.has_measured = _is_rough(equations.fields, equations.nodes, BLUNTING.roughness)
        if self.has_measured:
            profile = now.profile
            _measure(profile, equations.fluid.gravity, self.roughness, self._speeds)
            for node in np.flatnonzero(self.roughness > BLUNTING.roughness).tolist():
                spacing, excess = profile[ARC, node], self.roughness[node] - BLUNTING.roughness
                viscosity = BLUNTING.viscosity * spacing * self._speeds[node] * excess
                patches.append(Patch(node, BLUNTING.half_width * spacing, viscosity, spacing))
        self.apply_patches(now, stepper, patches)


@kernel
def _is_rough(fields: Complexes, nodes: Reals, limit: float) -> bool:
    """A quick look, in the grid's order. Between walls that takes every other node."""
    count = 0.0
    for j in range(fields.shape[1] - 1):
        here, there = z_xi_at(fields, nodes, j), z_xi_at(fields, nodes, j + 1)
        count += 1.0 if 4 * squared(there - here) > 0.8 * limit**2 * squared(there + here) else 0.0
    return count > 0


@kernel
def _measure(profile: Reals, gravity: float, roughness: Reals, speeds: Reals) -> None:
    """Each rough link's roughness and speed go to the node at its wider end."""
    for i in range(roughness.size):
        roughness[i] = 0.0
    for i in range(roughness.size):
        after, link = neighbour(profile, i, 1.0)
        turn = load(profile, TANGENT, after) - load(profile, TANGENT, i)
        change = squared(turn) * link**2 + (profile[ARC, after] - profile[ARC, i]) ** 2
        if link and change > (BLUNTING.roughness * link) ** 2:
            rough = math.sqrt(change) / link
            node = after if profile[ARC, after] > profile[ARC, i] else i
            if rough > roughness[node]:
                shear = math.sqrt(squared(load(profile, U, after) - load(profile, U, i)))
                roughness[node], speeds[node] = rough, math.sqrt(gravity * link) + shear / rough
