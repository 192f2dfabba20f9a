"""A wall that stands still and lets water through, evenly from the bed to the surface."""

from wavetank.maps.ends.base import EndMap, Slide
from wavetank.waves.motion import Kinematics


class Opening(EndMap):
    """Its speed is that of the water in the strip, over `unit_flow`."""

    moves = True

    def __init__(self, unit_flow: float = 1.0) -> None:
        self.unit_flow = unit_flow

    def slide(self, kinematics: Kinematics) -> Slide:
        return 0.0, 0.0, self.unit_flow * kinematics[1], self.unit_flow * kinematics[2]
