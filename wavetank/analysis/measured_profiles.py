"""Measurements along the tank: a surface profile, or wave heights and mean levels."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.headings import Heading
from wavetank.tables.quantities import ELEVATION, Names, Quantity, X
from wavetank.tables.table import Table, read_table
from wavetank.wording import counted, show

_LENGTH = Quantity("length", "m", Names(""), Names(""))
_HEIGHTS = Names("height heights hs hm hmo hsig hmean hrms hmax", "h")
# The first that fits a heading counts, since a crest may be headed `max - mean`.
_OTHERS = {
    "x": X.names,
    "crest": Names("crest crests max maximum"),
    "trough": Names("trough troughs min minimum"),
    "level": Names("mean level setup set mwl mws msl"),
}
_BY_COUNT = {
    2: ("x", "height"),
    3: ("x", "height", "level"),
    4: ("x", "level", "crest", "trough"),
}


class MeasuredHeights(NamedTuple):
    name: str
    x: Reals
    height: Reals | None
    level: Reals | None
    measure: str
    """`Hrms` or `Hmax` if the heading says so, or else `height`."""


def read_profile(
    path: Path, given: Sequence[int | str], span: tuple[float, float], warn: Callable[[str], None]
) -> Reals:
    """Rows of x and elevation."""
    columns = Columns(read_table(path))
    numbers = columns.choose([X, ELEVATION], given)
    if len(numbers) != 2:
        raise InputError(f"--columns names {len(numbers)} columns. A profile has x and elevation.")
    return _in_metres(columns, numbers, span, warn)


def read_heights(
    path: Path, given: Sequence[int | str], span: tuple[float, float], warn: Callable[[str], None]
) -> MeasuredHeights:
    table = read_table(path)
    columns = Columns(table)
    everything = [n for n in range(1, table.width + 1) if not columns.counts_rows(n)]
    roles = _roles(table, columns.choose([], given) if given else everything, warn)
    found = dict(zip(roles, _in_metres(columns, [*roles.values()], span, warn).T, strict=True))
    measure = next((name for name in ("height", "Hrms", "Hmax") if name in found), "height")
    height = found.get(measure)
    if height is None and "crest" in found and "trough" in found:
        # Some laboratories give a trough as a distance below the mean, without its sign.
        is_distance = (found["trough"] > 0).all()
        height = found["crest"] + found["trough"] * (1 if is_distance else -1)
    if height is None and "level" not in found:
        raise columns.refusal(
            "no column holds wave height or mean level. Choose with --columns X,HEIGHT,LEVEL."
        )
    return MeasuredHeights(path.name, found["x"], height, found.get("level"), measure)


def _roles(table: Table, numbers: list[int], warn: Callable[[str], None]) -> dict[str, int]:
    """What each column holds, x first: by the headings, or else by their number."""
    roles: dict[str, int] = {}
    for number in numbers:
        if role := _role(table.heading(number)):
            roles.setdefault(role, number)
    if "x" not in roles and numbers[0] not in roles.values():
        roles["x"] = numbers[0]
    if "x" in roles and len(roles) > 1:
        if unused := [show(table.heading(n).text) for n in numbers if n not in roles.values()]:
            warn(f"{table.name}: left out, as no wave height or mean level: {', '.join(unused)}.")
        return {"x": roles["x"]} | roles
    if len(numbers) not in _BY_COUNT:
        raise InputError(
            f"{table.name} has {counted(len(numbers), 'column')}, and no header that says which "
            "are x, wave height and mean level. Choose with --columns X,HEIGHT,LEVEL."
        )
    return dict(zip(_BY_COUNT[len(numbers)], numbers, strict=True))


def _role(heading: Heading) -> str | None:
    # Brackets may hold the name itself, as in `(zeta_max - mean)`.
    heading = heading._replace(name=heading.name.translate(str.maketrans("()", "  ")))
    words = {*heading.words}
    if heading.name.strip() == "h" or words & {"depth", "bed", "bottom"}:
        return None
    if _HEIGHTS.fit(heading) and not words & {"crest", "trough", "level"}:
        is_greatest = words & {"hmax", "max", "maximum"}
        return "Hrms" if words & {"hrms", "rms"} else "Hmax" if is_greatest else "height"
    role = next((role for role, names in _OTHERS.items() if names.fit(heading)), None)
    return "level" if not role and words in ({"eta"}, {"η"}, {"eta", "bar"}) else role


def _in_metres(
    columns: Columns, numbers: list[int], span: tuple[float, float], warn: Callable[[str], None]
) -> Reals:
    selected = columns.take(numbers, [columns.scale(number, _LENGTH) for number in numbers])
    for warning in selected.warnings:
        warn(warning)
    x = selected.values[:, 0]
    if not np.any((x >= span[0]) & (x <= span[1])):
        raise columns.refusal(
            f"its places, from x = {x.min():g} to {x.max():g} m, miss the picture's, from "
            f"{span[0]:g} to {span[1]:g} m. Give the tank the same origin with geometry.start."
        )
    return selected.values
