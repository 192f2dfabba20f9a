"""Puts a plan's components together. They hold the state of one run, so each run needs its own."""

from collections.abc import Iterator

from wavetank.parts.base.part import Trait
from wavetank.parts.base.plan import Plan
from wavetank.solver.components import Component, End, Monitor, Term
from wavetank.solver.health import Health
from wavetank.solver.model import Model
from wavetank.solver.terms.current import CurrentChange
from wavetank.solver.terms.modal import ModalDamping
from wavetank.solver.terms.volume import VolumeReset


def assemble(plan: Plan) -> Model:
    components = {each.name: each for each in _components(plan)}.values()
    left, right = (each for each in components if isinstance(each, End))
    terms = [each for each in components if isinstance(each, Term)]
    monitors = [each for each in components if isinstance(each, Monitor)]
    return Model(plan.tank, plan.grid, plan.fluid, left, right, terms, monitors)


def _components(plan: Plan) -> Iterator[Component]:
    """Those of an empty tank, and then each part's."""
    yield from (End("left"), End("right"), ModalDamping(plan.modal, plan.grid))
    yield from (VolumeReset(), Health())
    if plan.grid.periodic and Trait.HOS not in plan.traits:
        yield CurrentChange()
    for part in plan.parts:
        yield from part.components(plan)
