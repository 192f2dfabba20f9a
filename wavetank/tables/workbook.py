"""The cells of an `.xlsx` workbook, as the lines of a table with tabs."""

import warnings
import zipfile
from pathlib import Path
from typing import Any

from wavetank.errors import InputError
from wavetank.tables.text import MEGABYTE, tidy
from wavetank.wording import either, shorten, show, suggest

MAX_UNPACKED_BYTES = 128 * MEGABYTE
MAX_CELLS = 20_000_000
"""In a sheet, with the empty ones that come before others in their row."""


def is_workbook(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def read_sheet(path: Path, sheet: str | None) -> list[str]:
    """The rows of the named sheet, or else of the only one that holds a table."""
    import openpyxl

    with zipfile.ZipFile(path) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            raise InputError(f"{path} unpacks to over {limit} MB. Save the sheet as CSV.")
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            return _lines(path, _choose(path, book.worksheets, sheet))
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in as many ways as it has parts
        raise InputError(f"{path} is a damaged workbook. Save it again, or as CSV.") from None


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
            "For a command, save one of them as a file of its own."
        )
    return (tables or sheets)[0]


def _holds_numbers(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=200, max_col=100, values_only=True)
    return any(isinstance(value, int | float) for row in rows for value in row)


def _lines(path: Path, sheet: Any) -> list[str]:
    sheet.reset_dimensions()  # the size that a file declares is often wrong
    lines, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        if (cells := cells + len(row) + 1) > MAX_CELLS:
            raise InputError(f"{path} has over {MAX_CELLS:,} cells. Save the sheet as CSV.")
        lines.append("\t".join(map(_text, row)).rstrip("\t"))
    width = max((line.count("\t") for line in lines), default=0)
    if width * len(lines) > MAX_CELLS:
        raise InputError(f"{path} has over {MAX_CELLS:,} cells. Save the sheet as CSV.")
    return [line + "\t" * (width - line.count("\t")) for line in lines]


def _text(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = " ".join(tidy(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
