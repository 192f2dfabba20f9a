"""From the `geometry` section to a bed: first as a line, which is quick, then as a map.

Each kind's modules are imported only when a case needs them.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from wavetank.arrays import Complexes, Reals
from wavetank.bed_line import BedLine
from wavetank.case.case import Case
from wavetank.case.formula import Formula, parse_formula
from wavetank.case.geometry import Corners, Flat, ListedBed, Polygon, Smooth, Step
from wavetank.case.initial import Packet, Solitary
from wavetank.maps.base import BedMap, MapError
from wavetank.maps.fixed.flat import FlatBed
from wavetank.parts.base.bed_checks import (
    FORMULA_SAMPLES,
    ROUGH_FIT,
    check_depth,
    check_periodic_ends,
)
from wavetank.parts.base.findings import Findings, RefusalError
from wavetank.parts.base.part import Part, Site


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
        message = "rounding is a fraction of the depth, so a bed with dry land cannot have it."
        raise RefusalError("geometry.rounding", f"{message} Leave it out.")
    with_brinks = _with_brinks(line.vertices, points)
    if isinstance(geometry, ListedBed) and geometry.outfall:
        return BedLine(with_brinks, _source(case))
    if with_brinks.size > line.vertices.size:
        findings.notes.append(
            "The face at the tank's end is taken as a wall that nothing passes. For water to fall "
            "over its top, set geometry.outfall: true."
        )
    return BedLine(line.vertices, _source(case))


def _with_brinks(vertices: Complexes, points: Reals) -> Complexes:
    """A face at the tank's end is only a wall, unless water can fall over its top."""
    tops = points[[0, -1]] @ np.array([1, -1j])
    first, last = (
        [complex(end.real, top.imag)] * bool(top.imag >= 0 and top.imag > end.imag)
        for top, end in zip(tops, vertices[[0, -1]], strict=True)
    )
    return np.concatenate([first, vertices, last])


def _source(case: Case) -> float | None:
    if case.settings.wavemaker:
        return case.settings.geometry.start
    lone = (
        each for each in case.settings.initial_waves.values() if isinstance(each, Solitary | Packet)
    )
    return next((each.position for each in lone), None)


def build(site: Site, parts: Iterable[Part]) -> BedMap:
    """A part's own map of the bed, or else that of the geometry's kind."""
    case, geometry = site.findings.case, site.settings.geometry
    tank = geometry.start, geometry.length, geometry.periodic
    with _blamed(case):
        for part in parts:
            if own := part.bed_map(site):
                return own
        if isinstance(geometry, Flat):
            return FlatBed(geometry.start, geometry.length, geometry.depth, geometry.periodic)
        if isinstance(geometry, Smooth):
            from wavetank.maps.fixed.smooth import SmoothBed

            bed = SmoothBed(*tank, _smooth_depth(case, geometry))
            if bed.misfit > ROUGH_FIT * bed.depth:
                message = f"the map misses this bed by up to {bed.misfit:.2g} m at its corners."
                site.findings.warn(
                    _source_key(case), f"{message} kind: polygon follows them exactly."
                )
            return bed
        from wavetank.maps.fixed.polygon import PolygonBed

        points = _points(case)
        if (points[:, 1] <= 0).any():  # only in a face that is part of a wall
            points = np.column_stack([site.bed.points.real, -site.bed.points.imag])
        return PolygonBed(*tank, points, getattr(geometry, "rounding", 0.0))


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


def _trace_formula(case: Case, geometry: Smooth, start_time: float) -> BedLine:
    assert geometry.depth is not None
    formula = parse_formula(geometry.depth, "xt")
    x = np.linspace(geometry.start, geometry.end, FORMULA_SAMPLES)
    depth = formula(x=x, t=start_time)
    if not geometry.moves and np.isfinite(depth).all() and depth.min() <= 0:
        return _trace_dry_formula(geometry, formula, _source(case))
    worst = (~((depth > 0) & np.isfinite(depth))).argmax()
    check_depth(depth[worst], x[worst], start_time if geometry.moves else None)
    if geometry.periodic and not case.is_stored:
        check_periodic_ends(depth[None, [0, -1]], depth.max())
    return BedLine(x - 1j * depth)


def _trace_dry_formula(geometry: Smooth, formula: Formula, source: float | None) -> BedLine:
    """A bed with a shore is mapped as a polygon, so a curve is followed by short sides."""
    from wavetank.maps.fixed.polyline import simplified, trace_bed

    x = np.linspace(geometry.start, geometry.end, 16 * FORMULA_SAMPLES)
    points = simplified(np.column_stack([x, formula(x=x, t=0.0)]))
    try:
        line = trace_bed(geometry.start, geometry.length, geometry.periodic, points, shores=True)
    except MapError as error:
        raise RefusalError("geometry.depth", str(error)) from None
    return BedLine(line.vertices, source)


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
