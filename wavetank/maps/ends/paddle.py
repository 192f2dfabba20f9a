"""What all paddles share: a motion, and a fixed bed in front of them."""

from wavetank.arrays import Complexes, Reals
from wavetank.maps.base import TankMap
from wavetank.waves.motion import Motion


class PaddleMap(TankMap):
    """A tank whose left wall follows `motion` at still water level. A piston has no hinge."""

    moving_walls = (True, False)

    def __init__(self, bed: TankMap, motion: Motion, hinge_depth: float | None = None) -> None:
        super().__init__(bed.start, bed.length, bed.depth, periodic=False)
        self.bed, self.motion, self.hinge_depth = bed, motion, hinge_depth
        self.water_depth = float(-bed.outline(0.0)[0].imag)

    def outline(self, t: float) -> Complexes:
        return self.bed.outline(t)

    def ceiling(self, along: Reals) -> Reals:
        return self.bed.ceiling(along)

    def rest_places(self, t: float, along: Reals) -> Reals:
        return self.bed.rest_places(t, along)

    def near_wall(self) -> "PaddleMap":
        """The same map on the paddle's face, and quick there, whatever it may be elsewhere."""
        return self
