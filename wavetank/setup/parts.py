"""Puts a plan's parts together. They hold the state of one run, so each run needs its own."""

import math
from collections.abc import Iterator
from functools import partial

from wavetank.maps.base import MapError
from wavetank.maps.fixed.bed import TabulatedBed
from wavetank.maps.fixed.lidded import with_lid
from wavetank.maps.fixed.shored import ShoredBed
from wavetank.maps.tank import Tank
from wavetank.setup.beds import is_moving
from wavetank.setup.findings import RefusalError
from wavetank.setup.plan import Plan
from wavetank.setup.shallows import film_depth, first_lid
from wavetank.setup.tanks import tank_of
from wavetank.solver.ends.paddle import PaddleEnd
from wavetank.solver.ends.shore import Shore
from wavetank.solver.hybrid import HybridModalDamping
from wavetank.solver.model import Model
from wavetank.solver.parts import SIDES, End, Term
from wavetank.solver.terms.beach import Beaches
from wavetank.solver.terms.bed_motion import BedMotion
from wavetank.solver.terms.breaking import Breaking
from wavetank.solver.terms.contact import Contact
from wavetank.solver.terms.current import CurrentChange
from wavetank.solver.terms.film import Film
from wavetank.solver.terms.friction import BoundaryFriction
from wavetank.solver.terms.lid import Lid
from wavetank.solver.terms.modal import ModalDamping, SwashModalDamping
from wavetank.solver.terms.shaking import Inertia
from wavetank.solver.terms.sharp_crests import SharpCrests
from wavetank.solver.terms.struck import StruckParts
from wavetank.solver.terms.swash import Swash
from wavetank.solver.terms.tension import Tension
from wavetank.solver.terms.volume import VolumeReset


def assemble(plan: Plan) -> Model:
    ends = _end(plan, "left"), _end(plan, "right")
    shaking = (plan.shaking.sway, plan.shaking.heave) if plan.shaking else (None, None)
    return Model(
        plan.tank,
        plan.grid,
        plan.fluid,
        *ends,
        list(_terms(plan, [end for end in ends if isinstance(end, Shore)])),
        *shaking,
    )


def _end(plan: Plan, side: str) -> End:
    if ramp := plan.bed.ramps[SIDES.index(side)]:
        return Shore(
            side, ramp, plan.fluid.gravity, plan.case.settings.damping.friction.drag or 0.0
        )
    if plan.case.settings.damping.absorbs(side):
        from wavetank.setup.absorbing_filters import absorbing_wall

        return absorbing_wall(plan, side)
    if (paddle := plan.paddle) and side == "left" and paddle.settings.absorption:
        from wavetank.setup.absorbing_filters import absorbing_paddle

        return absorbing_paddle(plan, paddle)
    if paddle and (side == "left" or paddle.translates):
        return PaddleEnd(side, paddle.face, paddle.design.motion, paddle.design.waves.water.depth)
    return End(side)


def _terms(plan: Plan, shores: list[Shore]) -> Iterator[Term]:
    """In the order in which they act between steps."""
    settings, grid, bed = plan.case.settings, plan.grid, plan.tank.bed
    conformal, film = settings.numerics.model == "conformal", film_depth(plan.bed)
    modal = SwashModalDamping if shores else ModalDamping if conformal else HybridModalDamping
    yield modal(plan.modal, grid)
    yield VolumeReset()
    if conformal and (plan.tank.left.bends or isinstance(bed, TabulatedBed)):
        yield Lid(partial(_with_lid, plan), first_lid(plan.bed, plan.sources), grid)
    if conformal and grid.periodic:
        yield CurrentChange()
    if plan.beaches.ramps:
        yield (beaches := Beaches(plan.beaches, bed.rest_places(plan.start_time, grid.xi)))
        if shores:
            beaches.follow(settings.geometry.start, settings.geometry.end)
    if plan.shaking:
        yield Inertia()
    if plan.fluid.tension:
        yield Tension(grid)
    if (friction := settings.damping.friction).is_on:
        losses = friction.viscosity or 0.0, friction.width or math.inf, friction.drag or 0.0
        carried = plan.paddle is not None and plan.paddle.translates
        yield BoundaryFriction(grid, plan.tank.depth, plan.fluid, *losses, carried)
    if conformal:
        yield Film(film, bool(shores))
    if conformal and settings.damping.breaking == "dissipate":
        yield (breaking := Breaking(grid, film))
        if loads := settings.output.loads:
            yield StruckParts(
                breaking, {part.name: part.reach(settings.geometry) for part in loads.parts}
            )
        yield SharpCrests(grid, film, [not (grid.periodic or ramp) for ramp in plan.bed.ramps])
    if conformal and (plan.tank.left.slides or shores or plan.shaking) and grid.size > 16:
        yield Contact()
    if shores:
        yield Swash(grid, film, shores)
    if is_moving(plan.case):
        yield BedMotion(bed)


def _with_lid(plan: Plan, lid: float) -> Tank:
    line = plan.bed
    if lid == line.lid:
        return plan.tank
    bed = (
        ShoredBed(line.points, line.ramps, lid) if line.has_shore else with_lid(plan.tank.bed, lid)
    )
    try:
        return tank_of(bed, plan.paddle, plan.case.settings.damping)
    except RefusalError as refusal:
        raise MapError(refusal.mistake.message) from None
