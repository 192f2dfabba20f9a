"""The change in a periodic tank's current, as breaking and friction act on it."""

import numpy as np

from wavetank.arrays import Reals
from wavetank.solver.components import Conditions, Term
from wavetank.solver.equations import Equations
from wavetank.solver.state import State

CURRENT = "current_change"


class CurrentChange(Term):
    """It goes before the terms that add to its rate."""

    name, extras = CURRENT, np.zeros(1)

    def amend(self, conditions: Conditions, extras: Reals) -> Conditions:
        if not (change := extras.item()):
            return conditions
        tank, fluid, still_water = conditions
        return Conditions(tank, fluid._replace(current=fluid.current + change), still_water)

    def set_rates(self, equations: Equations, rates: State) -> None:
        rates.extras[CURRENT][0] = 0.0
