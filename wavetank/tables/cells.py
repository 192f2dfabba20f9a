"""Tables of text under a header, such as the members of a sweep."""

import re
from pathlib import Path
from typing import NamedTuple

from wavetank.errors import InputError
from wavetank.tables.headings import is_row_of_units, with_unit
from wavetank.tables.rows import (
    NUMBER,
    SPACES,
    check_calculated,
    check_row_lengths,
    read_rows,
    split,
    trimmed,
    without_trailing_comment,
)
from wavetank.tables.structure import SAMPLED_ROWS
from wavetank.wording import counted, show

_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_NAME = re.compile(r"[^\W\d][\w.\[\]-]*")
_WITH_UNIT = re.compile(r"[^\W\d][\w.-]* ?[(\[][^\d].*[)\]]")
_REMARKS = re.compile(
    r"(\w+[ _])?(remarks?|comments?|notes?|description|bemerkung(en)?|kommentar|remarques?):?",
    re.IGNORECASE,
)


class Cells(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    """Each as long as the header. An empty cell is an empty string."""
    lines: list[int]
    """Each row's line in the file."""


def read_cells(path: str | Path) -> Cells:
    """The header is the first row that holds only names, and a row of units below joins it.

    Decimal commas become points, and a column of remarks is left out.
    """
    texts, lines, _, separators, uncalculated = content = read_rows(Path(path))
    check_calculated(str(path), uncalculated or ())
    check_row_lengths(Path(path), content)
    found = _find_header(texts, separators)
    if found is None:
        raise InputError(
            f"{path}:{lines[0] if texts else 1}: no header names the columns. "
            "Start with a row of names, such as time.duration, with no spaces."
        )
    start, separator = found
    header = _cells(texts[start], separator)
    margin = next(index for index, name in enumerate(header) if name)
    if repeated := [
        name for name in header[margin:] if header.count(name) > 1 and not _REMARKS.fullmatch(name)
    ]:
        raise InputError(f"{path}:{lines[start]}: {repeated[0]} heads two columns. Keep one.")
    if start + 1 < len(texts) and _are_units(units := _cells(texts[start + 1], separator), header):
        start += 1
        header = [*map(with_unit, header, units), *header[len(units) :]]
    if start + 1 == len(texts):
        raise InputError(f"{path}:{lines[start]}: no rows follow the header. Add some.")

    kept = [at for at in range(margin, len(header)) if not _REMARKS.fullmatch(header[at])]
    rows = []
    for text, line in zip(texts[start + 1 :], lines[start + 1 :], strict=True):
        if text.count('"') % 2:
            raise InputError(f"{path}:{line}: a quote is left open. Keep each row on one line.")
        cells = _cells(_without_comment(text, separator, header), separator)
        if len(header) - 1 not in kept and separator == SPACES:  # remarks have any number of words
            cells = [*cells[: len(header) - 1], ""]
        if len(cells) > len(header) or (separator == SPACES and len(cells) < len(header)):
            raise InputError(
                f"{path}:{line}: {show(text.strip())} has {counted(len(cells), 'cell')}, where the "
                f"header has {len(header)}. Write decimals with a point, and put quotes round a "
                "cell that holds the separator."
            )
        cells += [""] * (len(header) - len(cells))
        rows.append([_with_decimal_point(cells[at], separator) for at in kept])
    filled = [at for at, row in enumerate(rows) if any(row)]
    if not filled:
        raise InputError(f"{path}:{lines[start]}: only remarks follow the header. Add values.")
    numbers = lines[start + 1 :][filled].tolist()
    return Cells([header[at] for at in kept], [rows[at] for at in filled], numbers)


def _are_units(cells: list[str], header: list[str]) -> bool:
    """A title may be `m` or `s`, but then numbers stand beside it."""
    has_values = any(re.match(r"[-+\[{]?\.?\d(?!/)", cell) for cell in cells)
    is_lone_title = header == ["title"]
    if not (is_lone_title or "".join(cells).strip("-")):
        return True
    return (
        len(cells) <= len(header)
        and not (has_values or is_lone_title)
        and is_row_of_units(cells, under_names=True)
    )


def _without_comment(row: str, separator: str, header: list[str]) -> str:
    """A marker within a title is part of it."""
    bare = without_trailing_comment(row)
    cells = _cells(bare, separator) if bare != row else []
    is_whole = len(cells) == len(header) and NUMBER.fullmatch(cells[-1])
    return bare if is_whole else row


def _is_name(cell: str) -> bool:
    return any(form.fullmatch(cell) for form in (_NAME, _WITH_UNIT, _REMARKS))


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
            if names and all(map(_is_name, names)):
                width, *below = widths[separator][start:]
                fits[start, separator] = len(names) > 1 and width in below, below.count(width)
    return max(fits, key=fits.__getitem__, default=None)


def _with_decimal_point(cell: str, separator: str) -> str:
    is_decimal = _DECIMAL_COMMA.fullmatch(cell) and (
        separator == ";" or not _THOUSANDS.fullmatch(cell)
    )
    return cell.replace(",", ".") if is_decimal else cell
