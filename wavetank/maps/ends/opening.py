"""A wall that stands still and lets water through, evenly from the bed to the surface."""

from wavetank.maps.ends.base import EndMap, Slide
from wavetank.waves.motion import Kinematics


class Opening(EndMap):
    """Its speed is that of the water in the strip."""

    moves = True

    def slide(self, kinematics: Kinematics) -> Slide:
        return 0.0, 0.0, kinematics[1], kinematics[2]
