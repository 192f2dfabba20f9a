"""Follows the fronts in a reach, so that they are in the table of breaking events."""

import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields

import numpy as np

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.parts.breaking.events import Breakers, BreakingEvent
from wavetank.parts.shallows.constants import READING
from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import DEPTH, FLOOR, FRONT, TO_BREAKING
from wavetank.solver.components import Monitor, Saved
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper

_MOST_AT_ONCE = 256
_NEAR = 2.0  # of h, and of √(h/g): a front that is seen again within these is the same one


@dataclass
class Bore(BreakingEvent):
    place: float = 0.0
    """Its x when it was last seen."""
    face: float = 0.0
    """Its height then."""


class Bores(Monitor, Breakers):
    def __init__(self, side: str, reach: Reach, density: float) -> None:
        self.name, self._reach, self._density = f"{side}_bores", reach, density
        self.active: list[Bore] = []
        self.ended: list[Bore] = []
        self.saved_numbers += len(fields(Bore)) * _MOST_AT_ONCE
        self._found, self._lost = np.zeros((_MOST_AT_ONCE, 2)), 0.0
        self._x, self._distance = reach.cells.way * reach.cells.middles, _NEAR * reach.cells.depth
        self._patience = _NEAR * math.sqrt(reach.cells.depth / reach.gravity)

    def watch(self, now: Snapshot, stepper: Stepper) -> None:
        reach, carried, t = self._reach, stepper.state.carried, stepper.t
        lowest = READING.lowest_bore * reach.height
        count = _list_fronts(reach.bed, reach.water(carried), self._x, lowest, self._found)
        seen = [self._follow(x, height, t) for x, height in self._found[:count].tolist()]
        lost = self._density * reach.ledger(carried).item(TO_BREAKING)
        total = sum(bore.face**3 for bore in seen)
        for bore in seen:
            bore.energy += (lost - self._lost) * bore.face**3 / total
        self._lost, stale = lost, t - self._patience
        self.ended = [bore for bore in self.active if bore.time + bore.duration < stale]
        if self.ended:
            self.active = [bore for bore in self.active if bore.time + bore.duration >= stale]

    def _follow(self, x: float, height: float, t: float) -> Bore:
        bore = min(self.active, key=lambda each: abs(each.place - x), default=None)
        is_new = bore is None or abs(bore.place - x) > self._distance
        if bore is None or (is_new and len(self.active) < _MOST_AT_ONCE):
            self.active.append(bore := Bore(t, x, height))
        bore.place, bore.face, bore.duration = x, height, t - bore.time
        return bore

    def crests(self, now: Snapshot) -> Iterator[tuple[float, float]]:
        return ((bore.place, bore.face) for bore in self.active)

    def save(self) -> Saved:
        bores = np.array([astuple(bore) for bore in self.active]).reshape(-1, len(fields(Bore)))
        return {"bores": bores, "lost": np.array(self._lost)}

    def restore(self, saved: Saved) -> None:
        self.active, self._lost = (
            [Bore(*row) for row in saved["bores"].tolist()],
            float(saved["lost"]),
        )


@kernel
def _list_fronts(bed: Reals, water: Reals, x: Reals, lowest: float, found: Reals) -> int:
    """Set the x of each front's top, and its height. The tip of a swash is too thin to count."""
    count, top, highest, least = 0, 0, -math.inf, math.inf
    for i in range(1, x.size + 2):
        if water[FRONT, i] and water[DEPTH, i] > lowest:
            for near in range(max(i - 1, 1), min(i + 1, x.size) + 1):
                level = bed[FLOOR, near] + water[DEPTH, near]
                if water[DEPTH, near] > lowest / 10 and level > highest:
                    top, highest = near, level
                least = min(least, level)
        elif top:
            if highest - least > lowest and count < found.shape[0]:
                found[count, 0], found[count, 1] = x[top - 1], highest - least
                count += 1
            top, highest, least = 0, -math.inf, math.inf
    return count
