"""From a case to a plan, in three stages, each of which asks every part in turn."""

import copy
from dataclasses import replace
from typing import NamedTuple, TypeVar

from wavetank.bed_line import BedLine
from wavetank.case.case import Case
from wavetank.case.wavemaker import TimeSeries
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import strictest
from wavetank.parts.base.part import Part, Site, Trait
from wavetank.parts.base.plan import Plan, tank_of
from wavetank.parts.catalogue import PARTS
from wavetank.results.description import Description
from wavetank.setup import beds, checks, defaults, resolution
from wavetank.setup.description import describe
from wavetank.solver.stability import stable_steps
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import STILL

MAX_STEPS = 1e10

Wanted = TypeVar("Wanted", bound=Part)


class CheckedCase(NamedTuple):
    """A case that has passed every check that needs no map."""

    site: Site
    parts: list[Part]

    def part(self, kind: type[Wanted]) -> Wanted:
        return next(part for part in self.parts if isinstance(part, kind))


def verify(case: Case) -> CheckedCase:
    """Raise a CaseError that lists every physical mistake, if there are any."""
    return case.once(_check)


def make_plan(case: Case) -> Plan:
    site, parts = _fitted(case)
    with site.findings.attempt():
        plan = _built(site, parts)
    site.findings.conclude()
    return plan


def describe_tank(case: Case) -> Description:
    """Without the cost of a map. It has only the intervals that the case gives, as a stored one
    does all."""
    site, parts = _fitted(case)
    return describe(site, case.settings, parts)


def _check(case: Case) -> CheckedCase:
    findings = Findings(case, warnings=[*map(case.describe, case.warnings)], notes=[*case.notes])
    start_time = _start_time(case)
    checks.check_accuracy(findings)
    bed: BedLine | None = None
    with findings.attempt():
        bed = beds.trace(findings, start_time)
    parts = [kind(case.settings) for kind in PARTS if kind.is_in(findings, bed)]
    traits = Trait.PERIODIC if case.settings.geometry.periodic else Trait.NONE
    for part in parts:
        traits |= part.traits
        part.check_keys(findings)
    parts = [part for part in parts if _is_allowed(part, traits, findings)]
    if bed:
        site, sound = Site(findings, start_time, bed, traits), []
        checks.check_tank(site)
        for part in parts:
            with findings.attempt():
                part.check(site)
                sound.append(part)
        checks.check_output(site, sound)
        checks.check_loads(site)
    findings.conclude()
    return CheckedCase(site, parts)


def _start_time(case: Case) -> float:
    settings = case.settings
    if settings.time.start is not None:
        return settings.time.start
    motion = settings.wavemaker and settings.wavemaker.motion
    motions = {"wavemaker": motion, **settings.geometry.displacements}
    clocks = (name for name, motion in motions.items() if isinstance(motion, TimeSeries))
    return min((float(case.inputs[name].values[0, 0]) for name in clocks), default=0.0)


def _is_allowed(part: Part, traits: Trait, findings: Findings) -> bool:
    for trait, key, message in part.exclusions():
        if trait & traits:
            findings.refuse(key, message)
            return False
    return True


def _fitted(case: Case) -> CheckedCase:
    """A copy of the checked case, with its waves made and its parts sized for them."""
    site, checked = verify(case)
    site, parts = replace(site, findings=site.findings.copy()), [*map(copy.copy, checked)]
    with site.findings.attempt():
        for part in parts:
            part.make_waves(site)
        sources = [waves for part in parts for waves in part.sources]
        surface = next((part.surface for part in parts if part.surface), STILL)
        site = replace(site, sources=sources, surface=surface)
        for part in parts:
            part.fit(site)
    site.findings.conclude()
    return CheckedCase(site, parts)


def _built(site: Site, parts: list[Part]) -> Plan:
    findings, whole = site.findings, site
    settings = site.settings.but(time=site.settings.time.but(start=site.start_time))
    for part in parts:
        settings, site = part.fill_in(settings), replace(site, bed=part.mapped_bed(site.bed))
    strip = resolution.strip_of(beds.build(site, parts), site.start_time)
    needs = strictest(part.needs(site, strip) for part in parts)
    modes = resolution.choose_modes(site, strip, needs)
    grid = Grid(strip.map.length, modes, strip.map.periodic, settings.numerics.padding)
    settings = defaults.fill_in(settings, site, whole.bed, grid, needs)
    tank, given = tank_of(parts, strip.map), findings.case
    current = findings.fluid.current + site.surface.circulation / tank.length
    fluid, modal = findings.fluid._replace(current=current), defaults.modal_of(site, grid, needs)
    longest_step, longer = stable_steps(grid, fluid, modal, tank.depth, strip.depths.min())
    if (steps := settings.time.duration / longest_step) > MAX_STEPS:
        message = f"{settings.time.duration:g} s would take {steps:.2g} steps, and the limit is"
        findings.refuse(
            "time.duration", f"{message} {MAX_STEPS:g}. Shorten it, or use fewer modes."
        )
    plan = Plan(
        given=given,
        case=replace(given, settings=settings),
        description=describe(whole, settings, parts),
        parts=parts,
        traits=site.traits,
        needs=needs,
        start_time=site.start_time,
        bed=site.bed,
        tank=tank,
        surface=site.surface,
        sources=site.sources,
        grid=grid,
        fluid=fluid,
        modal=modal,
        longest_step=longest_step,
        exponential_step=longer if defaults.steps_exponentially(site, strip, needs) else None,
        warnings=findings.warnings,
        notes=findings.notes,
    )
    for part in parts:
        part.review(site, plan)
    return plan
