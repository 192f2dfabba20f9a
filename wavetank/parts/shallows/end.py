"""An end of the tank that has a reach: what instruments and budgets see of it."""

import math
from collections.abc import Mapping
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from wavetank.arrays import Complexes, Indices, Reals
from wavetank.parts.friction import BY_FRICTION
from wavetank.parts.shallows import tables
from wavetank.parts.shallows.columns import Columns
from wavetank.parts.shallows.constants import HANDOVER
from wavetank.parts.shallows.edge import water_edge
from wavetank.parts.shallows.handover import Handover
from wavetank.parts.shallows.loads import ReachLoad
from wavetank.parts.shallows.reach import Reach
from wavetank.solver.components import (
    BY_BREAKING,
    BY_SWASH,
    BY_WALLS,
    DISSIPATED,
    Account,
    Load,
    Saved,
)
from wavetank.solver.equations import Equations
from wavetank.solver.flow import FlowValues, PointValues
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper

_SLACK = 1e-9  # of the handover's depth: how far outside the water a point may be, and count as in


class ShallowsEnd(Handover):
    def __init__(self, name: str, reach: Reach, density: float, period: float) -> None:
        super().__init__(name, reach, period)
        self._density, self._cells = density, reach.cells
        self.span = tuple(sorted(reach.cells.way * reach.cells.faces[[0, -1]]))
        self.own_nodes = reach.count
        self.accounts = DISSIPATED, BY_SWASH, BY_BREAKING, BY_FRICTION
        self.accounts += (BY_WALLS,) * bool(reach.end.absorbed_speed)
        self._located = lru_cache(8)(self._locate)
        self._beside = slice(1, max(int(np.count_nonzero(reach.bed[tables.SEAM])), 1) + 1)
        self._lowest, self._first_times = math.inf, np.full(2, math.nan)
        """When a trough at the handover was first too deep, and water first met the far wall."""

    def totals(self, state: State) -> Mapping[Account, float]:
        """What no model took by name was lost in the swash, or fell off the outfall."""
        losses = self._density * self.reach.ledger(state.carried)
        named = {BY_BREAKING: losses[tables.TO_BREAKING], BY_FRICTION: losses[tables.TO_FRICTION]}
        if BY_WALLS in self.accounts:
            named[BY_WALLS] = losses[tables.TO_FAR_END]
        rest = losses[tables.LOST] - losses[tables.TO_BEACHES] - sum(named.values())
        return named | {DISSIPATED: losses[tables.LOST], BY_SWASH: rest}

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        reach, depths = self.reach, self.reach.water(now.state.carried)[tables.DEPTH]
        levels = depths[self._beside] + reach.bed[tables.FLOOR, self._beside]
        self._lowest = min(self._lowest, levels.min())
        is_drained = self._lowest < -HANDOVER.deepest_trough * self._cells.depth
        is_walled = reach.ends_on_a_beach and depths.item(reach.count) > reach.tip
        for index, happens in enumerate((is_drained, is_walled)):
            if happens and math.isnan(self._first_times[index]):
                self._first_times[index] = stepper.t
        return 0.0

    def warnings(self) -> list[str]:
        cells, (drained, walled) = self._cells, self._first_times
        (first, last), top = cells.way * cells.faces[[0, -1]] + 0.0, cells.line[-1].imag
        texts = [
            f"troughs neared the bed at the handover, at x = {first:.4g} m, first at t = "
            f"{drained:.4g} s. They fell {-self._lowest:.2g} m in its {cells.depth:.3g} m, so "
            f"they are distorted there. Raise numerics.handover_depth to {1.5 * cells.depth:.2g}, "
            "and carry the bed on deeper if it has no such depth.",
            f"the water reached the end of the tank, at x = {last:.4g} m and {top:.3g} m up, first "
            f"at t = {walled:.4g} s. It met a wall there. For the run-up on an open beach, carry "
            "the slope on higher. For the discharge over a crest, set geometry.outfall: true.",
        ]
        return [text for text, t in zip(texts, (drained, walled), strict=True) if not math.isnan(t)]

    def save(self) -> Saved:
        return {"lowest": np.array(self._lowest), "first_times": self._first_times.copy()}

    def restore(self, saved: Saved) -> None:
        self._lowest, self._first_times[:] = float(saved["lowest"]), saved["first_times"]

    def holds(self, places: Reals) -> NDArray[np.bool_]:
        return self._cells.way * places > self._cells.faces[0]

    def _locate(self, places: bytes) -> tuple[Indices, Columns]:
        x = np.frombuffer(places)
        held = np.flatnonzero(self.holds(x))
        return held, Columns(self.reach, self._cells.way * x[held])

    def cover(self, equations: Equations, places: Reals, heights: Reals) -> None:
        held, columns = self._located(places.tobytes())
        if held.size:
            heights[held] = columns.tops(equations.state.carried)

    def is_dry(self, equations: Equations, places: Reals) -> NDArray[np.bool_]:
        """The film that a backwash leaves beyond the water's edge does not count."""
        (held, columns), is_dry = self._located(places.tobytes()), np.zeros(places.size, bool)
        carried = equations.state.carried
        is_beyond = self._cells.way * places[held] > water_edge(self.reach, carried)[0]
        is_dry[held] = columns.tops(carried) <= columns.floors + self.reach.tip * is_beyond
        return is_dry

    def fill(self, now: Snapshot, points: Complexes, values: PointValues) -> None:
        (held, columns), carried = self._located(points.real.tobytes()), now.state.carried
        if not held.size:
            return
        y, tops, slack = points.imag[held], columns.tops(carried), _SLACK * self._cells.depth
        is_wet = (tops > columns.floors) & (y >= columns.floors - slack) & (y <= tops + slack)
        flow, blank = columns.flow(carried, tops, y), np.where(is_wet, 1, np.nan)
        values.velocity[held] = flow.velocity * blank
        values.potential[held] = self._potentials(now, columns) * blank
        values.pressure[held] = self._density * flow.pressure * blank
        values.dynamic_pressure[held] = values.pressure[held] + self._weight * y
        values.acceleration[held] = flow.acceleration * blank
        values.local_acceleration[held] = flow.local_acceleration * blank

    @property
    def _weight(self) -> float:
        return self._density * self.reach.gravity

    def _potentials(self, now: Snapshot, columns: Columns) -> Reals:
        grid = now.model.grid
        first = now.surface_potential()[grid.order[-1 if self._cells.way > 0 else 0]]
        return first + columns.potentials(now.state.carried)

    def on_mesh(self, now: Snapshot, heights: Reals, places: Reals) -> FlowValues:
        columns, carried = Columns(self.reach, self._cells.way * places), now.state.carried
        tops = columns.tops(carried)
        y = columns.floors + np.outer(heights, tops - columns.floors)
        flow, ones = columns.flow(carried, tops, y), np.ones(y.shape)
        pressure, potential = self._density * flow.pressure, self._potentials(now, columns) * ones
        dynamic = pressure + self._weight * y
        return FlowValues(places + 1j * y, ones + 0j, flow.velocity, potential, dynamic, pressure)

    @cached_property
    def _on_middles(self) -> Columns:
        return Columns(self.reach, self._cells.middles)

    def own_surface(self, now: Snapshot) -> tuple[Complexes, Reals]:
        """A dry cell repeats the last wet one on the way to it."""
        cells, columns = self._cells, self._on_middles
        tops = columns.tops(now.state.carried)
        wet = np.maximum.accumulate(np.arange(tops.size) * (tops > columns.floors))[:: cells.way]
        return (cells.way * cells.middles + 1j * tops)[wet], self._potentials(now, columns)[wet]

    def own_bed(self) -> Complexes:
        line, way = self._cells.line[1:], self._cells.way
        return (way * line.real + 1j * line.imag)[::way]

    def own_load(self, span: tuple[float, float] | None, about: complex) -> Load | None:
        is_here = span is None or self.holds(np.array(span)).any()
        return ReachLoad(self.reach, span, about) if is_here else None
