"""An end's part of the map.

Ends act on the strip, s = P(Z), before the bed's map does. So the bed stays exactly still.
"""

from wavetank.arrays import Reals
from wavetank.maps.base import MAP_ROWS
from wavetank.waves.motion import Kinematics

Slide = tuple[float, float, float, float]
"""How far a wall has moved along the strip, and the flow through it, each with its rate.

Both are positive to the right. The flow is W_Z/P_Z, as a mean over the wall.
"""

# Rows that follow the map's while ends act on a table, whose Z is then P.
POTENTIAL, P_Z, ORIGINAL, BENDING_ROWS = range(MAP_ROWS + 1, MAP_ROWS + 9, 2)


class EndMap:
    """A wall that stands still. Other ends slide along the strip, and may bend it too."""

    moves = False
    """Water moves across its place of rest."""
    slides = False
    bends = False
    reach = 0.0
    """How far along the strip the wall can go."""
    unit_flow = 1.0
    """The flow at unit speed, for the kinematics last given to `slide`."""

    def slide(self, kinematics: Kinematics) -> Slide:
        return 0.0, 0.0, 0.0, 0.0

    def bend(self, points: Reals, table: Reals, zoom: float) -> None:
        """Add what keeps the wall from being straight, for the kinematics last given to `slide`.

        The far end has magnified the strip by `zoom`. POTENTIAL is for unit speed.
        """

    def swept_area(self, position: float) -> float:
        """The area under still water that the wall passes over, on its way to a position."""
        return 0.0
