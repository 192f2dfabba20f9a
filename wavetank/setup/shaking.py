"""From `geometry.motion` to the acceleration of the tank, and the waves to expect of it."""

import math
from typing import NamedTuple

import numpy as np

from wavetank.case.geometry import Oscillation, TankMotion
from wavetank.case.wavemaker import FormulaStroke, Signal
from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.setup.motions import design_motion
from wavetank.setup.motions.design import RAMP_PERIODS, Design, PaddleContext
from wavetank.waves.motion import Motion, Sinusoid
from wavetank.waves.paddles import PistonFace
from wavetank.waves.theory import Water

_STEEPEST = 0.8  # of the highest wave, which a resonance is taken to reach
_FEWEST_MODES = 256  # the tilt of the water is a kink at each wall
_FREE_FALL = 0.95  # of g


class Shaking(NamedTuple):
    settings: TankMotion
    """With every default filled in."""
    sway: Motion | None
    heave: Motion | None
    sources: list[WaveSource]


def design_shaking(findings: Findings, bed: BedLine, start_time: float) -> Shaking | None:
    settings = findings.case.settings
    if not (motion := settings.geometry.motion):
        return None
    _check_tank(findings, bed, motion)
    water, end_time = findings.water(bed.deepest), start_time + settings.time.duration
    motions, sources = {}, []
    for key, keys in settings.geometry.displacements.items():
        design = _design(PaddleContext(findings, water, PistonFace(), start_time, bed, key), keys)
        given = {k: v for k, v in vars(keys).items() if v is not None and v != "auto"}
        way, keys = key.rpartition(".")[2], keys.but(**design.defaults | given)
        design.motion.fade_in(start_time, keys.ramp or 0.0)
        share = design.motion.extremes(start_time, end_time).acceleration / water.gravity
        if share > _FREE_FALL:
            message = f"the tank would accelerate at {share:.3g} g, and the water would leave it."
            remedy = f"Keep that under {_FREE_FALL:g} g, with a smaller or a slower motion."
            raise RefusalError(f"{key}.{design.size_key}", f"{message} {remedy}")
        motion, motions[way] = motion.but(**{way: keys}), design.motion
        sources.append(_waves(way, design.waves.period, share, bed, water))
    if not (motion.sway or settings.initial):
        message = "heave alone leaves still water still. Add a small initial wave for it to grow."
        findings.warn("geometry.motion.heave", message)
    return Shaking(motion, motions.get("sway"), motions.get("heave"), sources)


def _check_tank(findings: Findings, bed: BedLine, motion: TankMotion) -> None:
    settings = findings.case.settings
    walls = settings.damping.absorbing_walls not in ("auto", "none")
    for clashes, what, remedy in (
        (settings.wavemaker, "a paddle", "Remove one of them"),
        (bed.motion, "a moving bed", "Remove one of the two motions"),
        (walls, "absorbing walls", "Use a beach"),
        (settings.numerics.model == "hos", "the hos model", "Use model: conformal"),
        (motion.sway and settings.geometry.periodic, "sway and periodic ends", "Use ends: walls"),
    ):
        if clashes:
            raise RefusalError("geometry.motion", f"a shaken tank cannot have {what}. {remedy}.")


def _design(context: PaddleContext, keys: Oscillation | Signal | FormulaStroke) -> Design:
    if not isinstance(keys, Oscillation):
        return design_motion(context, keys)
    omega = math.tau / keys.period
    waves = WaveSource(0.0, float(context.water.wavenumber(omega)), context.water)
    return Design(
        Sinusoid(keys.amplitude, omega), waves, {"ramp": RAMP_PERIODS * keys.period}, "amplitude"
    )


def _waves(way: str, period: float, share: float, bed: BedLine, water: Water) -> WaveSource:
    """Sway drives the odd modes, by linear theory. Heave excites waves of twice its period."""
    length = bed.wet_span[1] - bed.wet_span[0]
    omega = math.tau / period / (1 if way == "sway" else 2)
    k = max(float(water.wavenumber(omega)), math.pi / length)
    height = _STEEPEST * water.highest_wave(math.tau / k)
    if way == "sway":
        modes = np.pi / length * np.arange(1, 2 * k * length / np.pi + 4, 2)
        detuning = np.maximum(np.abs(1 - (omega / water.frequency(modes)) ** 2), 1e-3)
        height = min(height, float((8 * share / (length * modes**2 * detuning)).sum()))
    return WaveSource(height, k, water, _FEWEST_MODES * math.pi / length * (way == "sway"))
