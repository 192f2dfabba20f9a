"""Which way a bed's points run, and which way is up."""

from dataclasses import replace

import numpy as np

from wavetank.arrays import Reals
from wavetank.case.case import Case, Mistake
from wavetank.case.geometry import ListedBed, Polygon

_FROM_THE_RIGHT = "is listed from right to left, and is read as that bed"
_FOR_AN_OVERHANG = "begin with a point to the left of the last"


def settle_bed(case: Case) -> Case:
    """The case with its bed listed from left to right."""
    bed = case.settings.geometry
    if not isinstance(bed, ListedBed) or not (bed.points or bed.file):
        return case
    key = "geometry.points" if bed.points else "geometry.file"
    points = np.array(bed.points) if bed.points else case.inputs["geometry"].values
    x, depth = points.T
    if bed.vertical == "elevation":
        depth = (bed.level or 0.0) - depth
    if (depth <= 0).all():
        case.refuse([Mistake(key, _explain_dry_bed(bed, points[:, 1]))])
    if x[0] <= x[-1]:
        return case
    if not (isinstance(bed, Polygon) and _may_be_an_overhang(bed, x, depth)):
        return replace(_reversed(case, bed), notes=(*case.notes, f"The bed {_FROM_THE_RIGHT}."))
    # An overhang is drawn with faces, and by hand. A survey from the far end only runs back.
    if (np.diff(x) < 0).all() or (bed.file and (np.diff(x) <= 0).all()):
        case, doubt = _reversed(case, bed), f"the bed {_FROM_THE_RIGHT}. For an overhang, "
        doubt += f"{_FOR_AN_OVERHANG}."
    else:
        doubt = (
            "the points end to the left of where they begin, and are read as an overhang. For a "
            f"bed listed from right to left, reverse them. Otherwise {_FOR_AN_OVERHANG}."
        )
    return replace(case, warnings=(*case.warnings, Mistake(key, doubt)))


def _may_be_an_overhang(bed: Polygon, x: Reals, depth: Reals) -> bool:
    """As listed, the level beds on either side overlap, and the points must pass between them."""
    if x[0] >= bed.end or x[-1] <= bed.start or depth[0] == depth[-1]:
        return False
    top, bottom = sorted(depth[[0, -1]])
    between = depth[1:-1][(x[1:-1] >= x[-1]) & (x[1:-1] <= x[0])]
    return bool(np.all((between >= top) & (between < bottom)))


def _reversed(case: Case, bed: ListedBed) -> Case:
    if bed.points:
        return case.but(geometry=bed.but(points=bed.points[::-1]))
    table = case.inputs["geometry"]
    lines = None if table.lines is None else table.lines[::-1]
    written = table.values if table.as_written is None else table.as_written
    table = replace(table, values=table.values[::-1].copy(), lines=lines, as_written=written)
    return replace(case, inputs={**case.inputs, "geometry": table})


def _explain_dry_bed(bed: ListedBed, values: Reals) -> str:
    if bed.vertical == "elevation":
        return (
            f"the bed's lowest point, at {values.min():g} m, is not under the water's level, "
            f"{bed.level or 0:g} m. Give level, on the same datum as the bed."
        )
    return (
        "no point is under water, since depths are positive. If these are elevations, add "
        "vertical: elevation, and the water's level."
    )
