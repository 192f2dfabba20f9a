"""Tables of text under a header, such as the members of a sweep."""

import re
from pathlib import Path
from typing import NamedTuple

from wavetank.errors import InputError
from wavetank.tables.rows import SPACES, check_row_lengths, read_rows, split, trimmed
from wavetank.wording import counted, show

SAMPLED_ROWS = 200

_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NAME = re.compile(r"[^\W\d][\w.\[\]-]*")


class Cells(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    """Each as long as the header. An empty cell is an empty string."""
    lines: list[int]
    """Each row's line in the file."""


def read_cells(path: str | Path) -> Cells:
    """The header is the first row that holds only names. Decimal commas become points."""
    texts, lines, _, separators = content = read_rows(Path(path))
    check_row_lengths(Path(path), content)
    found = _find_header(texts, separators)
    if found is None:
        raise InputError(
            f"{path}:{lines[0] if texts else 1}: no header names the columns. "
            "Start with a row of names, such as time.duration, with no spaces or units."
        )
    start, separator = found
    header = _cells(texts[start], separator)
    margin = next(index for index, name in enumerate(header) if name)
    if repeated := [name for name in header[margin:] if header.count(name) > 1]:
        raise InputError(f"{path}:{lines[start]}: {repeated[0]} heads two columns. Keep one.")
    if start + 1 == len(texts):
        raise InputError(f"{path}:{lines[start]}: no rows follow the header. Add some.")

    rows = []
    for text, line in zip(texts[start + 1 :], lines[start + 1 :], strict=True):
        if text.count('"') % 2:
            raise InputError(f"{path}:{line}: a quote is left open. Keep each row on one line.")
        cells = _cells(text, separator)
        if len(cells) > len(header) or (separator == SPACES and len(cells) < len(header)):
            raise InputError(
                f"{path}:{line}: {show(text.strip())} has {counted(len(cells), 'cell')}, where the "
                f"header has {len(header)}. Write decimals with a point, and put quotes round a "
                "cell that holds the separator."
            )
        cells += [""] * (len(header) - len(cells))
        rows.append([_with_decimal_point(cell, separator) for cell in cells[margin:]])
    return Cells(header[margin:], rows, lines[start + 1 :].tolist())


def _cells(row: str, separator: str) -> list[str]:
    return trimmed(split(row, separator))


def _find_header(texts: list[str], separators: tuple[str, ...]) -> tuple[int, str] | None:
    """A title can pass for names too, so take the reading that fits most of the rows below it."""
    sample = texts[:SAMPLED_ROWS]
    widths = {mark: [len(_cells(row, mark)) for row in sample] for mark in separators}
    fits = {}
    for start, row in enumerate(sample):
        for separator in separators:
            names = _cells(row, separator)
            while names and not names[0]:
                names.pop(0)
            if names and all(map(_NAME.fullmatch, names)):
                width, *below = widths[separator][start:]
                fits[start, separator] = len(names) > 1 and width in below, below.count(width)
    return max(fits, key=fits.__getitem__, default=None)


def _with_decimal_point(cell: str, separator: str) -> str:
    is_decimal = _DECIMAL_COMMA.fullmatch(cell) and (
        separator == ";" or not _THOUSANDS.fullmatch(cell)
    )
    return cell.replace(",", ".") if is_decimal else cell
