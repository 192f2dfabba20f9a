"""Which of a table's columns are gauges, and in what units."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.columns import Columns
from wavetank.tables.headings import Heading
from wavetank.tables.markers import markers
from wavetank.tables.quantities import BESIDE_GAUGES, ELEVATION, TIME
from wavetank.tables.rows import NUMBER
from wavetank.tables.table import Table, is_missing, to_numbers
from wavetank.tables.units import factor, parse_unit
from wavetank.wording import shorten, show

_LISTED = 8
_ALIKE = 3  # times as high, or as low, as the other gauges' waves
_UNLIKE = 20  # times as high
_PLACE = re.compile(
    r"\bx ?[=:] ?([-+−]?(?>\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:e[-+]?\d+)?+)(?![.,]?\d) ?([a-z]*)",
    re.IGNORECASE,
)
_DEGREES = re.compile(r"(?:°|º|\bdeg) ?[CF]\b|^T ?[(\[][CFK][)\]]")
_MAY_BE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")
_GAUGE, _UNREADABLE_GAUGE, _DOUBTFUL, _UNREADABLE, _NO_GAUGE = range(5)
"""What a column may be, from the likeliest gauge to the least."""

Clocks = dict[int | None, list[int]]
"""The columns of gauges, by that of their time. None stands for an interval."""


def usual_columns(columns: Columns, has_time: bool, warn: Callable[[str], None]) -> Clocks:
    """Every column that may be an elevation. The others are named in a warning."""
    table, everything = columns.table, range(1, columns.table.width + 1)
    times = [number for number in everything if _is_time(table.heading(number))]
    if has_time:
        times = _clocks(columns, times)
    elif times:
        heading = columns.name(times[0])
        raise InputError(f"{table.name} has a column of time, {heading}. Leave --interval out.")
    doubts = {number: _doubt(columns, number) for number in everything if number not in times}
    # A name or a unit may mislead, so it rules a column out only in favour of a likelier one.
    least = min([*doubts.values(), _UNREADABLE])
    gauges = [number for number, doubt in doubts.items() if doubt == least]
    gauges = _like_the_named(columns, gauges) if least == _GAUGE else gauges
    clocks: Clocks = {}
    for number in gauges:
        clocks.setdefault(_time_of(number, times, gauges[0]), []).append(number)
    if others := sorted({*everything} - {*gauges, *clocks, *times[:1]}):
        names = listed([columns.name(number) for number in others])
        warn(f"{table.name}: passed over, as no elevation: {names}. --columns chooses otherwise.")
    return clocks


def _like_the_named(columns: Columns, gauges: list[int]) -> list[int]:
    """Beside columns that are named as gauges, one that says nothing of itself, as `F1` does, is
    no gauge if it never changes or if it dwarfs them."""
    table = columns.table
    named = [number for number in gauges if ELEVATION.is_named_by(table.heading(number))]
    mute = [
        number
        for number in gauges
        if number not in named
        and not (columns.unit(number, "m") or _PLACE.search(table.heading(number).text))
    ]
    if not (named and mute):
        return gauges
    sizes = {}
    for number, values in zip(gauges, table.select(gauges, gaps=True).values.T, strict=True):
        kept = values[~(np.isnan(values) | np.isin(values, markers(values)))]
        sizes[number] = float(np.ptp(kept)) if kept.size else math.nan
    most = _UNLIKE * np.fmax.reduce([sizes[number] for number in named])
    others = {number for number in mute if most > 0 and (sizes[number] > most or not sizes[number])}
    return [number for number in gauges if number not in others]


def listed(names: Sequence[str]) -> str:
    more = len(names) - _LISTED
    return ", ".join(names[:_LISTED]) + f" and {more:,} more" * (more > 0)


def _is_time(heading: Heading) -> bool:
    """`T (°C)` is none."""
    return TIME.is_named_by(heading) and not _DEGREES.search(heading.text)


def _clocks(columns: Columns, named: list[int]) -> list[int]:
    """The columns that are named as time, or else the first."""
    table = columns.table
    if times := [number for number in named if _holds_numbers(table, number)] or named:
        return times
    if any(map(columns.counts_rows, range(1, table.width + 1))):
        raise InputError(
            f"{table.name} counts its rows, and names no column of time. Head that column time, "
            "put it first in --columns, or give the --interval between rows."
        )
    return [1]


def _time_of(gauge: int, times: list[int], first_gauge: int) -> int | None:
    """In pairs of time and gauge, each has its own. Otherwise the first is every gauge's."""
    own = [time for time in times if times[0] < first_gauge < time < gauge]
    return own[-1] if own else times[0] if times else None


def _doubt(columns: Columns, number: int) -> int:
    table = columns.table
    heading, group = table.heading(number), table.group(number)
    is_named = ELEVATION.is_named_by(heading)
    is_denied = ELEVATION.is_denied_by(heading) or TIME.is_named_by(heading)
    if is_denied or _DEGREES.search(heading.text) or columns.counts_rows(number):
        return _NO_GAUGE
    if all(is_missing(row[number - 1]) for row in table.sample):
        return _NO_GAUGE
    unit = columns.unit(number, "m")
    if not (unit or is_named) and parse_unit(group.unit or ""):
        unit = group.unit
    if is_named and unit and not parse_unit(unit):  # it is surely wanted, so it is refused
        return _GAUGE
    if (unit and not factor(unit, "m")) or not _holds_numbers(table, number):
        return _UNREADABLE_GAUGE if is_named else _UNREADABLE
    if is_named or _PLACE.search(heading.text):
        return _GAUGE
    is_other = BESIDE_GAUGES.fit(heading) or ELEVATION.is_denied_by(group)
    is_other |= BESIDE_GAUGES.fit(group) and not ELEVATION.is_named_by(group)
    return _DOUBTFUL if is_other or _runs_on(table, number) else _GAUGE


def _holds_numbers(table: Table, number: int) -> bool:
    cells = [row[number - 1] for row in table.sample]
    numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in cells)
    return numbers > 0 and 2 * numbers >= sum(not is_missing(cell) for cell in cells)


def _runs_on(table: Table, number: int) -> bool:
    """Whether it only rises, as a counter or a clock does."""
    values = to_numbers("\n".join(row[number - 1] for row in table.sample))
    steps = np.diff(values[~np.isnan(values)])
    if steps.size < 3 or (steps <= 0).any():
        return False
    values = table.select([number], gaps=True).values[:, 0]
    return bool((np.diff(values[~np.isnan(values)]) >= 0).all())


def scales_of(
    columns: Columns, gauges: list[int], sizes: Reals, unit: str | None, warn: Callable[[str], None]
) -> Reals:
    """What brings each gauge to metres. `sizes` are those of their waves, as they are written."""
    units = [columns.unit(number, "m") for number in gauges]
    stated = [at for at, each in enumerate(units) if each]
    if unit or not stated:
        return np.array([columns.scale(number, ELEVATION, unit) for number in gauges])
    scales = np.ones(len(gauges))
    scales[stated] = [columns.scale(gauges[at], ELEVATION) for at in stated]
    guesses: dict[str, list[str]] = {}
    for at in sorted({*range(len(gauges))} - {*stated}):
        like = stated[max(int(np.searchsorted(stated, at)) - 1, 0)]
        height = sizes[like] * scales[like]
        if scales[like] == 1 or not height / _ALIKE < sizes[at] < height * _ALIKE:
            units[at], scales[at] = units[like], scales[like]
        guesses.setdefault(units[at] or "m", []).append(columns.name(gauges[at]))
    for guess, names in guesses.items():
        warn(
            f"{columns.table.name}: only some gauges state a unit, and {guess} is assumed for "
            f"{listed(names)}. Put the unit in every heading, as in WG2 ({guess})."
        )
    return scales


def names_of(table: Table, gauges: list[int]) -> list[str]:
    names = [shorten(table.heading(number).name) for number in gauges]
    # A remark may have as many words as the table has columns. A number among them gives it away.
    is_remark = 0 < sum(bool(NUMBER.fullmatch(name)) for name in names) < len(names) / 2
    pairs = zip(names, map(table.label, gauges), strict=True)
    return [name if name and not is_remark else f"column {label}" for name, label in pairs]


def place_of(table: Table, number: int, warn: Callable[[str], None]) -> float:
    """As in `WG1 x=12.5 m`, and in the headings that `export` writes."""
    heading = table.heading(number).text
    if not (match := _PLACE.search(heading)):
        return math.nan
    metres = factor(match[2] or "m", "m") or math.nan
    place = float(to_numbers(match[1])[0]) * metres
    # No flume is a thousand metres long, but most are a thousand millimetres.
    if metres < 1 and _MAY_BE_THOUSANDS.fullmatch(match[1]):
        warn(
            f"{table.name}: {show(heading)} is read as x = {place:g} m. If its comma marks "
            "thousands, remove it, or give --x."
        )
    return place
