"""From the `wavemaker` section to a paddle: its motion, its limits and its map."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wavetank.bed_line import BedLine
from wavetank.case.wavemaker import Flap, FormulaStroke, Piston, Regular, Signal
from wavetank.maps.base import BedMap, MapError
from wavetank.maps.ends.base import EndMap
from wavetank.maps.fixed.flat import FlatBed
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.parts.base.part import Site
from wavetank.parts.motions import design_motion
from wavetank.parts.motions.design import HIGHEST_URSELL, KEY, Design, PaddleContext
from wavetank.parts.paddle.piston_map import LevelPiston
from wavetank.spectral.grid import fast_size
from wavetank.waves.motion import Extremes, Superposition
from wavetank.waves.paddles import FlapFace, PaddleFace, PistonFace
from wavetank.waves.source import WaveSource

WARNING_ANGLE, LIMIT_ANGLE = 20.0, 30.0
_WALL_TERMS = 128, 2048  # more of them follow a shallow hinge, or short waves, in deep water
_SHALLOWEST_HINGE = 0.01  # of the depth
_TRAVEL = 2.6  # strokes: before a wall, an absorbing paddle may move twice as far as it is asked to
_LEVEL = 0.02  # how much the depth may vary within the stroke


@dataclass(frozen=True)
class PaddleDesign:
    settings: Piston | Flap
    """With every default filled in."""
    context: PaddleContext
    drive: Design
    extremes: Extremes
    limit: float
    """The longest stroke allowed (m)."""
    span: tuple[float, float]
    """The run's first and last time."""
    travel: float = 0.0
    """How far an absorbing paddle can go (m)."""

    @property
    def is_a_push(self) -> bool:
        """Whether it sends out a net volume of water."""
        motion = self.drive.motion
        if not math.isfinite(motion.still_after):
            return False
        moved = motion(motion.still_after)[0] - motion(self.span[0])[0]
        return abs(moved) > 0.5 * motion.reach

    @property
    def face(self) -> PaddleFace:
        return self.context.face

    @property
    def translates(self) -> bool:
        return self.settings.translates


def design_paddle(site: Site, wavemaker: Piston | Flap) -> PaddleDesign:
    findings, settings, bed, start_time = site.findings, site.settings, site.bed, site.start_time
    if wavemaker.translates and (kind := settings.geometry.kind) != "flat":
        message = f"translating would shake the {kind} bed too. Use map: contracting."
        raise RefusalError("wavemaker.map", message)
    if (shore := bed.shores[0]) is not None:
        raise RefusalError(
            "wavemaker",
            f"the paddle would stand on dry land, since the bed is out of the water from x = "
            f"{settings.geometry.start:g} to {shore:.4g} m. Put the beach at the right end.",
        )
    water = findings.water(bed.depth(settings.geometry.start))
    face = FlapFace(wavemaker.hinge_depth) if isinstance(wavemaker, Flap) else PistonFace()
    context = PaddleContext(findings, water, face, start_time, bed)
    design = design_motion(context, wavemaker.motion)
    motion = design.filled(wavemaker.motion)

    begins, end_time = start_time, start_time + settings.time.duration
    if isinstance(motion, Signal):
        first, last = findings.case.inputs["wavemaker"].values[[0, -1], 0]
        begins = max(start_time, first)
        if not (start_time < last and first < end_time):
            findings.refuse(
                "time.start",
                f"the run, from {start_time:g} to {end_time:g} s, misses the signal, which is from "
                f"{first:g} to {last:g} s. Leave time.start out to start with the signal.",
            )
    design.motion.fade_in(begins, motion.ramp)
    extremes = design.motion.extremes(start_time, end_time)

    limit = (bed.wet_span[1] - bed.wet_span[0]) / 4
    if isinstance(face, FlapFace):
        limit = min(limit, float(face.position(LIMIT_ANGLE)))
    if isinstance(face, FlapFace) or bed.shallowest != bed.deepest:
        limit = min(limit, 3 * water.depth)
    paddle = PaddleDesign(
        wavemaker.but(motion=motion), context, design, extremes, limit, (start_time, end_time)
    )
    if isinstance(face, FlapFace):
        _check_flap(findings, paddle, face)
    _check_stroke(paddle)
    _check_footing(findings, paddle, bed)
    _check_sinusoid(findings, paddle)
    return paddle


def with_travel(paddle: PaddleDesign, bed: BedLine, sources: Sequence[WaveSource]) -> PaddleDesign:
    """An absorbing paddle needs room for what comes back, as far as its floor is level."""
    if not paddle.settings.absorption:
        return paddle
    own, reach = paddle.drive.waves, paddle.drive.motion.reach
    others = (
        waves.large_height / paddle.face.gain(math.tau / waves.period, own.water)
        for waves in sources
        if not waves.is_generated
    )
    least = 1.02 * max(reach, paddle.extremes.stroke) + 1e-6 * own.water.depth
    travel = _TRAVEL * (reach + sum(others)) + own.large_height
    while travel > least and not _stands_level(paddle, bed, travel):
        travel *= 0.9
    return replace(paddle, travel=min(max(travel, least), 1.03 * paddle.limit))


def build(paddle: PaddleDesign, bed: BedMap) -> EndMap:
    motion = paddle.drive.motion
    if isinstance(paddle.face, PistonFace) and isinstance(bed, FlatBed):
        return LevelPiston(bed.depth)
    from wavetank.parts.paddle.fitted_map import FittedPaddle

    waves = paddle.drive.waves
    detail = max(24 * paddle.face.lean, 8 * waves.k) if isinstance(paddle.face, FlapFace) else 0
    terms = fast_size(
        min(
            max(detail * waves.water.depth, _WALL_TERMS[0]) * (1 + bed.top / bed.depth),
            _WALL_TERMS[1],
        )
    )
    # The first choice does not depend on the duration, so a lengthened run has the same map.
    needed = 1.02 * paddle.extremes.stroke + 1e-6 * bed.depth
    usual = min(1.03 * motion.reach + 1e-6 * bed.depth, 1.03 * paddle.limit)
    for reach in (paddle.travel,) if paddle.travel else (max(usual, needed), needed):
        try:
            return FittedPaddle(bed, paddle.face, reach, terms)
        except MapError as error:
            message = f"{error} Shorten the stroke, or give the paddle a longer level floor."
    raise RefusalError(f"{KEY}.{paddle.drive.size_key}", message)


def _check_flap(findings: Findings, paddle: PaddleDesign, flap: FlapFace) -> None:
    hinge, waves = flap.hinge_depth, paddle.drive.waves
    if (trough := waves.large_height / 2) > 0.8 * hinge:
        raise RefusalError(
            "wavemaker.hinge_depth",
            f"troughs about {trough:.2g} m deep would uncover a hinge {hinge:g} m down. "
            "Put the hinge deeper, or make the waves lower.",
        )
    if hinge < _SHALLOWEST_HINGE * (depth := waves.water.depth):
        raise RefusalError(
            "wavemaker.hinge_depth",
            f"{hinge:g} m is under {_SHALLOWEST_HINGE:.0%} of the depth, {depth:g} m, and "
            "cannot be mapped. Make the tank shallower: half a wavelength is deep water.",
        )
    key, angle = f"{KEY}.{paddle.drive.size_key}", flap.angle(paddle.extremes.stroke)
    if angle > LIMIT_ANGLE:
        message = f"the flap would turn by {angle:.1f}°, and the limit is {LIMIT_ANGLE:g}°."
        remedy = f"{_how_to_shorten(paddle)} A deeper hinge also turns less."
        raise RefusalError(key, f"{message} {remedy}")
    if angle > WARNING_ANGLE:
        findings.warn(
            key,
            f"the flap turns by {angle:.1f}°. Past {WARNING_ANGLE:g}° the waves converge slowly, "
            "so check them with wavetank converge.",
        )


def _check_stroke(paddle: PaddleDesign) -> None:
    if (stroke := paddle.extremes.stroke) > paddle.limit:
        raise RefusalError(
            f"{KEY}.{paddle.drive.size_key}",
            f"the paddle's stroke would be {stroke:.3g} m, past this tank's limit of "
            f"{paddle.limit:.3g} m. {_how_to_shorten(paddle)}",
        )


def _how_to_shorten(paddle: PaddleDesign) -> str:
    strokes, motion = paddle.drive.strokes, paddle.drive.motion
    if isinstance(motion, Superposition):
        first = motion.main.extremes(*paddle.span).stroke
        if first < min(paddle.limit, paddle.extremes.stroke):
            return (
                f"The first order needs only {first:.3g} m, and the second-order correction the "
                "rest. Make the waves lower or shorter, or use order: 1."
            )
    if isinstance(paddle.settings.motion, FormulaStroke):
        return "Check that the formula is in metres, and that it stays bounded."
    if strokes is None or not strokes[1].any():
        return "Make the waves lower or shorter."
    order = np.argsort(strokes[0])
    frequency, cumulative = strokes[0][order], np.cumsum(strokes[1][order])
    low, high = frequency[np.searchsorted(cumulative, np.array([0.1, 0.9]) * cumulative[-1])]
    return f"Most of that comes from frequencies of {low:.2g} to {high:.2g} Hz. " + (
        "Check the signal's unit and columns."
        if isinstance(paddle.settings.motion, Signal)
        else "Cut the lowest frequencies from the band, or make the waves lower."
    )


def _stands_level(paddle: PaddleDesign, bed: BedLine, stroke: float) -> bool:
    start, depth = bed.points[0].real, paddle.drive.waves.water.depth
    slide = stroke * paddle.face.shape(-depth)
    return np.ptp(bed.depths_within(start, start + slide)) <= _LEVEL * depth


def _check_footing(findings: Findings, paddle: PaddleDesign, bed: BedLine) -> None:
    if not _stands_level(paddle, bed, paddle.extremes.stroke):
        slide = paddle.extremes.stroke * paddle.face.shape(-paddle.drive.waves.water.depth)
        findings.refuse(
            f"{KEY}.{paddle.drive.size_key}",
            f"the paddle's stroke of {slide:.3g} m leaves the level part of the bed. "
            "Shorten the stroke, or start the slope further from the paddle.",
        )


def _check_sinusoid(findings: Findings, paddle: PaddleDesign) -> None:
    """`order: 2` says for itself when it is out of its range."""
    if not (isinstance(motion := paddle.settings.motion, Regular) and motion.order == 1):
        return
    if (ursell := paddle.drive.waves.ursell) > HIGHEST_URSELL:
        findings.warn(
            f"{KEY}.kind",
            f"the Ursell number is {ursell:.0f}. Above {HIGHEST_URSELL:.0f}, the waves of a "
            "sinusoidal stroke break up into several crests, and their height changes along the "
            "tank. For waves that keep their shape, use kind: steady.",
        )
