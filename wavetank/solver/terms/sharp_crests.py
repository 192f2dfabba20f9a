"""Blunts a crest that has grown too sharp for the grid, before its ringing can end the run.

The map draws nodes away from a sharp crest, and exponentially so from a jet, so no grid is fine
enough for every one. This viscosity acts only there, and on the scale of the nodes. Its loss is
numerical, and is counted with that of modal damping.
"""

import math
from collections.abc import Sequence

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.compiled.jit import kernel, load, squared
from wavetank.solver.faces import ARC, TANGENT, U, V, X, Y, neighbour
from wavetank.solver.nodes import z_xi_at
from wavetank.solver.parts import DISSIPATED, Saved
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.solver.terms.modal import BY_MODAL_DAMPING
from wavetank.spectral.grid import Grid

_ROUGH = 0.3  # the change in log z_ξ from one node to the next
_VISCOSITY = 8.0  # of the spacing, times a speed, times the excess roughness
_HALF_WIDTH = 4.0  # spacings
_TIP = 3  # nodes
_TRIFLING = 0.05  # of the run-up


class SharpCrests(EddyTerm):
    name, accounts = "sharp_crests", (DISSIPATED, BY_MODAL_DAMPING)

    def __init__(self, grid: Grid, film: float, walls: Sequence[bool]) -> None:
        """`walls` says whether the left and the right end can be climbed."""
        super().__init__(grid, film)
        self._walls = walls
        self._roughness, self._speeds = np.zeros((2, grid.size))
        self._jets = np.full((2, 2), -math.inf)
        """For each wall, the height and the time of its latest jet's apex."""
        self._first_jet = np.full(2, math.nan)

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        equations, patches = now.equations, []
        if _is_rough(equations.fields, equations.nodes, _ROUGH):
            profile = now.profile
            _measure(profile, equations.fluid.gravity, self._roughness, self._speeds)
            for node in np.flatnonzero(self._roughness > _ROUGH).tolist():
                spacing, excess = profile[ARC, node], self._roughness[node] - _ROUGH
                viscosity = _VISCOSITY * spacing * self._speeds[node] * excess
                patches.append(Patch(node, _HALF_WIDTH * spacing, viscosity, spacing))
            self._launch_jets(now)
        self.stir(now, stepper, patches)

    def _launch_jets(self, now: Snapshot) -> None:
        """The tip of a thin jet feels no pressure, so it goes on in free flight."""
        profile, gravity = now.profile, now.equations.fluid.gravity
        for wall, node, nearest in ((0, 0, slice(_TIP)), (1, -1, slice(-_TIP, None))):
            speed = profile[V, node]
            if self._walls[wall] and speed > 0 and self._roughness[nearest].max() > _ROUGH:
                apex = profile[Y, node] + speed**2 / (2 * gravity)
                height, time = self._jets[wall]
                if apex > height or (now.t > time and profile[Y, node] > self.jet_tip(wall, now)):
                    self._jets[wall] = apex, now.t + speed / gravity
                if math.isnan(self._first_jet[0]) and apex > (1 + _TRIFLING) * profile[Y, node] > 0:
                    self._first_jet[:] = now.t, profile[X, node]

    def jet_tip(self, wall: int, now: Snapshot) -> float:
        """Its height on the left (0) or right (1) wall, which may be under the surface."""
        height, time = self._jets[wall].tolist()
        return height - now.equations.fluid.gravity / 2 * (now.t - time) ** 2

    def warnings(self) -> list[str]:
        t, x = self._first_jet
        if math.isnan(t):
            return []
        return [
            f"a jet up the wall was cut short, first at t = {t:.4g} s near x = {x:.4g} m, so the "
            "run-up is too low. A gauge on the wall follows the jet's tip in free flight."
        ]

    def save(self) -> Saved:
        return {**super().save(), "jets": self._jets.copy(), "first_jet": self._first_jet.copy()}

    def restore(self, saved: Saved) -> None:
        super().restore(saved)
        self._jets[:], self._first_jet[:] = saved["jets"], saved["first_jet"]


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
        if link and change > (_ROUGH * link) ** 2:
            rough = math.sqrt(change) / link
            node = after if profile[ARC, after] > profile[ARC, i] else i
            if rough > roughness[node]:
                shear = math.sqrt(squared(load(profile, U, after) - load(profile, U, i)))
                roughness[node], speeds[node] = rough, math.sqrt(gravity * link) + shear / rough
