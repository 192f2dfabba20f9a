"""A shaken tank, seen from its own frame. Its acceleration is a force with a potential."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.bed_line import BedLine
from wavetank.case.geometry import Oscillation
from wavetank.case.schema import Settings
from wavetank.case.wavemaker import FormulaStroke, Signal
from wavetank.compiled.jit import kernel
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Exclusion, Part, Site, Strip, Trait
from wavetank.parts.base.plan import Plan
from wavetank.parts.motions import design_motion
from wavetank.parts.motions.design import RAMP_PERIODS, Design, PaddleContext
from wavetank.results.description import Description, Forcing, Kind, Place
from wavetank.solver.components import WORK, Component, Term
from wavetank.solver.equations import Equations
from wavetank.solver.nodes import BERNOULLI, flow_at, inertial_head
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.waves.motion import Motion, Sinusoid
from wavetank.waves.paddles import PistonFace
from wavetank.waves.source import WaveSource
from wavetank.waves.theory import Water

_KEY = "geometry.motion"
_STEEPEST = 0.8  # of the highest wave, which a resonance is taken to reach
_FEWEST_MODES = 256  # the tilt of the water is a kink at each wall
_FREE_FALL = 0.95  # of g


class Shaking(Part):
    traits = Trait.SHAKEN

    def __init__(self, settings: Settings) -> None:
        assert settings.geometry.motion
        self._keys, self._has_initial_waves = settings.geometry.motion, bool(settings.initial)

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return findings.case.settings.geometry.motion is not None

    def exclusions(self) -> Iterator[Exclusion]:
        periodic = Trait.PERIODIC if self._keys.sway else Trait.NONE
        for trait, what, remedy in (
            (Trait.WAVEMAKER, "a paddle", "Remove one of them"),
            (Trait.MOVING_BED, "a moving bed", "Remove one of the two motions"),
            (Trait.OPEN_WALLS, "absorbing walls", "Use a beach"),
            (Trait.HOS, "the hos model", "Use model: conformal"),
            (periodic, "sway and periodic ends", "Use ends: walls"),
        ):
            yield Exclusion(trait, _KEY, f"a shaken tank cannot have {what}. {remedy}.")

    def check(self, site: Site) -> None:
        findings, bed, start = site.findings, site.bed, site.start_time
        water, end = findings.water(bed.deepest), start + site.settings.time.duration
        self._motions: dict[str, Motion] = {}
        for key, keys in site.settings.geometry.displacements.items():
            design = _design(PaddleContext(findings, water, PistonFace(), start, bed, key), keys)
            way, keys = key.rpartition(".")[2], design.filled(keys)
            design.motion.fade_in(start, keys.ramp or 0.0)
            in_g = design.motion.extremes(start, end).acceleration / water.gravity
            if in_g > _FREE_FALL:
                message = (
                    f"the tank would accelerate at {in_g:.3g} g, and the water would leave it."
                )
                remedy = f"Keep that under {_FREE_FALL:g} g, with a smaller or a slower motion."
                raise RefusalError(f"{key}.{design.size_key}", f"{message} {remedy}")
            self._keys, self._motions[way] = self._keys.but(**{way: keys}), design.motion
            if not isinstance(keys, FormulaStroke):  # so that a longer run has the same defaults
                in_g = design.motion.extremes(start, math.inf).acceleration / water.gravity
            self.sources = [*self.sources, _waves(way, design.waves.period, in_g, bed, water)]
        if not (self._keys.sway or self._has_initial_waves):
            findings.warn(
                f"{_KEY}.heave",
                "heave alone leaves still water still. Add a small initial wave for it to grow.",
            )

    def fill_in(self, settings: Settings) -> Settings:
        return settings.but(geometry=settings.geometry.but(motion=self._keys))

    def describe(self, tank: Description) -> Description:
        """Heave raises waves of twice its period, or none. Only sway alone says what to expect."""
        sway, forcing = self._keys.sway, Forcing(None, goes_both_ways=tank.forcing.goes_both_ways)
        if isinstance(sway, Oscillation) and not (self._keys.heave or self._has_initial_waves):
            forcing = Forcing(Kind.regular, sway.period)
        tank = tank.adding(Place("shaking", tank.start, tank.end, makes=True))
        return replace(tank, forcing=forcing, shaken=tuple(self._motions))

    def needs(self, site: Site, strip: Strip) -> Needs:
        sways = "sway" in self._motions
        return Needs(taper=sways, contact=True, wave_size=sways * self.sources[0].height / 100)

    def components(self, plan: Plan) -> Iterator[Component]:
        yield Inertia(self._motions.get("sway"), self._motions.get("heave"))

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        for way, motion in self._motions.items():
            most = motion.extremes(plan.start_time, plan.end_time)
            in_g = most.acceleration / plan.fluid.gravity
            yield way, f"by up to {most.stroke:.3g} m, and {in_g:.3g} g"
        (first, last), water = plan.bed.wet_span, self.sources[0].water
        if plan.bed.shallowest == plan.bed.deepest and not plan.tank.periodic:
            periods = math.tau / water.frequency(np.arange(1, 4) * np.pi / (last - first))
            yield "sloshing", "natural periods {:.4g}, {:.4g} and {:.4g} s".format(*periods)


def _design(context: PaddleContext, keys: Oscillation | Signal | FormulaStroke) -> Design:
    if not isinstance(keys, Oscillation):
        return design_motion(context, keys)
    omega = math.tau / keys.period
    waves = WaveSource(0.0, float(context.water.wavenumber(omega)), context.water)
    return Design(
        Sinusoid(keys.amplitude, omega), waves, {"ramp": RAMP_PERIODS * keys.period}, "amplitude"
    )


def _waves(way: str, period: float, in_g: float, bed: BedLine, water: Water) -> WaveSource:
    """Sway drives the odd modes, by linear theory. Heave excites waves of twice its period."""
    length = bed.wet_span[1] - bed.wet_span[0]
    omega = math.tau / period / (1 if way == "sway" else 2)
    k = max(float(water.wavenumber(omega)), math.pi / length)
    height = _STEEPEST * water.highest_wave(math.tau / k)
    if way == "sway":
        modes = np.pi / length * np.arange(1, 2 * k * length / np.pi + 4, 2)
        detuning = np.maximum(np.abs(1 - (omega / water.frequency(modes)) ** 2), 1e-3)
        height = min(height, float((8 * in_g / (length * modes**2 * detuning)).sum()))
    return WaveSource(height, k, water, _FEWEST_MODES * math.pi / length * (way == "sway"))


class Inertia(Term):
    name, accounts = "inertia", (WORK,)

    def __init__(self, sway: Motion | None, heave: Motion | None) -> None:
        self._motions = sway, heave

    def frame_acceleration(self, t: float) -> complex:
        return complex(*(motion(t)[2] if motion else 0.0 for motion in self._motions))

    def press(self, equations: Equations) -> None:
        _press(equations.nodes, equations.grid.size, equations.pose.frame, equations.tank.middle)

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        equations = now.equations
        power = _power(
            equations.fields, equations.nodes, equations.pose.frame, equations.tank.middle
        )
        return power * equations.fluid.density * equations.grid.spacing


@kernel
def _press(nodes: Reals, size: int, frame: complex, middle: float) -> None:
    for j in range(size):
        nodes[BERNOULLI, j] -= inertial_head(nodes, frame, middle, j)


@kernel
def _power(fields: Complexes, nodes: Reals, frame: complex, middle: float) -> float:
    power = 0.0
    for j in range(fields.shape[1]):
        power += inertial_head(nodes, frame, middle, j) * flow_at(fields, nodes, j)[1].imag
    return power
