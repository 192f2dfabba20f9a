"""Tables of numbers, as laboratories save them."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.headings import Heading, read_heading
from wavetank.tables.input import Input
from wavetank.tables.rows import (
    MISSING,
    NUMBER,
    SPACES,
    Rows,
    check_calculated,
    check_row_lengths,
    is_remark,
    may_hold_comment,
    read_rows,
    split,
    splitter,
    trimmed,
    without_trailing_comment,
)
from wavetank.tables.structure import Layout, find_layout
from wavetank.wording import counted, shorten, show, suggest

CHUNK_CELLS = 100_000
"""Cells converted at a time, which bounds the memory that they take."""

_SAMPLE = 48  # rows that show what a column holds
_TO_PYTHON = str.maketrans(",dD−–", ".ee--")
_FOREIGN_TO_NUMBERS = re.compile(r"[^0-9eE.+\-\s]")
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}|[^,]*")
_GROUPED_DIGITS = re.compile(r"[-+]?\d{1,3}([,. ']\d{3})+([.,]\d*)?")
_DATE_OR_CLOCK = re.compile(r"\d+:\d\d|\d+([-/.])\d+\1\d+")


def read_table(path: str | Path, sheet: str | None = None) -> "Table":
    """A table of two or more columns."""
    return table_of(Path(path), read_rows(Path(path), sheet))


def table_of(path: Path, rows: Rows) -> "Table":
    check_row_lengths(path, rows)
    layout = find_layout(rows)
    if layout is None:
        check_calculated(str(path), rows.uncalculated or ())
        raise InputError(_explain_no_numbers(path, rows))
    return Table(str(path), rows, layout)


class Table:
    """A file's data rows. Cells become numbers when selected, so other columns may hold text.

    Columns are numbered from 1, without the blank ones. `find` and `label` turn those numbers
    from and into the user's, which in a workbook count the blank columns too.
    """

    def __init__(self, name: str, rows: Rows, layout: Layout) -> None:
        self.name = name
        self.names, self._groups = layout.header
        self.titles, self.coordinates = layout.titles, layout.coordinates
        self.width = len(layout.positions)
        self.lines = rows.lines[layout.body]
        self.warnings: list[str] = []
        self._layout = layout
        self._formulas = rows.uncalculated
        self._rows = rows.texts[layout.body]
        if may_hold_comment("\n".join(self._rows)):
            self._rows = [without_trailing_comment(row) for row in self._rows]
        self._split = splitter(layout.separator, quoted=any('"' in row for row in self._rows))
        self._are_all_whole = set(map(len, map(self._split, self._rows))) == {layout.span}
        self._check_row_lengths()

    def __len__(self) -> int:
        return len(self._rows)

    def select(
        self, columns: Sequence[int | str], length: int | None = None, gaps: bool = False
    ) -> Input:
        """The first `length` rows of some columns, whose cells must be finite numbers.

        With `gaps`, a cell that is empty or stands for a missing value gives NaN.
        """
        indices = [self.index(column) for column in columns]
        positions = [self._layout.positions[index] for index in indices]
        self.check_calculated(columns)
        texts = self._rows[:length]
        values = np.empty((len(texts), len(indices)))
        is_gap = np.zeros(values.shape, bool)
        marks: set[str] = set()
        divide = self._split if self._are_all_whole else self._padded
        count = CHUNK_CELLS // self._layout.span + 1
        for start in range(0, len(texts), count):
            rows = list(map(divide, texts[start : start + count]))
            cells = [row[position] for row in rows for position in positions]
            text = "\n".join(cells)
            marks.update(mark for mark in ".," if mark in text)
            numbers = to_numbers(text)
            values[start : start + count] = numbers.reshape(len(rows), -1)
            if gaps:
                odd = [at for at in np.flatnonzero(np.isnan(numbers)) if is_missing(cells[at])]
                is_gap[start : start + count].flat[odd] = True
        faulty = np.argwhere(~(np.isfinite(values) | is_gap))
        if len(faulty):
            row, slot = faulty[0]
            raise InputError(self._explain_cell(row, indices[slot], others=len(faulty) - 1))
        if "," in marks:
            self._check_commas_are_decimal(indices, beside_points="." in marks)
        values.flags.writeable = False
        return Input(self.name, values, self.lines[:length])

    def check_calculated(self, columns: Sequence[int | str]) -> None:
        chosen = {self._layout.positions[self.index(column)] for column in columns}
        lines = range(self.lines[0], self.lines[-1] + 1)
        cells = ((line, at) for line, at in self._formulas or () if at in chosen and line in lines)
        check_calculated(self.name, cells)

    def lengths(self, numbers: Sequence[int]) -> list[int]:
        """The rows in each of some columns, without the empty cells at its end."""
        lengths = dict.fromkeys(numbers, 0)
        for length in range(len(self), 0, -1):
            cells = self.row(length - 1)
            lengths |= {n: length for n, known in lengths.items() if not known and cells[n - 1]}
            if all(lengths.values()):
                break
        return [lengths[number] for number in numbers]

    def find(self, column: int | str) -> int:
        """The number of a column that the user chose."""
        if isinstance(column, str) or self._formulas is None:
            return self.index(column) + 1
        positions = self._layout.positions
        if column - 1 not in positions:
            filled = shorten(", ".join(str(position + 1) for position in positions[:30]))
            raise InputError(
                f"{self.name}: column {column} is blank. A sheet's columns count from A as 1, "
                f"blank or not, so choose from {filled}."
            )
        return positions.index(column - 1) + 1

    def label(self, number: int) -> int:
        """The number by which the user knows a column."""
        return number if self._formulas is None else self._layout.positions[number - 1] + 1

    def index(self, column: int | str) -> int:
        """A column's place, from 0. A name may differ in case and spaces, or lack its unit."""
        if isinstance(column, int):
            if 1 <= column <= self.width:
                return column - 1
            raise InputError(f"{self.name} has {counted(self.width, 'column')}, so no {column}.")
        for form in (str, _folded, lambda name: _folded(read_heading(name).name)):
            wanted = column if form is str else _folded(column)
            matches = [index for index, name in enumerate(self.names) if form(name) == wanted]
            if len(matches) == 1:
                return matches[0]
            if matches:
                raise InputError(
                    f"{self.name} has {len(matches)} columns named {show(column)}. "
                    "Choose one by its number, from 1."
                )
        remedy = (
            suggest(column, map(shorten, self.names))
            if self.names
            else f"No header names its {self.width} columns, so give numbers, from 1."
        )
        raise InputError(f"{self.name} has no column named {show(column)}. {remedy}")

    def heading(self, column: int | str) -> Heading:
        return read_heading(self.names[self.index(column)] if self.names else "")

    def group(self, number: int) -> Heading:
        """The heading that spans this column and others, which may be empty."""
        return read_heading(self._groups[number - 1] if self._groups else "")

    @cached_property
    def sample(self) -> list[list[str]]:
        """The first two rows, the last, and some between."""
        last = len(self) - 1
        rows = {0, min(1, last), *range(0, last, last // _SAMPLE + 1), last}
        return [self.row(row) for row in sorted(rows)]

    def row(self, index: int) -> list[str]:
        """A row's cells, as text."""
        cells = self._padded(self._rows[index])
        return [cells[position].strip() for position in self._layout.positions]

    def _padded(self, row: str) -> list[str]:
        cells = self._split(row)
        missing = self._layout.span - len(cells)
        return cells + [""] * missing if missing > 0 else cells

    def _place(self, row: int) -> str:
        return f"{self.name}:{self.lines[row]}"

    def _check_row_lengths(self) -> None:
        layout = self._layout
        commas = layout.separator == "," and not any("." in row for row in self._rows)
        if commas and 1 < layout.header_cells < layout.span and not any(self.names[-1:]):
            raise InputError(self._explain_length(0, layout.span, layout.header_cells, commas))
        if commas and (row := _first_with_two_kinds_of_comma(self._rows)) is not None:
            raise InputError(
                f"{self._place(row)}: {show(self._rows[row].strip())} seems to have commas both "
                "as decimal marks and between cells. Write decimal points."
            )
        if self._are_all_whole:
            return
        # Under a header, separators show which cells a short row lacks. Spaces do not.
        may_be_short = layout.is_ragged or (bool(self.names) and layout.separator != SPACES)
        if layout.is_ragged and layout.separator == SPACES:
            self._doubt_short_rows()
        for row, cells in enumerate(map(self._split, self._rows)):
            margin = [cell for cell in cells[layout.span :] if cell.strip()]
            is_long = margin and (layout.separator == SPACES or not all(map(is_remark, margin)))
            if is_long or (len(cells) < layout.span and not may_be_short):
                raise InputError(
                    self._explain_length(row, len(trimmed(cells)), layout.span, commas)
                )

    def _doubt_short_rows(self) -> None:
        widths = np.array([len(self._split(row)) for row in self._rows])
        if (grown := np.flatnonzero(np.diff(widths) > 0)).size:
            row = int(grown[0])
            raise InputError(self._explain_length(row, widths[row], widths[row + 1], commas=False))
        self.warnings.append(
            f"{self._place(int((widths < widths[0]).argmax()))}: rows are shorter from here on, "
            "and are taken to lack their last cells. If other columns have ended, fill them with "
            "NaN, or put commas between the cells."
        )

    def _explain_length(self, row: int, found: int, expected: int, commas: bool) -> str:
        remedy = (
            "If some commas are decimal marks, write points, or put semicolons between cells."
            if commas
            else "Mend the row, or start it with # to leave it out."
        )
        return (
            f"{self._place(row)}: {show(self._rows[row].strip())} has {counted(found, 'cell')}, "
            f"where the table has {expected}. {remedy}"
        )

    def _explain_cell(self, row: int, index: int, others: int) -> str:
        cell = self.row(row)[index]
        name = shorten(self.names[index]) if self.names else ""
        column = f"column {self.label(index + 1)}" + f" ({name})" * bool(name)
        problem = f"holds {show(cell)}, which is not a finite number" if cell else "is empty"
        more = f" The same goes for {counted(others, 'more cell')}." if others else ""
        return f"{self._place(row)}: {column} {problem}. {_remedy_for_cell(cell)}{more}"

    def _check_commas_are_decimal(self, indices: list[int], beside_points: bool) -> None:
        if beside_points:
            (row, comma), (other, point) = (next(self._find(mark, indices)) for mark in ",.")
            raise InputError(
                f"{self._place(row)}: {show(comma)} has a comma, but {show(point)} on line "
                f"{self.lines[other]} has a point. Use one decimal mark, and no other."
            )
        # Semicolons are how spreadsheets make room for decimal commas.
        if self._layout.separator != ";" and all(
            _THOUSANDS_OR_DECIMALS.fullmatch(cell) for _, cell in self._find(",", indices)
        ):
            row, cell = next(self._find(",", indices))
            raise InputError(
                f"{self._place(row)}: {show(cell)} may mean {cell.replace(',', '.')} or "
                f"{cell.replace(',', '')}. Use decimal points, and no thousands separator."
            )

    def _find(self, mark: str, indices: list[int]) -> Iterator[tuple[int, str]]:
        for row, text in enumerate(self._rows):
            cells = self.row(row) if mark in text else []
            yield from ((row, cells[index]) for index in indices if cells and mark in cells[index])


def is_missing(cell: str) -> bool:
    """Empty, or a word such as NaN or ERR. A number with a slip in it is not."""
    return bool(MISSING.fullmatch(cell.strip())) or not any(map(str.isdigit, cell))


def _folded(name: str) -> str:
    return "".join(name.casefold().split())


def _first_with_two_kinds_of_comma(rows: list[str]) -> int | None:
    suspects = (index for index, row in enumerate(rows) if ", " in row and '"' not in row)
    return next((index for index in suspects if re.search(r"\d,\d", rows[index])), None)


def to_numbers(text: str) -> Reals:
    """The number on each line, or NaN."""
    text = text.translate(_TO_PYTHON)
    cells = text.split("\n")
    if not _FOREIGN_TO_NUMBERS.search(text):
        try:
            return np.array(cells, dtype=float)
        except ValueError:
            pass
    return np.array(
        [float(cell) if NUMBER.fullmatch(cell) else np.nan for cell in map(str.strip, cells)]
    )


def _remedy_for_cell(cell: str) -> str:
    if MISSING.fullmatch(cell):
        return "Fill it in, or delete the row."
    if _GROUPED_DIGITS.fullmatch(cell):
        return "Remove the thousands separators."
    if _DATE_OR_CLOCK.match(cell):
        return "Give times in seconds, or choose other columns."
    return "Write a plain number, or choose other columns."


def _explain_no_numbers(path: Path, rows: Rows) -> str:
    if not rows.texts:
        return f"{path} holds no rows. Give it two or more columns of numbers."
    with_digits = [index for index, row in enumerate(rows.texts) if re.search("[0-9]", row)]
    index = with_digits[len(with_digits) // 2] if with_digits else len(rows.texts) - 1
    row = rows.texts[index].strip()
    if len(split(row, ",")) == 1 and row.startswith('"') and row.count('"') == 2:
        remedy = "Remove the quotes round whole rows."
    elif _DATE_OR_CLOCK.search(row):
        remedy = "Give times in seconds, not as dates or clock times."
    elif NUMBER.fullmatch(row.strip(",;")):
        remedy = "A single column needs interval in its case, or spacing if it runs along x."
    else:
        remedy = "Give two or more columns of plain numbers, with no units or thousands separators."
    return (
        f"{path}:{rows.lines[index]}: no row holds two numbers; this one is {show(row)}. {remedy}"
    )
