"""From `--vary` and `--table` to the values of each member. Values stay text, as for `--set`."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain, product
from pathlib import Path
from typing import NamedTuple

from wavetank.case.document import TEXT_KEYS
from wavetank.case.overrides import parse_override
from wavetank.case.validation import unit_of_key
from wavetank.errors import InputError
from wavetank.tables.cells import read_cells
from wavetank.tables.headings import stated_units
from wavetank.tables.units import factor
from wavetank.wording import show

MAX_MEMBERS = 100_000
VARY = "--vary"

_NUMBER = r"\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?\s*"
_RANGE = re.compile(rf"{_NUMBER}(?::{_NUMBER})+")
_UNITS = re.compile(r" ?[(\[](?!\d+\])")
_TOTAL = re.compile(
    r"(grand |sub-?)?(totals?|sum|summe|gesamt|somme|totaal|totalt):?", re.IGNORECASE
)
_STATISTIC = re.compile(r"(mean|average|avg|median|min|max|count|std|stdev)\.?:?", re.IGNORECASE)
# As in YAML, a quote only counts at the start of a value.
_PIECES = re.compile(r"""(?:^|(?<=[,:\[{]))\s*(?:"(?:\\.|[^"\\])*"|'(?:''|[^'])*')|.""", re.DOTALL)


class Value(NamedTuple):
    text: str
    """Empty where a table's cell is, which leaves the case as it was."""
    place: str
    """Where it was written: `--vary`, or `runs.csv:7`."""


class Variations(NamedTuple):
    keys: list[str]
    rows: list[tuple[Value, ...]]
    """One for each member. The last key changes fastest."""
    warnings: tuple[str, ...] = ()


def expand(variations: Sequence[str], table: Path | None) -> Variations:
    """Every combination of a row of the table with a value of each `KEY=A,B,C`."""
    axes = [*([_read_table(table)] if table else []), *map(_read_variation, variations)]
    keys = [key for axis in axes for key in axis.keys]
    if repeated := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{repeated[0]} is varied twice. Give all its values in one place.")
    _check_count(math.prod(len(axis.rows) for axis in axes), "this sweep")
    rows = [tuple(chain(*rows)) for rows in product(*(axis.rows for axis in axes))]
    return Variations(keys, rows, tuple(chain(*(axis.warnings for axis in axes))))


def _check_count(count: int, what: str) -> None:
    if count > MAX_MEMBERS:
        amount = f"{count:,}" if count < 10**12 else f"{Decimal(count):.1e}"
        raise InputError(
            f"{what} would have {amount} members, and the limit is {MAX_MEMBERS:,}. "
            "Take fewer values, or split it."
        )


def _holds_text(key: str) -> bool:
    return key.rpartition(".")[2] in TEXT_KEYS


def _read_table(path: Path) -> Variations:
    header, rows, lines = read_cells(path)
    keys = [_key(_UNITS.split(heading)[0], str(path)) for heading in header]
    scales = [_scale(heading, key, path) for heading, key in zip(header, keys, strict=True)]
    values, warnings = list[tuple[Value, ...]](), list[str]()
    for row, line in zip(rows, lines, strict=True):
        place = f"{path}:{line}"
        if values and (label := _summary_label(row, keys, rows[0])):
            warnings.append(f"{place}: the row {show(label)} sums up the others, and is no member.")
        else:
            cells = zip(row, scales, strict=True)
            values.append(tuple(Value(_scaled(*cell, place), place) for cell in cells))
    return Variations(keys, values, tuple(warnings))


def _summary_label(row: list[str], keys: list[str], first_row: list[str]) -> str | None:
    """A member may well be called Mean or Max, so those count only in the place of a number."""
    label, key, above = next(each for each in zip(row, keys, first_row, strict=True) if each[0])
    is_misplaced = re.fullmatch(_NUMBER, above) and not _holds_text(key)
    is_summary = _TOTAL.fullmatch(label) or (is_misplaced and _STATISTIC.fullmatch(label))
    return label if is_summary else None


def _scale(heading: str, key: str, path: Path) -> float:
    """What brings a column from the unit in its heading to its key's."""
    stated = heading[len(_UNITS.split(heading)[0]) :].strip()
    if not stated.strip("()[]- "):
        return 1.0
    wanted = unit_of_key(key)
    scales = {factor(unit, wanted or "") for unit in stated_units(heading)}
    if len(scales) == 1 and (scale := scales.pop()):
        return scale
    remedy = f"is in {wanted}. Convert the column" if wanted else "has no unit. Take that out"
    raise InputError(f"{path}: the header {show(heading)} gives {stated}, but {key} {remedy}.")


def _scaled(cell: str, scale: float, place: str) -> str:
    if scale == 1 or not cell:
        return cell
    if not re.fullmatch(_NUMBER, cell):
        raise InputError(
            f"{place}: {show(cell)} is no plain number, so its column's unit cannot be converted. "
            "Write one, or take the unit out of the header."
        )
    return f"{float(cell) * scale:.12g}"


def _read_variation(variation: str) -> Variations:
    name, equals, listed = variation.partition("=")
    if not equals or not listed.strip():
        raise InputError(
            f"{VARY}: {show(variation)} is not KEY=A,B,C. Write it as time.duration=30,60."
        )
    key, texts = _key(name, VARY), []
    for item in _split(listed):
        if not item:
            raise InputError(f"{VARY}: {key}: {show(listed)} has an empty value. Remove its comma.")
        is_range = _RANGE.fullmatch(item) and not _holds_text(key)
        texts += _range(item, f"{VARY}: {key}: {show(item)}") if is_range else [item]
        _check_count(len(texts), f"{VARY}: {key}: this")
    return Variations([key], [(Value(text, VARY),) for text in texts])


def _key(name: str, place: str) -> str:
    try:
        key = parse_override(f"{name}=0").key
    except InputError:
        raise InputError(
            f"{place}: {show(name)} is not a key. Write it as time.duration."
        ) from None
    if key == "output.file":
        raise InputError(f"{place}: output.file: a sweep names its own results. Leave it out.")
    return key


def _split(listed: str) -> Iterator[str]:
    """The items between those commas that are in no brackets and no quotes."""
    start = depth = 0
    for piece in _PIECES.finditer(listed):
        depth += (piece[0] in ("(", "[", "{")) - (depth > 0 and piece[0] in (")", "]", "}"))
        if piece[0] == "," and not depth:
            yield listed[start : piece.start()].strip()
            start = piece.end()
    yield listed[start:].strip()


def _range(text: str, what: str) -> list[str]:
    """Counted in decimal, so that 0.1:0.3:0.1 ends at exactly 0.3."""
    if text.count(":") != 2:
        raise InputError(f"{what} is not a range. Write start:stop:step, as in 1:2:0.25.")
    start, stop, step = map(Decimal, text.split(":"))
    if not step or (stop - start) / step < 0:
        raise InputError(f"{what} never reaches {stop}. Write start:stop:step, as in 1:2:0.25.")
    if abs(step) > abs(stop - start) > 0:
        raise InputError(f"{what} has a step longer than the range. Write start:stop:step.")
    count = int((stop - start) / step) + 1
    _check_count(count, what)
    return [f"{start + index * step:f}" for index in range(count)]
