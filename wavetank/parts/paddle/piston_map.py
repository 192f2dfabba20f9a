"""A piston on a level bed, as the paper has it."""

from wavetank.maps.ends.base import EndMap, Slide
from wavetank.waves.motion import Kinematics


class LevelPiston(EndMap):
    moves = slides = True

    def __init__(self, depth: float) -> None:
        self._depth = depth

    def slide(self, kinematics: Kinematics) -> Slide:
        position, speed, acceleration = kinematics
        return position, speed, speed, acceleration

    def swept_area(self, position: float) -> float:
        return position * self._depth
