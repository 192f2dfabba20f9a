"""Physical checks on a case's other sections, which need no map."""

import numpy as np

from wavetank.case.output import Span
from wavetank.case.wavemaker import Regular
from wavetank.setup.bed_line import BedLine
from wavetank.setup.beds import is_moving
from wavetank.setup.findings import Findings
from wavetank.setup.motions.design import HIGHEST_URSELL, KEY
from wavetank.setup.wavemakers import Paddle
from wavetank.wording import show

_LONGEST_CLOCK = 1e9  # times the duration; past that, rounding of the time would show
_ASPECT = 1e-3, 1e6


def check_tank(findings: Findings, bed: BedLine) -> None:
    settings = findings.case.settings
    geometry, current = settings.geometry, settings.physics.current
    if not _ASPECT[0] <= geometry.length / bed.deepest <= _ASPECT[1]:
        findings.refuse(
            "geometry.length",
            f"{geometry.length:g} m is {geometry.length / bed.deepest:.3g} times the depth, and "
            f"the limits are {_ASPECT[0]:g} to {_ASPECT[1]:g}. Check both, in metres.",
        )
    if current and not geometry.periodic:
        message = f"{current:g} m/s cannot flow between walls. Set geometry.ends: periodic."
        findings.refuse("physics.current", message)
    if abs(settings.time.start or 0) > _LONGEST_CLOCK * settings.time.duration:
        message = f"{settings.time.start:g} s is too far from zero to count this run's steps in."
        findings.refuse("time.start", f"{message} Start the clock nearer zero.")


def check_model(findings: Findings) -> None:
    settings = findings.case.settings
    if settings.numerics.accuracy and not findings.case.is_stored:
        for name in ("modes", "tolerance"):
            if (value := getattr(settings.numerics, name)) != "auto":
                message = f"{value:g} is given, but numerics.accuracy chooses it. Leave one out."
                findings.refuse(f"numerics.{name}", message)
    if settings.numerics.model != "hos":
        if settings.numerics.order is not None:
            findings.warn("numerics.order", "only model: hos has an order, so this is not used.")
        return
    findings.notes.append("The hos model has no breaking model, so a breaking wave ends the run.")
    for lacking, key, what in (
        (is_moving(findings.case), "numerics.model", "a moving bed"),
        (settings.physics.surface_tension, "physics.surface_tension", "surface tension"),
        (settings.damping.friction.is_on, "damping.friction", "friction"),
    ):
        if lacking:
            findings.refuse(key, f"the hos model cannot have {what}. Use model: conformal.")


def check_shores(findings: Findings, bed: BedLine) -> None:
    settings = findings.case.settings
    if not bed.has_shore:
        if settings.numerics.cutoff_depth is not None:
            findings.warn("numerics.cutoff_depth", "the bed has no shoreline, so this is not used.")
        return
    if settings.numerics.model == "hos":
        message = "the hos model cannot have a shoreline. Use model: conformal."
        findings.refuse("numerics.model", message)
    for key, beach in findings.case.settings.damping.named_beaches:
        if bed.depth(middle := (beach.start + beach.end) / 2) <= 0:
            message = (
                f"its middle, at x = {middle:g} m, is on dry land, where it can absorb nothing."
            )
            findings.refuse(key, f"{message} Move it into the water, or leave it out.")


def _swept(findings: Findings, paddle: Paddle | None, x: float, y: float = 0.0) -> str | None:
    if paddle is None:
        return None
    geometry = findings.case.settings.geometry
    forward = 2 * paddle.extremes.stroke if paddle.settings.absorption else paddle.extremes.forward
    left = geometry.start + paddle.face.share(y) * forward
    if x < left:
        return f"{x:g} m is within the paddle's stroke, which reaches x = {left:.4g} m."
    if paddle.translates and x > (right := geometry.end + paddle.extremes.back):
        return f"{x:g} m is within the far wall's stroke, which reaches x = {right:.4g} m."
    return None


def check_beaches(findings: Findings) -> None:
    geometry = findings.case.settings.geometry
    for key, beach in findings.case.settings.damping.named_beaches:
        for name, x in (("start", beach.start), ("end", beach.end)):
            if problem := geometry.outside(x):
                findings.refuse(f"{key}.{name}", f"{problem} Move the beach inside it.")
        if beach.start == beach.end:
            message = f"{beach.end:g} m is also the start. Make the beach two wavelengths long."
            findings.refuse(f"{key}.end", message)


def check_sinusoid(findings: Findings, paddle: Paddle | None) -> None:
    """`order: 2` says for itself when it is out of its range."""
    if not (paddle and isinstance(motion := paddle.settings.motion, Regular) and motion.order == 1):
        return
    if (ursell := paddle.design.waves.ursell) > HIGHEST_URSELL:
        findings.warn(
            f"{KEY}.kind",
            f"the Ursell number is {ursell:.0f}. Above {HIGHEST_URSELL:.0f}, the waves of a "
            "sinusoidal stroke break up into several crests, and their height changes along the "
            "tank. For waves that keep their shape, use kind: steady.",
        )


def check_output(findings: Findings, bed: BedLine, paddle: Paddle | None) -> None:
    output, geometry = findings.case.settings.output, findings.case.settings.geometry
    if gauges := output.gauges:
        named = {str(i): x for i, x in enumerate(gauges.places)}
        if isinstance(gauges.x, Span):
            named = {"start": gauges.x.start, "stop": gauges.x.stop}
        for name, x in named.items():
            if problem := geometry.outside(x) or _swept(findings, paddle, x):
                findings.refuse(f"output.gauges.x.{name}", f"{problem} Move the gauge.")
    for index, (x, y) in enumerate(output.probes.points if output.probes else ()):
        key = f"output.probes.points.{index}"
        if problem := geometry.outside(x) or _swept(findings, paddle, x, y):
            findings.refuse(key, f"x = {problem} Move the probe.")
        elif bed.buries(x, y):
            message = f"[{x:g}, {y:g}] is inside the bed, whose top is at y = {-bed.depth(x):.4g} m"
            findings.refuse(key, f"{message} there. Move the probe up.")
    if output.field and output.field.x:
        low, high = output.field.x
        if not (low < high and low < geometry.end and high > geometry.start):
            message = f"[{low:g}, {high:g}] holds none of {geometry.extent}."
            findings.refuse("output.field.x", f"{message} Give [from, to] inside it.")


def check_loads(findings: Findings, bed: BedLine) -> None:
    loads, geometry = findings.case.settings.output.loads, findings.case.settings.geometry
    names = [part.name for part in loads.parts] if loads else []
    for index, part in enumerate(loads.parts if loads else ()):
        key, (low, high) = f"output.loads.parts.{index}", part.reach(geometry)
        if part.name in names[:index]:
            message = f"two parts are called {show(part.name)}. Give each a name of its own."
            findings.refuse(f"{key}.name", message)
        if part.wall and geometry.periodic:
            findings.refuse(f"{key}.wall", "a periodic tank has no walls. Give x for its bed.")
        elif problem := geometry.outside(low) or geometry.outside(high):
            findings.refuse(f"{key}.x", f"{problem} Keep the part inside it.")
        elif low > high:
            findings.refuse(f"{key}.x", f"[{low:g}, {high:g}] runs backward. Give [from, to].")
        elif bed.depths_within(low, high).max() <= 0:
            first, last = bed.wet_span
            message = f"this part is on dry land, and the water is from x = {first:.4g} to"
            findings.refuse(key, f"{message} {last:.4g} m. Give x for a stretch that is wet.")
        elif part.x and low == high and np.count_nonzero(bed.points.real == low) < 2:
            message = f"[{low:g}, {high:g}] holds no bed, since there is no vertical face there."
            findings.refuse(f"{key}.x", f"{message} Widen it.")
