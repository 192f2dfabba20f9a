"""Finds the numbers in a laboratory's file: the separator, the first and last row, the header."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from wavetank.tables.headings import is_row_of_units, with_unit
from wavetank.tables.rows import MISSING, SPACES, Rows, split, trimmed, without_trailing_comment

SAMPLED_ROWS = 200
HEADER_ROWS = 4
"""How far above the numbers a header is looked for."""

NUMBER = re.compile(r"[-+−–]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eEdD][-+−–]?[0-9]+)?")

_STARTS_AS_NUMBER = re.compile(r"[-+−–]?[.,]?[0-9]")
_MISTYPED = re.compile(r"([^\s\d=:]+ )?\W?\d*[.,．]\w?\d+[^\s.,]{0,6}( \S+)?")
"""A sample with a slip or a word in it, which in a single column could pass for a header."""
_ROW_COUNT = re.compile(r"[1-9][0-9]*")
_LABEL = re.compile(r"^\s*(?:units?|columns?|fields?|variables?)\s*[:=]\s*", re.IGNORECASE)
_REMARK = re.compile(r"\s(?:[#%!]|//) +[^\W\d].*")
_RULE = re.compile(r"[-=_+|:*#\s]*")
_NAME_WITH_UNIT = re.compile(r"(?:[^\s(\[]+ ?)?[(\[][^)\]]*[)\]](?!\S)|\S+")
_WIDE_GAP = re.compile(r"\s*\t\s*|\s{2,}")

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
    names: tuple[str, ...]
    """One for each column, or none."""
    header_cells: int
    """The cells in the row just above the data, whether or not they name the columns."""
    titles: tuple[str, ...]
    """The lines above the data, comments included."""


def find_layout(rows: Rows, fewest: int = 2) -> Layout | None:
    """None if no row holds that many numbers."""
    sample = [
        without_trailing_comment(row) for row in rows.texts[:: len(rows.texts) // SAMPLED_ROWS + 1]
    ]
    separator = max(rows.separators, key=lambda separator: fitness(sample, separator, fewest))
    data = [cells for row in sample if sum(_pattern(cells := split(row, separator))) >= fewest]
    if not data:
        return None
    pattern = _usual_pattern(data)
    body = _find_body(rows.texts, separator, pattern)

    titles = _titles(rows, body.start)
    above = [row for row in titles[:HEADER_ROWS] if not _is_rule_or_count(row)]
    span = len(pattern)
    header = trimmed(split(above[0], separator)) if above else []
    if separator != SPACES and len(header) > span:
        span = len(header)
    positions = _positions(data, separator, span, header)
    names = _find_names(above, separator, positions)
    is_comment = int(rows.lines[body.start]) - 1 in rows.comments
    return Layout(separator, body, span, positions, names, 0 if is_comment else len(header), titles)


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


def _find_names(above: list[str], separator: str, positions: tuple[int, ...]) -> tuple[str, ...]:
    """The nearest row with a name for each column. A row of units beside it joins the names."""
    width, headers = len(positions), []
    for row in above:
        readings = _readings(_LABEL.sub("", row), separator, positions)
        if cells := next((cells for cells in readings if len(cells) == width), None):
            headers.append(cells)
    for index, cells in enumerate(headers):
        is_last = index + 1 == len(headers)
        if is_row_of_units(cells, under_names=not is_last and index < 2):
            names = [""] * width if is_last else headers[index + 1]
            if index and (is_last or not _repeats_or_is_blank(headers[0])):
                names = headers[0]
            return tuple(map(with_unit, names, cells))
    return tuple(headers[0]) if headers else ()


def _repeats_or_is_blank(cells: list[str]) -> bool:
    """As a logger's third row of header does, which says how each channel was sampled."""
    return len({*cells, ""}) <= len(cells)


def _readings(row: str, separator: str, positions: tuple[int, ...]) -> Iterator[list[str]]:
    """The ways to divide a header, which is often typed less strictly than the data."""
    if remark := _REMARK.search(row):
        yield from _readings(row[: remark.start()], separator, positions)
    cells = trimmed(split(row, separator))
    missing = positions[-1] + 1 - len(cells)
    # The last columns may have no unit.
    is_short = missing > 0 and separator in row and is_row_of_units(cells, under_names=False)
    if separator != SPACES and (not missing or is_short):
        yield [[*cells, *[""] * missing][position] for position in positions]
    if '"' not in row:
        yield _WIDE_GAP.split(row.strip())
    for other in ",;":
        yield trimmed(split(row, other))
    words = split(row, SPACES) if '"' in row else _NAME_WITH_UNIT.findall(row)
    yield words
    yield split(row, SPACES)
    if len(words) > 1 and is_row_of_units(words, under_names=False):
        yield words + [""] * (len(positions) - len(words))
