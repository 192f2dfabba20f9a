"""Puts a plan's parts together. They hold the state of one run, so each run needs its own."""

from collections.abc import Iterator

from wavetank.setup.beds import is_moving
from wavetank.setup.plan import Plan
from wavetank.solver.ends.paddle import PaddleEnd
from wavetank.solver.hybrid import HybridModalDamping
from wavetank.solver.model import Model
from wavetank.solver.parts import End, Term
from wavetank.solver.terms.beach import Beaches
from wavetank.solver.terms.bed_motion import BedMotion
from wavetank.solver.terms.breaking import Breaking
from wavetank.solver.terms.modal import ModalDamping
from wavetank.solver.terms.tension import Tension
from wavetank.solver.terms.volume import VolumeReset


def assemble(plan: Plan) -> Model:
    ends = _end(plan, "left"), _end(plan, "right")
    return Model(plan.tank, plan.grid, plan.fluid, *ends, list(_terms(plan)))


def _end(plan: Plan, side: str) -> End:
    if (paddle := plan.paddle) and (side == "left" or paddle.translates):
        return PaddleEnd(side, paddle.face, paddle.design.motion, paddle.design.waves.water.depth)
    return End(side)


def _terms(plan: Plan) -> Iterator[Term]:
    """In the order in which they act between steps."""
    settings, grid, bed = plan.case.settings, plan.grid, plan.tank.bed
    conformal = settings.numerics.model == "conformal"
    yield (ModalDamping if conformal else HybridModalDamping)(plan.modal, grid)
    yield VolumeReset()
    if plan.beaches.ramps:
        yield Beaches(plan.beaches, bed.rest_places(plan.start_time, grid.xi))
    if plan.fluid.tension:
        yield Tension(grid)
    if conformal and settings.damping.breaking == "dissipate":
        yield Breaking(grid)
    if is_moving(plan.case):
        yield BedMotion(bed)
