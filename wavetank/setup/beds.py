"""From the `geometry` section to a bed: first as a line, which is quick, then as a map.

Each kind's modules are imported only when a case needs them.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Case
from wavetank.case.formula import Formula, parse_formula
from wavetank.case.geometry import Corners, Flat, Polygon, Smooth, Step
from wavetank.maps.base import BedMap, MapError
from wavetank.maps.fixed.flat import FlatBed
from wavetank.maps.fixed.shored import ShoredBed
from wavetank.setup.bed_line import BedLine
from wavetank.setup.bed_survey import BedSurvey, DepthAt, Sounding, survey
from wavetank.setup.findings import Findings, RefusalError

ROUGH_FIT = 1e-3  # of the depth: a smooth bed that is missed by more gets a warning
_SAMPLES = 2049


def is_moving(case: Case) -> bool:
    match case.settings.geometry:
        case Step(rise=rise):
            return rise is not None and rise.height != 0
        case Smooth(depth=str(text)):
            return parse_formula(text, "xt").uses("t")
    return False


def trace(findings: Findings, start_time: float) -> BedLine:
    """The bed's line, with every check that needs no map."""
    case, geometry = findings.case, findings.case.settings.geometry
    ends = np.array([geometry.start, geometry.end])
    if isinstance(geometry, Flat):
        return BedLine(ends - 1j * geometry.depth)
    if isinstance(geometry, Smooth) and geometry.depth is not None:
        return _trace_formula(case, geometry, start_time)
    if isinstance(geometry, Step):
        _check_step(geometry)
    from wavetank.maps.fixed.polyline import trace_bed

    with _blamed(case):
        points = _points(case)
        if isinstance(geometry, Smooth) and (back := np.diff(points[:, 0]) <= 0).any():
            raise RefusalError(
                f"geometry.points.{back.argmax() + 1}",
                f"x = {points[back.argmax() + 1, 0]:g} m is not past the point before. "
                "For a vertical face or an overhang, use kind: polygon.",
            )
        line = trace_bed(geometry.start, geometry.length, geometry.periodic, points, shores=True)
    if getattr(geometry, "rounding", 0) and line.vertices.imag.max() >= 0:
        message = "rounding is a share of the depth, so a bed with dry land cannot have it."
        raise RefusalError("geometry.rounding", f"{message} Leave it out.")
    if isinstance(geometry, Step) and is_moving(case):
        return BedLine(line.vertices, _survey_rise(case, geometry, start_time))
    return BedLine(line.vertices)


def build(findings: Findings, line: BedLine, start_time: float) -> BedMap:
    case, geometry = findings.case, findings.case.settings.geometry
    tank = geometry.start, geometry.length, geometry.periodic
    with _blamed(case):
        if line.has_shore:
            return ShoredBed(line.points, line.ramps, line.lid)
        match geometry:
            case Flat():
                return FlatBed(geometry.start, geometry.length, geometry.depth, geometry.periodic)
            case Step(rise=rise) if rise is not None and is_moving(case):
                from wavetank.maps.moving.rising_step import RisingStep

                step = geometry.position, geometry.depths, rise.side, rise.height, rise.duration
                return RisingStep(geometry.start, geometry.length, *step, start_time)
            case Smooth(depth=str(text)) if is_moving(case):
                return _moving_bed(case, parse_formula(text, "xt"), start_time)
            case Smooth():
                from wavetank.maps.fixed.smooth import SmoothBed

                bed = SmoothBed(*tank, _smooth_depth(case, geometry))
                if bed.misfit > ROUGH_FIT * bed.depth:
                    message = f"the map misses this bed by up to {bed.misfit:.2g} m at its corners."
                    findings.warn(
                        _source_key(case), f"{message} kind: polygon follows them exactly."
                    )
                return bed
        from wavetank.maps.fixed.polygon import PolygonBed

        return PolygonBed(*tank, _points(case), getattr(geometry, "rounding", 0.0))


def _points(case: Case) -> Reals:
    match geometry := case.settings.geometry:
        case Step():
            return np.array([[geometry.position, depth] for depth in geometry.depths])
        case Corners():
            from wavetank.maps.fixed.corners import corners_to_points

            middle = geometry.start + geometry.length / 2
            first = middle if geometry.position is None else geometry.position
            shape = geometry.depth, geometry.angles, geometry.positions
            return corners_to_points(*shape, first, geometry.rounding)
    assert isinstance(geometry, Polygon | Smooth)
    points = np.array(geometry.points or case.inputs["geometry"].values)
    if geometry.vertical == "elevation":
        points[:, 1] = (geometry.level or 0.0) - points[:, 1]
    return points


def _smooth_depth(case: Case, geometry: Smooth) -> Callable[[Reals], Reals]:
    if geometry.depth is not None:
        formula = parse_formula(geometry.depth, "xt")
        return lambda x: formula(x=x, t=0.0)
    places, depths = _points(case).T
    return lambda x: np.interp(x, places, depths)


def _check_step(step: Step) -> None:
    if not step.start < step.position < step.end:
        message = f"{step.position:g} m is not inside {step.extent}."
        raise RefusalError("geometry.position", f"{message} Move the step, or lengthen the tank.")
    if step.periodic and (step.rise or step.depths[0] != step.depths[1]):
        raise RefusalError(
            "geometry.ends",
            "periodic ends must be equally deep, and a step's are not. Use walls, or a polygon or "
            "smooth bed that returns to its first depth.",
        )
    if step.rise and step.rise.height >= 0.95 * (depth := step.depths[step.rise.side == "right"]):
        raise RefusalError(
            "geometry.rise.height",
            f"{step.rise.height:g} m brings the bed to the surface, from {depth:g} m down. "
            "Keep it under 95 % of that depth.",
        )


def _survey_rise(case: Case, step: Step, start_time: float) -> BedSurvey:
    rise = step.rise
    assert rise is not None

    def depth_at(x: Reals, t: Reals) -> Reals:
        is_right = x > step.position
        risen = rise.height * np.clip((t - start_time) / rise.duration, 0, 1)
        return np.take(step.depths, is_right) - risen * (is_right == (rise.side == "right"))

    return _survey(case, depth_at, start_time, [])


def _survey(case: Case, depth_at: DepthAt, start_time: float, kinks: list[float]) -> BedSurvey:
    geometry, span = case.settings.geometry, (start_time, start_time + case.settings.time.duration)
    x = np.linspace(geometry.start, geometry.end, _SAMPLES)
    return survey(depth_at, x, span, case.settings.physics.gravity, kinks)


def _trace_formula(case: Case, geometry: Smooth, start_time: float) -> BedLine:
    assert geometry.depth is not None
    formula, moving = parse_formula(geometry.depth, "xt"), is_moving(case)
    x = np.linspace(geometry.start, geometry.end, _SAMPLES)
    depth = formula(x=x, t=start_time)
    if not moving and np.isfinite(depth).all() and depth.min() <= 0:
        return _trace_dry_formula(geometry, formula)
    worst = (~((depth > 0) & np.isfinite(depth))).argmax()
    _check_depth(Sounding(depth[worst], x[worst], start_time), moving)
    motion, times = None, np.array([start_time])
    if moving:
        kinks = _kinks(case, formula, start_time)
        motion = _survey(case, lambda x, t: formula(x=x, t=t), start_time, kinks)
        if not case.is_stored:
            _check_depth(motion.least, moving)
            times = motion.times
    if geometry.periodic and not case.is_stored:
        _check_ends(formula(x=x[[0, -1]], t=times[:, None]), depth.max())
    return BedLine(x - 1j * depth, motion)


def _trace_dry_formula(geometry: Smooth, formula: Formula) -> BedLine:
    """A bed with a shore is mapped as a polygon, so a curve is followed by short sides."""
    from wavetank.maps.fixed.polyline import simplified, trace_bed

    x = np.linspace(geometry.start, geometry.end, 16 * _SAMPLES)
    points = simplified(np.column_stack([x, formula(x=x, t=0.0)]))
    try:
        line = trace_bed(geometry.start, geometry.length, geometry.periodic, points, shores=True)
    except MapError as error:
        raise RefusalError("geometry.depth", str(error)) from None
    return BedLine(line.vertices)


def _check_depth(found: Sounding, moving: bool) -> None:
    if found.rank <= 0:
        place = f"x = {found.x:.4g} m" + (f", t = {found.t:.4g} s" if moving else "")
        raise RefusalError(
            "geometry.depth",
            f"the formula gives a depth of {found.depth:.3g} m at {place}. Depths are "
            "positive and finite, and a moving bed must stay under the surface.",
        )


def _check_ends(depths: Reals, deepest: float) -> None:
    """`depths` has a row of the two ends' for each time."""
    left, right = depths[np.ptp(depths, axis=1).argmax()]
    if abs(left - right) > 1e-4 * deepest:
        raise RefusalError(
            "geometry.depth",
            f"the depth is {left:.6g} m at one periodic end and {right:.6g} m at the other. "
            "Make them equal, or use walls.",
        )


def _time_scale(case: Case, formula: Formula, start_time: float) -> tuple[float, float]:
    """√(h/g) for the mean depth, and how long a long wave takes to cross the tank."""
    geometry = case.settings.geometry
    depth = formula(x=np.linspace(geometry.start, geometry.end, _SAMPLES), t=start_time).mean()
    time_scale = math.sqrt(depth / case.settings.physics.gravity)
    return time_scale, geometry.length / depth * time_scale


def _kinks(case: Case, formula: Formula, start_time: float) -> list[float]:
    time_scale, crossing = _time_scale(case, formula, start_time)
    # The run takes a few steps past its end.
    horizon = case.settings.time.duration + 64 * time_scale + crossing
    return _zeros(formula.switches(), start_time, horizon, time_scale / 64)


def _moving_bed(case: Case, formula: Formula, start_time: float) -> BedMap:
    from wavetank.maps.moving.formula import MovingBed

    geometry, kinks = case.settings.geometry, _kinks(case, formula, start_time)
    time_scale, _ = _time_scale(case, formula, start_time)
    tank = geometry.start, geometry.length, geometry.periodic
    return MovingBed(*tank, lambda x, t: formula(x=x, t=t), start_time, kinks, time_scale)


def _zeros(
    functions: list[Callable[..., Reals]], start: float, span: float, spacing: float
) -> list[float]:
    """The times at which any of the functions changes sign, by bisection."""
    spacing *= 2 ** max(0, math.ceil(math.log2(span / spacing / 2**22)))
    times, found = start + spacing * np.arange(span / spacing + 2), []
    for function in functions:
        positive = function(times) > 0
        before = np.flatnonzero(positive[1:] != positive[:-1])
        low, high = times[before], times[before + 1]
        for _ in range(64):
            middle = (low + high) / 2
            same = (function(middle) > 0) == positive[before]
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        found.extend(np.where(positive[before], high, low))
    kinks = np.sort(found)
    return kinks[np.diff(kinks, prepend=start) > 1e-9 * spacing].tolist()


def _source_key(case: Case) -> str:
    geometry = case.settings.geometry
    keys = ("points", "file", "angles", "depths", "depth")
    return "geometry." + next(key for key in keys if getattr(geometry, key, None) is not None)


@contextmanager
def _blamed(case: Case) -> Iterator[None]:
    """Turns a map's refusal into one that names the key, and the line of a file."""
    try:
        yield
    except MapError as error:
        key, message, point = _source_key(case), str(error), getattr(error, "point", None)
        if point is not None and key == "geometry.file":
            message = f"{case.inputs['geometry'].place(point)}: {message}"
        elif point is not None:
            key += f".{point}"
        raise RefusalError(key, message) from None
