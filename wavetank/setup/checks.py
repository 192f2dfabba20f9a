"""Physical checks on what belongs to no part, which need no map."""

from collections.abc import Sequence

import numpy as np

from wavetank.case.output import Span
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.part import Part, Site
from wavetank.wording import show

_LONGEST_CLOCK = 1e9  # times the duration; past that, rounding of the time would show
_ASPECT = 1e-3, 1e6


def check_tank(site: Site) -> None:
    findings, settings, bed = site.findings, site.settings, site.bed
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


def check_accuracy(findings: Findings) -> None:
    numerics = findings.case.settings.numerics
    if numerics.accuracy and not findings.case.is_stored:
        for name, value in (("modes", numerics.modes), ("tolerance", numerics.tolerance)):
            if value != "auto":
                message = f"{value:g} is given, but numerics.accuracy chooses it. Leave one out."
                findings.refuse(f"numerics.{name}", message)


def check_output(site: Site, parts: Sequence[Part]) -> None:
    findings, bed = site.findings, site.bed
    output, geometry = site.settings.output, site.settings.geometry

    def obstruction(x: float, y: float = 0.0) -> str | None:
        found = filter(None, (part.obstruction(x, y) for part in parts))
        return geometry.outside(x) or next(found, None)

    if gauges := output.gauges:
        named = {str(i): x for i, x in enumerate(gauges.places)}
        if isinstance(gauges.x, Span):
            named = {"start": gauges.x.start, "stop": gauges.x.stop}
        for name, x in named.items():
            if problem := obstruction(x):
                findings.refuse(f"output.gauges.x.{name}", f"{problem} Move the gauge.")
    for index, (x, y) in enumerate(output.probes.points if output.probes else ()):
        key = f"output.probes.points.{index}"
        if problem := obstruction(x, y):
            findings.refuse(key, f"x = {problem} Move the probe.")
        elif bed.buries(x, y):
            message = f"[{x:g}, {y:g}] is inside the bed, whose top is at y = {-bed.depth(x):.4g} m"
            findings.refuse(key, f"{message} there. Move the probe up.")
    if output.field and output.field.x:
        low, high = output.field.x
        if not (low < high and low < geometry.end and high > geometry.start):
            message = f"[{low:g}, {high:g}] holds none of {geometry.extent}."
            findings.refuse("output.field.x", f"{message} Give [from, to] inside it.")


def check_loads(site: Site) -> None:
    findings, bed = site.findings, site.bed
    loads, geometry = site.settings.output.loads, site.settings.geometry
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
        elif part.x and low == high and np.count_nonzero(bed.points.real == low) < 2:
            message = f"[{low:g}, {high:g}] holds no bed, since there is no vertical face there."
            findings.refuse(f"{key}.x", f"{message} Widen it.")
