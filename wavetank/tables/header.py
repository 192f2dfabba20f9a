"""Reads the rows above a table's numbers: the names, their units, and headings that span them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wavetank.tables.headings import is_row_of_units, read_heading, stated_units, with_unit
from wavetank.tables.quantities import ELEVATION, TIME
from wavetank.tables.rows import NUMBER, SPACES, split, trimmed
from wavetank.tables.units import parse_unit

HEADER_ROWS = 4
"""How far above the numbers a header is looked for."""

_LABEL = re.compile(r"^\s*(?:units?|columns?|fields?|variables?)\s*[:=]\s*", re.IGNORECASE)
_REMARK = re.compile(r"\s(?:[#%!]|//) +[^\W\d].*")
_NAME_WITH_UNIT = re.compile(r"(?:[^\s(\[]+ ?)?[(\[][^)\]]*[)\]](?!\S)|\S+")
_WIDE_GAP = re.compile(r"\s*\t\s*|\s{2,}")
_COORDINATE = re.compile(r"(?:[xyz](?![^\W_])|pos|loc|coord|dist|depth|chainage)\D*", re.IGNORECASE)
_HOLDS_A_VALUE = re.compile(r"^[-+]?\d|[=:]\s*\d|(?<!\S)[-+]?\d+[.,]\d")


class Header(NamedTuple):
    names: tuple[str, ...] = ()
    """One for each column, or none."""
    groups: tuple[str, ...] = ()
    """For each name, a heading that it may share with its neighbours, as `Elevation (mm)`."""


def is_coordinate_row(row: str, separator: str) -> bool:
    """A label such as `x (m)`, and then a number for each of several gauges."""
    label, *places = [cell for cell in split(row, separator) if cell] or [""]
    is_labelled = len(places) > 1 and bool(_COORDINATE.fullmatch(label))
    return is_labelled and all(map(NUMBER.fullmatch, places))


def names_time(row: str, separator: str) -> bool:
    return any(TIME.is_named_by(read_heading(cell)) for cell in split(row, separator)[:3])


def read_header(above: list[str], separator: str, positions: tuple[int, ...]) -> Header:
    """The nearest row with a name for each column. A row of units beside it joins the names."""
    full: dict[int, list[str]] = {}
    for index, row in enumerate(above):
        readings = _readings(_LABEL.sub("", row), separator, positions)
        if cells := next((cells for cells in readings if len(cells) == len(positions)), None):
            full[index] = cells
    placed = _placed(above, separator, positions)
    if not full:  # names may stop short, if the last one heads all the columns that are left
        short = ((index, cells) for index, cells in placed.items() if _ends_with_unit(cells))
        full = dict(list(short)[:1])
    if not full:
        return Header()
    nearest = min(full)
    below = placed.get(nearest - 1, [])
    # The last name may stand in the row above the others, if it is merged downward.
    if not all(full[nearest]) and sum(map(bool, below)) > 1:
        full = {nearest - 1: below} | full
    names, units = _names_and_units(full)
    own, stated = full.get(names, [""] * len(positions)), full.get(units)
    others = [cells for index, cells in (placed | full).items() if index not in (names, units)]
    # A heading that is merged downward leaves its name in the upper row.
    own = [
        name or next((cells[at] for cells in others if _is_heading(cells[at])), "")
        for at, name in enumerate(own)
    ]
    spans = [_spread(cells) for cells in others if not _is_setting(cells, own[0])]
    spans.append(_spread_over_blanks(own))
    if stated:
        spans.append(list(_shared(own, stated)))
        own = list(map(with_unit, own, stated))
    return Header(tuple(own), tuple(map(_most_telling, zip(*spans, strict=True))))


def _names_and_units(full: dict[int, list[str]]) -> tuple[int, int]:
    """Which of the rows they are, or -1."""
    order = list(full)
    for at, index in enumerate(order):
        is_last = at + 1 == len(order)
        if is_row_of_units(full[index], under_names=not is_last and at < 2):
            if at and (is_last or not _repeats_or_is_blank(full[order[0]])):
                return order[0], index
            return -1 if is_last else order[at + 1], index
    return order[0], -1


def _repeats_or_is_blank(cells: list[str]) -> bool:
    """As a logger's third row of header does, which says how each channel was sampled."""
    return len({*cells, ""}) <= len(cells)


def _placed(above: list[str], separator: str, positions: tuple[int, ...]) -> dict[int, list[str]]:
    """The rows of words, with each cell over its column."""
    placed = {}
    for index, row in enumerate(above):
        cells = trimmed(split(row, separator))
        if separator == SPACES:  # which show no empty cells, so only the time's place is sure
            cells = _WIDE_GAP.split(row.strip()) if _WIDE_GAP.search(row.strip()) else _words(row)
            if len(cells) != 2 or not TIME.is_named_by(read_heading(cells[0])):
                continue
        if len(cells) <= positions[-1] + 1 and not any(map(NUMBER.fullmatch, cells)):
            placed[index] = _at(positions, cells)
    return placed


def _at(positions: tuple[int, ...], cells: list[str]) -> list[str]:
    return [cells[position] if position < len(cells) else "" for position in positions]


def _has_unit(cell: str) -> bool:
    return bool(cell and parse_unit(read_heading(cell).unit or ""))


def _is_heading(cell: str) -> bool:
    return bool(cell) and not (NUMBER.fullmatch(cell) or _HOLDS_A_VALUE.search(cell))


def _ends_with_unit(cells: list[str]) -> bool:
    filled = trimmed(cells)
    return len(filled) > 1 and _has_unit(filled[-1]) and all(map(_is_heading, filled[1:]))


def _most_telling(headings: Sequence[str]) -> str:
    return max(headings, key=lambda heading: (_has_unit(heading), bool(heading)))


def _is_setting(cells: list[str], first_name: str) -> bool:
    """As `Wavemaker,piston` is: a label and its value, which head no columns."""
    first = cells[0]
    if first in ("", first_name) or _has_unit(first) or first.lower().startswith("unit"):
        return False
    return any(cells[1:]) and not any(TIME.is_named_by(read_heading(cell)) for cell in cells)


def _spread(cells: list[str]) -> list[str]:
    """A heading reaches to the next one, as a merged cell does.

    One in the first column is that column's own, or a title, unless it names the elevation.
    """
    first, *rest = cells
    if any(cell and not _is_heading(cell) for cell in cells):
        return [""] * len(cells)
    is_over_all = not any(rest) and ELEVATION.is_named_by(read_heading(first))
    spread, reaching = [first if any(rest) else ""], first if is_over_all else ""
    for cell in rest:
        reaching = cell or reaching
        spread.append(reaching)
        if cell and TIME.is_named_by(read_heading(cell)):
            reaching = ""
    return spread


def _spread_over_blanks(names: list[str]) -> list[str]:
    return ["" if name else group for name, group in zip(names, _spread(names), strict=True)]


def _shared(names: Sequence[str], units: Sequence[str]) -> Iterator[str]:
    """In a row of units, one reaches over the blanks under like names, as `WG2` is to `WG1`."""
    stem = reaching = ""
    for name, unit in zip(names, units, strict=True):
        like = re.sub(r"[\d\s.,]", "", name)
        if unit or like != stem:
            stem, reaching = like, with_unit(name, unit) if unit else ""
        yield "" if unit else reaching


def _readings(row: str, separator: str, positions: tuple[int, ...]) -> Iterator[list[str]]:
    """The ways to divide a header, which is often typed less strictly than the data."""
    if remark := _REMARK.search(row):
        yield from _readings(row[: remark.start()], separator, positions)
    cells = trimmed(split(row, separator))
    missing = positions[-1] + 1 - len(cells)
    # The last columns may have no unit.
    is_short = missing > 0 and separator in row and is_row_of_units(cells, under_names=False)
    if separator != SPACES and (not missing or is_short):
        yield _at(positions, cells)
    if '"' not in row:
        yield _WIDE_GAP.split(row.strip())
    for other in ",;":
        yield trimmed(split(row, other))
    words = _words(row)
    # In a row that was saved from a sheet, the words of one heading are not several names.
    if (
        separator != SPACES
        and missing
        and _ends_with_unit(cells)
        and len(stated_units(cells[-1])) < 2
    ):
        return
    yield words
    if not stated_units(row):
        yield split(row, SPACES)
    if len(words) > 1 and is_row_of_units(words, under_names=False):
        yield words + [""] * (len(positions) - len(words))


def _words(row: str) -> list[str]:
    return split(row, SPACES) if '"' in row else _NAME_WITH_UNIT.findall(row)
