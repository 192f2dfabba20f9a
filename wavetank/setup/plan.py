"""Checks a case, fills in its defaults and builds its tank."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from wavetank.case.case import Case
from wavetank.case.wavemaker import TimeSeries
from wavetank.maps.tank import Tank
from wavetank.setup import absorbers, beds, checks, defaults, resolution, shores, wavemakers
from wavetank.setup.beach_reflection import check_absorption
from wavetank.setup.bed_line import BedLine
from wavetank.setup.bed_waves import bed_waves
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.setup.shaking import Shaking, design_shaking
from wavetank.setup.tanks import tank_of
from wavetank.setup.wavemakers import Paddle
from wavetank.solver.physics import Fluid
from wavetank.solver.stability import stable_steps
from wavetank.solver.terms.beach import BeachProfile
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid
from wavetank.waves.surfaces import STILL, Surface

if TYPE_CHECKING:
    from wavetank.setup.initial_waves import MakeStart

MAX_STEPS = 1e10

Part = TypeVar("Part")


class CheckedCase(NamedTuple):
    """A case that has passed every check that needs no map."""

    findings: Findings
    start_time: float
    bed: BedLine
    paddle: Paddle | None
    start: "MakeStart | None"
    shaking: Shaking | None


@dataclass(frozen=True)
class Plan:
    given: Case
    case: Case
    """With every default filled in."""
    start_time: float
    bed: BedLine
    paddle: Paddle | None
    shaking: Shaking | None
    tank: Tank
    surface: Surface
    sources: list[WaveSource]
    grid: Grid
    fluid: Fluid
    """Its current includes the initial waves' circulation."""
    beaches: BeachProfile
    modal: ModalProfile
    longest_step: float
    """That an explicit method could take."""
    exponential_step: float | None
    """The exponential method's longest, if that is the one to use."""
    warnings: list[str]
    notes: list[str]

    @property
    def end_time(self) -> float:
        return self.start_time + self.case.settings.time.duration


def _attempt(findings: Findings, make: Callable[..., Part], *arguments: Any) -> Part | None:
    try:
        return make(*arguments)
    except RefusalError as refusal:
        findings.mistakes.append(refusal.mistake)
        return None


def verify(case: Case) -> CheckedCase:
    """Raise a CaseError that lists every physical mistake, if there are any."""
    return case.once(_check)


def _check(case: Case) -> CheckedCase:
    findings = Findings(case, warnings=[*map(case.describe, case.warnings)], notes=[*case.notes])
    settings = case.settings
    start_time = settings.time.start
    if start_time is None:
        paddle_motion = settings.wavemaker and settings.wavemaker.motion
        motions = {"wavemaker": paddle_motion, **settings.geometry.displacements}
        clocks = (name for name, motion in motions.items() if isinstance(motion, TimeSeries))
        start_time = min((float(case.inputs[name].values[0, 0]) for name in clocks), default=0.0)
    checks.check_model(findings)
    checks.check_beaches(findings)
    paddle = start = shaking = None
    if bed := _attempt(findings, beds.trace, findings, start_time):
        checks.check_tank(findings, bed)
        checks.check_shores(findings, bed)
        absorbers.check_walls(findings, bed)
        paddle = _attempt(findings, wavemakers.design_paddle, findings, bed, start_time)
        if settings.initial:
            from wavetank.setup.initial_waves import design_start

            start = design_start(findings, bed)
        shaking = _attempt(findings, design_shaking, findings, bed, start_time)
        checks.check_sinusoid(findings, paddle)
        checks.check_output(findings, bed, paddle)
        checks.check_loads(findings, bed)
    findings.conclude()
    assert bed is not None
    return CheckedCase(findings, start_time, bed, paddle, start, shaking)


def make_plan(case: Case) -> Plan:
    checked = verify(case)
    checked = checked._replace(findings=checked.findings.copy())
    plan = _attempt(checked.findings, _complete, checked)
    checked.findings.conclude()
    assert plan is not None
    return plan


def _complete(checked: CheckedCase) -> Plan:
    findings, start_time, bed, paddle, start, shaking = checked
    settings = findings.case.settings
    surface, sources, initial = STILL, [], settings.initial
    if paddle:
        sources.append(paddle.design.waves)
    if start:
        surface, waves, initial = start(findings)
        sources += waves
    if shaking:
        sources += shaking.sources
    if bed.motion:
        sources.append(bed_waves(findings, bed, bed.motion))
    paddle = paddle and wavemakers.with_travel(paddle, bed, sources)

    bed = shores.with_shores(findings, bed, sources, surface)
    bed_map = beds.build(findings, bed, start_time)
    depths = resolution.surface_depths(bed_map, start_time)
    numerics = defaults.numerics_of(findings, bed, bed_map, depths, sources, paddle)
    grid = Grid(bed_map.length, int(numerics.modes), bed_map.periodic, numerics.padding)
    damping, beaches, modal = defaults.damping_of(findings, bed, grid, bed_map.depth, sources)
    damping = damping.but(
        absorbing_walls=absorbers.chosen_walls(findings, bed, beaches, sources, paddle)
    )
    tank = tank_of(bed_map, paddle, damping)
    check_absorption(findings, bed, beaches, tank.depth, sources, paddle)
    fluid = findings.fluid._replace(
        current=findings.fluid.current + surface.circulation / tank.length
    )
    longest_step, longer = stable_steps(grid, fluid, modal, tank.depth, depths.min())
    exponential = longer if defaults.steps_exponentially(settings, bed, depths, sources) else None
    if (steps := settings.time.duration / longest_step) > MAX_STEPS:
        message = f"{settings.time.duration:g} s would take {steps:.2g} steps, and the limit is"
        findings.refuse(
            "time.duration", f"{message} {MAX_STEPS:g}. Shorten it, or use fewer modes."
        )
    case = findings.case.but(
        geometry=settings.geometry.but(motion=shaking and shaking.settings),
        wavemaker=paddle and paddle.settings,
        initial=initial,
        damping=damping,
        time=settings.time.but(start=start_time),
        numerics=numerics,
        output=defaults.output_of(findings, bed, grid, sources),
    )
    return Plan(
        *(findings.case, case, start_time, bed, paddle, shaking, tank, surface, sources),
        *(grid, fluid, beaches, modal, longest_step, exponential),
        *(findings.warnings, findings.notes),
    )
