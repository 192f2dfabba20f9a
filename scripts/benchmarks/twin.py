"""The plain NumPy oracle, set up as a piston case is."""

from importlib import import_module
from typing import Any

import numpy as np

from wavetank.parts.base.plan import Plan
from wavetank.parts.beach.term import Beaches
from wavetank.parts.paddle.end import PaddleEnd
from wavetank.setup.assembly import assemble


def oracle_of(plan: Plan, papers_beach: bool = False) -> Any:
    oracle = import_module("tests.oracle")  # by name, since tests carry no types to check
    model = assemble(plan)
    (paddle,), (beaches,) = model.find(PaddleEnd), model.find(Beaches)
    tank, grid = plan.tank, plan.grid
    return oracle.Oracle(
        oracle.contracting_piston(tank.length, tank.depth, paddle.motion),
        *(tank.length, tank.depth, grid.modes, grid.size),
        paddle=True,
        modal_rate=plan.modal.rate,
        taper=plan.modal.taper,
        beach=beaches.profile.strength,
        beach_wavenumber=np.inf if papers_beach else beaches.profile.wavenumber,
    )
