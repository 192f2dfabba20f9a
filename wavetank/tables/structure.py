"""Finds the numbers in a laboratory's file: the separator, the first and last row, the header."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from wavetank.tables.header import HEADER_ROWS, Header, is_coordinate_row, names_time, read_header
from wavetank.tables.rows import (
    MISSING,
    NUMBER,
    SPACES,
    Rows,
    split,
    trimmed,
    without_trailing_comment,
)

SAMPLED_ROWS = 200

_MOST_COORDINATES = 4
_FEWEST_FULL = 4  # sampled rows, before a column may end
_STARTS_AS_NUMBER = re.compile(r"[-+−–]?[.,]?[0-9]")
_MISTYPED = re.compile(r"([^\s\d=:]+ )?\W?\d*[.,．]\w?\d+[^\s.,]{0,6}( \S+)?")
"""A sample with a slip or a word in it, which in a single column could pass for a header."""
_PLACE_WITH_COMMA = re.compile(r"(\b[xX] ?[=:] ?[-+]?\d+),(?=\d)")
_ROW_COUNT = re.compile(r"[1-9][0-9]*")
_RULE = re.compile(r"[-=_+|:*#\s]*")

_Pattern = tuple[bool, ...]
"""For each cell of a row, whether it is a number."""


class Layout(NamedTuple):
    separator: str
    body: slice
    """The rows that hold data."""
    span: int
    """The cells in a full row, without those that trailing separators leave."""
    positions: tuple[int, ...]
    """Where each column is among a row's cells. A margin of empty cells is no column."""
    header: Header
    header_cells: int
    """The cells in the row just above the data, whether or not they name the columns."""
    titles: tuple[str, ...]
    """The lines above the data, comments included."""
    coordinates: tuple[str, ...]
    """Those of them that give a place for each column."""
    is_ragged: bool
    """Columns end one after another, so that a short row lacks its last cells."""


def find_layout(rows: Rows, fewest: int = 2) -> Layout | None:
    """None if no row holds that many numbers."""
    sample = [
        without_trailing_comment(row) for row in rows.texts[:: len(rows.texts) // SAMPLED_ROWS + 1]
    ]
    telling = _without_prose(sample)
    separator = max(rows.separators, key=lambda separator: fitness(telling, separator, fewest))
    data = [cells for row in sample if sum(_pattern(cells := split(row, separator))) >= fewest]
    if not data:
        return None
    pattern = _usual_pattern(data)
    body = _find_body(rows.texts, separator, pattern)
    first = rows.texts[body.start]
    if body.start and body.stop > body.start + 1 and is_coordinate_row(first, separator):
        body = slice(body.start + 1, body.stop)

    titles = _titles(rows, body.start)
    above, coordinates = _header_rows(titles, separator)
    some = rows.texts[body][:: (body.stop - body.start) // SAMPLED_ROWS + 1]
    widths = [len(trimmed(split(without_trailing_comment(row), separator))) for row in some]
    is_ragged = _is_ragged(widths, separator, some)
    span = max(len(pattern), widths[0] * is_ragged)
    if separator == "," and above:  # as in `WG2 x=8,3 m`, where nobody quoted the comma
        joined = _PLACE_WITH_COMMA.sub(r"\1.", above[0])
        above[0] = joined if len(trimmed(split(joined, ","))) == span else above[0]
    heads = trimmed(split(above[0], separator)) if above else []
    if separator != SPACES and len(heads) > span:
        span = len(heads)
    positions = _positions(data, separator, span, heads)
    header = read_header(above, separator, positions)
    count = 0 if int(rows.lines[body.start]) - 1 in rows.comments else len(heads)
    return Layout(separator, body, span, positions, header, count, titles, coordinates, is_ragged)


def _without_prose(sample: list[str]) -> list[str]:
    """A title with two numbers in it would count as a row that only spaces can divide."""
    rows = [row for row in sample if sum(map(str.isalpha, row)) <= sum(map(str.isdigit, row))]
    return rows if 2 * len(rows) > len(sample) else sample


def _header_rows(titles: tuple[str, ...], separator: str) -> tuple[list[str], tuple[str, ...]]:
    """The rows that may be a header, and those of coordinates that stand among them."""
    near = titles[: HEADER_ROWS + _MOST_COORDINATES]
    coordinates = tuple(row for row in near if is_coordinate_row(row, separator))
    # Without a column of time, `x,5,10` is itself the header of profiles at two times.
    if not any(names_time(row, separator) for row in near if separator in row):
        coordinates = ()
    rows = [row for row in near if row not in coordinates][:HEADER_ROWS]
    return [row for row in rows if not _is_rule_or_count(row)], coordinates


def _is_ragged(widths: list[int], separator: str, sample: list[str]) -> bool:
    """A few long rows at the top may be titles, and commas may be decimal marks."""
    if len(widths) < _FEWEST_FULL + 2 or (separator == "," and "." not in "".join(sample)):
        return False
    never_grows = all(after <= before for before, after in pairwise(widths))
    return never_grows and widths[0] == widths[_FEWEST_FULL - 1] > widths[-2]


def _pattern(cells: list[str]) -> _Pattern:
    return tuple(bool(NUMBER.fullmatch(cell)) for cell in trimmed(cells))


def fitness(sample: list[str], separator: str, fewest: int = 2) -> tuple[int, int]:
    """A separator should give many rows of numbers, with little else in them."""
    rows = litter = 0
    for row in sample:
        if fewest > 1 and separator != SPACES and separator not in row:
            continue
        cells = [cell for cell in split(row, separator) if cell]
        if (numbers := sum(_pattern(cells))) >= fewest:
            rows += 1
            litter += len(cells) - numbers
    return rows, -litter


def _usual_pattern(data: list[list[str]]) -> _Pattern:
    # Titles can hold numbers too, so ties go to the rows that are all numbers, then to the last.
    counts = Counter(_pattern(cells) for cells in reversed(data))
    return max(counts, key=lambda pattern: (counts[pattern], all(pattern)))


def _find_body(texts: list[str], separator: str, pattern: _Pattern) -> slice:
    def cells(index: int) -> list[str]:
        return split(without_trailing_comment(texts[index]), separator)

    start = next(index for index in range(len(texts)) if _pattern(cells(index)) == pattern)
    # Faulty rows at either end are kept, to be reported, and not lost among titles and footers.
    while start > 0 and _looks_like_data(cells(start - 1), pattern):
        start -= 1
    if start > 1 and _is_row_under_header(cells(start - 1), cells(start - 2), pattern):
        start -= 1
    stop = len(texts)
    while stop > start + 1 and _is_footer(cells(stop - 1), pattern):
        stop -= 1
    return slice(start, stop)


def _looks_like_data(cells: list[str], pattern: _Pattern) -> bool:
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and _ROW_COUNT.fullmatch(filled[0]) and len(cells) < len(pattern):
        return False
    if pattern == (True,) and _MISTYPED.fullmatch(" ".join(filled)):  # spaces may have divided it
        return True
    expected = [cell for cell, is_number in zip(cells, pattern, strict=False) if is_number]
    if not any(expected) or _RULE.fullmatch("".join(cells)):
        return False
    if len(trimmed(cells)) <= len(pattern) and NUMBER.fullmatch(expected[0]):
        return True
    # A date alone on its line starts as a number does.
    if len(filled) == 1 and not MISSING.fullmatch(filled[0]):
        return sum(pattern) == 1 and bool(_MISTYPED.fullmatch(filled[0]))
    if all(MISSING.fullmatch(cell) or _STARTS_AS_NUMBER.match(cell) for cell in expected):
        return True
    first, *others = expected
    return bool(others) and all(map(NUMBER.fullmatch, others)) and any(map(str.isdigit, first))


def _is_row_under_header(cells: list[str], above: list[str], pattern: _Pattern) -> bool:
    """Whether a row of words and numbers is faulty data, and not a header such as `t,5,10`."""
    row, header = _pattern(cells), _pattern(above)
    has_one_word = row.count(False) == 1 and sum(row) >= max(sum(pattern) - 1, 1)
    return has_one_word and len(header) == len(pattern) and not any(header)


def _is_footer(cells: list[str], pattern: _Pattern) -> bool:
    return not any(_pattern(cells)) and not _looks_like_data(cells, pattern)


def _titles(rows: Rows, start: int) -> tuple[str, ...]:
    """Titles and comments, nearest first."""
    above = {line: text for line, text in rows.comments.items() if line < rows.lines[start]}
    above |= zip(rows.lines[:start].tolist(), rows.texts, strict=False)
    return tuple(above[line] for line in sorted(above, reverse=True)[:SAMPLED_ROWS])


def _is_rule_or_count(row: str) -> bool:
    return bool(_RULE.fullmatch(row) or _ROW_COUNT.fullmatch(row.strip()))


def _positions(
    data: list[list[str]], separator: str, span: int, header: list[str]
) -> tuple[int, ...]:
    rows = [*data, header] if len(header) == span else data
    used = [index for index in range(span) if any(any(row[index : index + 1]) for row in rows)]
    # Tabs are often doubled to line columns up. Between other separators, a gap is a column.
    return tuple(used if separator == "\t" else range(used[0], span))
