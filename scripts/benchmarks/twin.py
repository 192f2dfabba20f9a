"""The plain NumPy oracle, set up as a piston case is."""

from importlib import import_module
from typing import Any

import numpy as np

from wavetank.setup.plan import Plan


def oracle_of(plan: Plan, papers_beach: bool = False) -> Any:
    oracle = import_module("tests.oracle")  # by name, since tests carry no types to check
    assert plan.paddle is not None
    tank, grid = plan.tank, plan.grid
    return oracle.Oracle(
        oracle.contracting_piston(tank.length, tank.depth, plan.paddle.design.motion),
        *(tank.length, tank.depth, grid.modes, grid.size),
        paddle=True,
        modal_rate=plan.modal.rate,
        taper=plan.modal.taper,
        beach=plan.beaches.strength,
        beach_wavenumber=np.inf if papers_beach else plan.beaches.wavenumber,
    )
