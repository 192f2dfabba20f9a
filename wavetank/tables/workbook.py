"""The cells of an `.xlsx` workbook, as the lines of a table with tabs."""

import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from wavetank.errors import InputError
from wavetank.tables.text import MEGABYTE, tidy
from wavetank.wording import either, shorten, show, suggest

MAX_UNPACKED_BYTES = 128 * MEGABYTE
MAX_CELLS = 20_000_000
"""In a sheet, with the empty ones that come before others in their row."""

Uncalculated = list[tuple[int, int]]
"""The formulas that hold no result: each one's line, from 1, and place in the line, from 0."""

_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_ROW, _CELL = re.compile(rb"[<:]row[ >]"), re.compile(rb"<(?:\w+:)?c[ >/]")
_WIDEST = 18_278  # column ZZZ. Excel stops at 16,384
_FILLED_DOWN = 4  # formulas in a column: fewer may be a title's, or totals


def is_workbook(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def read_sheet(path: Path, sheet: str | None) -> tuple[list[str], Uncalculated]:
    """The rows of the named sheet, or else of the only one that holds a table."""
    import openpyxl

    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"{path} unpacks to over {limit} MB. Save the sheet as CSV.")
    try:
        with zipfile.ZipFile(path) as archive, path.open("rb") as file:
            if _STRICT in (settings := archive.read("xl/workbook.xml")):
                raise InputError(
                    f"{path} is in the Strict Open XML (Strict OOXML) format, which is not read. "
                    "Save it as an ordinary Excel Workbook, or as CSV."
                )
            _check_width(path, archive)
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(file, read_only=True, data_only=True)
                chosen = _choose(path, book.worksheets, sheet)
                # openpyxl gives either a cell's formula or its value, and both are needed.
                source = archive.read(chosen._worksheet_path)
                columns = _uncalculated(source, bool(_TO_BE_CALCULATED.search(settings)))
                lines = _lines(path, chosen, columns)
        return lines, [(line, at) for at, found in columns.items() for line in found]
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in as many ways as it has parts
        raise InputError(f"{path} is a damaged workbook. Save it again, or as CSV.") from None


def _check_width(path: Path, archive: zipfile.ZipFile) -> None:
    """openpyxl parses a row whole, which for millions of cells takes long."""
    for name in archive.namelist():
        rows = _ROW.split(archive.read(name)) if name.startswith("xl/worksheets/") else ()
        for row in rows:
            if len(row) > _WIDEST and (cells := len(_CELL.findall(row))) > _WIDEST:
                raise InputError(
                    f"{path} has a row of {cells:,} cells, more than a sheet can hold. Put each "
                    "sample on a row of its own."
                )


def _choose(path: Path, sheets: list[Any], name: str | None) -> Any:
    by_name = {sheet.title: sheet for sheet in sheets}
    if name is not None:
        if name not in by_name:
            raise InputError(f"{path} has no sheet {show(name)}. {suggest(name, by_name)}")
        return by_name[name]
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    tables = [sheet for sheet in shown if len(shown) == 1 or _holds_numbers(sheet)]
    if len(tables) > 1:
        names = either(shorten(sheet.title) for sheet in tables[:10])
        raise InputError(
            f"{path} has numbers in {len(tables)} sheets. In a case, choose {names} with sheet. "
            "For a table of gauges, choose with --sheet. Otherwise save one as a file of its own."
        )
    return (tables or sheets)[0]


def _holds_numbers(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=200, max_col=100, values_only=True)
    return any(isinstance(value, int | float) for row in rows for value in row)


def _uncalculated(source: bytes, is_stale: bool) -> dict[int, set[int]]:
    """The lines of such formulas, by column.

    A program that writes formulas gives them no value. Or it gives them all 0, and marks the
    workbook to be calculated when it is opened.
    """
    empty: dict[int, set[int]] = defaultdict(set)
    zero: dict[int, set[int]] = defaultdict(set)
    others = set()
    for line, at, value in _formulas(source) if _FORMULA.search(source) else ():
        if value is None:
            empty[at].add(line)
        elif value == "0" and is_stale:
            zero[at].add(line)
        else:
            others.add(at)
    for at in zero.keys() - others:
        empty[at] |= zero[at]
    return empty


def _formulas(source: bytes) -> Iterator[tuple[int, int, str | None]]:
    """Each one's line, place and stored value."""
    from openpyxl.utils import coordinate_to_tuple
    from openpyxl.xml.constants import SHEET_MAIN_NS
    from openpyxl.xml.functions import iterparse

    row_tag, formula_tag, value_tag = (f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "f", "v"))
    line = 0
    for _, row in iterparse(BytesIO(source)):
        if row.tag != row_tag:
            continue
        line, column = int(row.get("r", line + 1)), 0
        for cell in row:
            column = coordinate_to_tuple(name)[1] if (name := cell.get("r")) else column + 1
            if cell.find(formula_tag) is not None:
                value = cell.findtext(value_tag)
                # Only text can be calculated and come to nothing.
                yield line, column - 1, value if value or cell.get("t") == "str" else None
        row.clear()


def _lines(path: Path, sheet: Any, uncalculated: dict[int, set[int]]) -> list[str]:
    """A column of formulas with no values gets zeros, so that the table keeps its shape."""
    filled = {at: found for at, found in uncalculated.items() if len(found) >= _FILLED_DOWN}
    sheet.reset_dimensions()  # the size that a file declares is often wrong
    lines, cells = [], 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if (cells := cells + len(row) + 1) > MAX_CELLS:
            raise InputError(f"{path} has over {MAX_CELLS:,} cells. Save the sheet as CSV.")
        texts = ("0" if line in filled.get(at, ()) else _text(cell) for at, cell in enumerate(row))
        lines.append("\t".join(texts).rstrip("\t"))
    width = max((line.count("\t") for line in lines), default=0)
    if width * len(lines) > MAX_CELLS:
        raise InputError(f"{path} has over {MAX_CELLS:,} cells. Save the sheet as CSV.")
    return [line + "\t" * (width - line.count("\t")) for line in lines]


def _text(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = " ".join(tidy(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
