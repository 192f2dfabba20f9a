"""The end of the tank from which potentials are measured in the budget.

A force within the water, such as friction, enters φ_t as its integral along the tank. The constant
of that integral moves no water. But it does work on any that passes an end, and so shifts energy
between the force's line of the budget and the end's.
"""

from wavetank.solver.components import WORK
from wavetank.solver.model import Model


def datum_of(model: Model) -> float:
    """0 for the left end, 1 for the right, and ½ for their mean, alike in a tank's mirror image.

    It is at the end whose pressure matters most: a paddle, then an absorbing wall, then any wall.
    """
    if WORK in model.left.accounts:
        return 0.0
    left, right = zip((end.is_wall for end in model.ends), model.tank.moving_walls, strict=True)
    return 0.5 if left == right else float(right > left)
