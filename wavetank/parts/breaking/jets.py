"""Follows the tip of a jet up a wall, once the grid has had to blunt it."""

import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.maps.tank import Tank
from wavetank.parts.breaking.sharp_crests import BLUNTING, SharpCrests
from wavetank.results.description import Description
from wavetank.solver.components import SIDES, GaugeCorrection, Monitor, Saved
from wavetank.solver.faces import V, X, Y
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper

_TIP = 3  # nodes
_NEGLIGIBLE = 0.05  # of the run-up
_ON_WALL = 0.01  # of the depth


class Jets(Monitor):
    """The tip of a thin jet feels no pressure, so it goes on in free flight."""

    name = "jets"

    def __init__(self, crests: SharpCrests, tank: Description) -> None:
        self._crests, self._tank = crests, tank
        self._jets = np.full((2, 2), -math.inf)
        """For each wall, the height and the time of its latest jet's apex."""
        self._first_jets = np.full((2, 2), math.nan)
        """For each wall, the time and the x of the first that was cut short."""

    def watch(self, now: Snapshot, stepper: Stepper) -> None:
        if now.model.grid.periodic or not self._crests.has_measured:
            return
        profile, gravity = now.profile, now.equations.fluid.gravity
        for wall, node, nearest in ((0, 0, slice(_TIP)), (1, -1, slice(-_TIP, None))):
            speed, is_wall = profile[V, node], now.model.ends[wall].is_wall
            if is_wall and speed > 0 and self._crests.roughness[nearest].max() > BLUNTING.roughness:
                apex = profile[Y, node] + speed**2 / (2 * gravity)
                height, time = self._jets[wall]
                if apex > height or (now.t > time and profile[Y, node] > self._tip(wall, now)):
                    self._jets[wall] = apex, now.t + speed / gravity
                is_cut_short = apex > (1 + _NEGLIGIBLE) * profile[Y, node] > 0
                if is_cut_short and math.isnan(self._first_jets[wall, 0]):
                    self._first_jets[wall] = now.t, profile[X, node]

    def gauge_correction(self, tank: Tank, places: Reals) -> GaugeCorrection | None:
        gaps = places[:, None] - tank.start - [0, tank.length]
        on_walls = np.argwhere(np.abs(gaps) < _ON_WALL * tank.depth).tolist()

        def follow_tips(now: Snapshot, readings: Reals) -> None:
            for gauge, wall in on_walls:
                readings[gauge] = max(readings[gauge], self._tip(wall, now))

        return follow_tips if on_walls else None

    def _tip(self, wall: int, now: Snapshot) -> float:
        """Its height on the left (0) or right (1) wall, which may be under the surface."""
        height, time = self._jets[wall].tolist()
        return height - now.equations.fluid.gravity / 2 * (now.t - time) ** 2

    def warnings(self) -> list[str]:
        texts = []
        for side, (t, x) in zip(SIDES, self._first_jets.tolist(), strict=True):
            end, slack = self._tank.at_end(side), _ON_WALL * self._tank.bed.deepest
            is_gauged = any(abs(gauge - end.start) < slack for gauge in self._tank.gauges)
            if math.isnan(t) or (end.makes and not is_gauged):  # nobody wants a paddle's run-up
                continue
            effect = (
                "The gauge on that wall follows the jet's tip in free flight."
                if is_gauged
                else "No gauge is on that wall, so this affects only the surface's outline there."
            )
            texts.append(
                f"a jet up the wall was cut short, first at t = {t:.4g} s near x = {x:.4g} m, so "
                f"the run-up is too low. {effect}"
            )
        return texts

    def save(self) -> Saved:
        return {"jets": self._jets.copy(), "first_jet": self._first_jets.copy()}

    def restore(self, saved: Saved) -> None:
        self._jets[:], first = saved["jets"], saved["first_jet"]
        if first.ndim == 2:
            self._first_jets[:] = first
        else:  # format 2 kept one for both walls
            self._first_jets[int(2 * first[1] > self._tank.start + self._tank.end)] = first
