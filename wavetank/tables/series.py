"""Tables that need no column of time or x, because their rows are evenly spaced."""

from pathlib import Path

import numpy as np

from wavetank.errors import InputError
from wavetank.tables.rows import (
    NUMBER,
    Rows,
    check_calculated,
    check_row_lengths,
    read_rows,
    split,
    trimmed,
    without_trailing_comment,
)
from wavetank.tables.structure import SAMPLED_ROWS, Layout, find_layout, fitness
from wavetank.tables.table import Table
from wavetank.wording import counted

_GLIMPSE = 2000  # characters that are enough to tell a row's separator
_SHORTEST_ROW = 4


def read_series(path: Path, sheet: str | None = None) -> Table:
    """A table that may have only one column, which may be written as one long row."""
    rows = _stood_up(path, read_rows(path, sheet))
    check_row_lengths(path, rows)
    layout = _layout(rows)
    if layout is None:
        check_calculated(str(path), rows.uncalculated or ())
        raise InputError(f"{path} holds no numbers. Give it a column of them.")
    if len(layout.positions) == 1:
        start, stop = layout.body.start, layout.body.stop
        count = stop - start - 1
        if count > 1 and rows.texts[start].strip(" \t,;") == str(count):  # a count of the rows
            layout = layout._replace(body=slice(start + 1, stop))
        _check_none_is_blank(path, rows, layout)
    table = Table(str(path), rows, layout)
    if table.width == 1 and table.names and _is_blank(rows, line := table.lines[0] - 1):
        table.warnings.append(
            f"{path}:{line}: the line is empty. If it is a missing sample, fill it in, since all "
            "the others come one row early. If not, delete it."
        )
    return table


def _is_blank(rows: Rows, line: int) -> bool:
    """Whether this line alone is empty, in a file that is not double-spaced."""
    is_alone = line - 1 in rows.lines and line + 2 in rows.lines
    return is_alone and line not in rows.lines and line not in rows.comments


def _layout(rows: Rows) -> Layout | None:
    """`0,5` is one number, unless a header names two columns."""
    several, single = find_layout(rows), find_layout(rows, fewest=1)
    if several and several.header.names and len(several.titles) < len(rows.texts) / 2:
        sample = rows.texts[several.body][:SAMPLED_ROWS]
        is_divided = several.separator in several.titles[0] or several.separator.isspace()
        if is_divided and 2 * fitness(sample, several.separator)[0] > len(sample):
            return several
    if single and len(single.positions) == 1 and single.separator == ";":
        # Only a semicolon that is there vouches for decimal commas.
        return find_layout(rows._replace(separators=("\t",)), fewest=1) or single
    return single


def _stood_up(path: Path, rows: Rows) -> Rows:
    """If the numbers are all in one row, a row for each of its cells. A label becomes a header."""
    if not 0 < len(rows.texts) < SAMPLED_ROWS:
        return rows
    index = int(np.argmax([len(row[: 2 * _GLIMPSE].rstrip("\t")) for row in rows.texts]))
    starts_with_number = [bool(NUMBER.match(row.lstrip(' \t",;'))) for row in rows.texts]
    if starts_with_number.count(True) == 1:
        index = starts_with_number.index(True)
    row = without_trailing_comment(rows.texts[index])
    glimpse = [row[:_GLIMPSE]]
    separator = max(rows.separators, key=lambda each: fitness(glimpse, each, _SHORTEST_ROW))
    others = [text[:_GLIMPSE] for at, text in enumerate(rows.texts) if at != index]
    if fitness([*glimpse, *others], separator, _SHORTEST_ROW)[0] != 1:
        return rows
    if not fitness(glimpse, separator, _SHORTEST_ROW)[0] or sum(starts_with_number) > _SHORTEST_ROW:
        return rows
    formulas = rows.uncalculated or ()
    check_calculated(str(path), (cell for cell in formulas if cell[0] == rows.lines[index]))
    cells = trimmed(split(row, separator))
    cells = cells[next(at for at, cell in enumerate(cells) if cell) :]
    texts = [*rows.texts[:index], *(cell or "-" for cell in cells)]
    lines = np.append(rows.lines[:index], np.full(len(cells), rows.lines[index]))
    return Rows(texts, lines, rows.comments, (";",) if separator == ";" else ("\t",))


def _check_none_is_blank(path: Path, rows: Rows, layout: Layout) -> None:
    """In one column an empty line may be an empty cell, and would shift all that follows."""
    lines = rows.lines[layout.body]
    steps = np.diff(lines) - np.diff(np.searchsorted(sorted(rows.comments), lines))
    if steps.size and (gaps := np.flatnonzero(steps > steps.min())).size:
        raise InputError(
            f"{path}:{lines[gaps[0]] + 1}: the line is empty, and may be a missing sample. Fill it "
            f"in, or delete it. The column has {counted(gaps.size, 'such gap')}."
        )
