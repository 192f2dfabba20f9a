"""Time reversal: the equations run backward as well as forward.

A record that is played backward from its own place, in the mirrored tank, arrives at the paddle's
place as the waves that would have made it.
"""

import math
from dataclasses import replace

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Case, CaseError
from wavetank.case.geometry import Flat, Geometry, Polygon, Smooth
from wavetank.case.schema import MAX_MODES, MIN_MODES, Beach, Damping
from wavetank.case.wavemaker import Piston
from wavetank.errors import RunError
from wavetank.parts.motions.record import WantedRecord
from wavetank.studies.match.bench import Bench
from wavetank.waves.motion import smooth_step
from wavetank.waves.paddles import PistonFace
from wavetank.waves.passage import Passage, stroke_at_face

_RUN_OUT, _BEACH = 0.5, (3.0, 12.0)  # wavelengths
_QUIET_PERIODS = 2  # before the record
_SHALLOWER = 0.8  # of the paddle's depth: past this, its flap may not suit the water


class Mirror:
    """The tank as seen from a target: a paddle there, facing back, and a beach at the far end."""

    def __init__(self, bench: Bench, x: float, record: WantedRecord, notes: list[str]) -> None:
        self._bench, self._record, self._notes = bench, record, notes
        context, paddle = bench.paddle.context, bench.paddle.settings.but(absorption=False)
        face, water = context.face, context.findings.water(context.bed.depth(x))
        if water.depth < _SHALLOWER * context.water.depth:
            face, paddle = PistonFace(), Piston(kind="piston", motion=paddle.motion)
        self._there, self._here = Passage(face, water), Passage(context.face, context.water)
        stroke = self._there.stroke(record.times, record.elevation, record.band).reach
        self._tank = mirrored_tank(bench, x, record.band[0], stroke).but(wavemaker=paddle)
        self._has_failed = False

    def inverse(self, elevation: Reals) -> Reals | None:
        """The signal that would make this elevation. None if there is no run left to try it in."""
        bench, record = self._bench, self._record
        if bench.runs_left < 2 or self._has_failed:
            return None
        quiet = round(_QUIET_PERIODS * (record.hump or 1 / record.peak) / bench.interval)
        backward = np.pad(elevation[::-1], (quiet, 0))
        times = bench.interval * np.arange(backward.size, dtype=float)
        positions = stroke_at_face(self._there, times, backward, record.band)
        positions[:quiet] *= smooth_step(np.linspace(0, 1, quiet))
        tank = self._tank.but(time=self._tank.settings.time.but(duration=float(times[-1])))
        try:
            trial = bench.play_in(tank, times, positions, [record.passage.distance])
        except (RunError, CaseError):
            self._has_failed = True
            self._notes.append(
                "The record could not be played backward from its place, so the corrections are "
                "by linear theory, which does less well on steep waves."
            )
            return None
        arrived = trial.at_gauge(times.size)[quiet:][::-1]
        return stroke_at_face(self._here, bench.times, arrived, record.band)


def mirrored_tank(bench: Bench, x: float, lowest: float, stroke: float) -> Case:
    """Its beach suits waves down to the `lowest` frequency, and its floor a paddle's `stroke`."""
    settings, wavelength = bench.case.settings, math.tau / bench.paddle.drive.waves.k
    shore = x - settings.geometry.start + _RUN_OUT * wavelength
    longest = math.tau / bench.paddle.context.water.wavenumber(math.tau * lowest) if lowest else 0
    length = shore + wavelength * float(np.clip(1.5 * longest / wavelength, *_BEACH))
    numerics = settings.numerics
    if numerics.modes != "auto":
        modes = 8 * round(numerics.modes * length / settings.geometry.length / 8)
        numerics = numerics.but(modes=min(max(modes, MIN_MODES), MAX_MODES))
    case = bench.case.but(
        geometry=_bed(bench, x, length, stroke),
        initial=None,
        damping=Damping(
            beach=Beach(start=shore, end=length),
            modal=settings.damping.modal,
            absorbing_walls="none" if lowest else "right",
        ),
        numerics=numerics,
    )
    return replace(case, inputs={})


def _bed(bench: Bench, x: float, length: float, stroke: float) -> Geometry:
    bed, geometry = bench.site.bed, bench.case.settings.geometry
    depth, distance = bed.depth(x), x - geometry.start
    if np.ptp(bed.depths_within(geometry.start, x)) < 1e-3 * depth:
        return Flat(kind="flat", length=length, depth=depth)
    footing = min(max(depth, 1.5 * stroke), distance / 4)  # the paddle needs a level floor
    passed = bed.points[: np.argmax(bed.points.real > x - 2 * footing)][::-1]
    points = (footing, depth), *((x - point.real, -point.imag) for point in passed.tolist())
    if isinstance(geometry, Smooth):
        return Smooth(kind="smooth", length=length, points=points)
    return Polygon(kind="polygon", length=length, points=points)
