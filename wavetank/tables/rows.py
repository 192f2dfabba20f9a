"""The rows of a text table, and how they divide into cells."""

import csv
import re
from collections.abc import Callable, Iterable
from functools import partial
from operator import methodcaller
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wavetank.errors import InputError
from wavetank.tables.text import MEGABYTE, read_text
from wavetank.tables.units import parse_unit
from wavetank.tables.workbook import Uncalculated, is_workbook, read_sheet

MAX_BYTES = 256 * MEGABYTE
MAX_ROW_LENGTH = 100_000

SPACES = " "
"""As a separator, any run of spaces and tabs."""
SEPARATORS = (";", "\t", "|", ",", SPACES)
"""In order of preference: a comma may be a decimal mark, and a space may lie within a cell."""
NUMBER = re.compile(r"[-+−–]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eEdD][-+−–]?[0-9]+)?")
MISSING = re.compile(r"|[-+]?(nan|inf|infinity)|n/?a|null|none|#.+|\*+|-|\?", re.IGNORECASE)

# A spreadsheet's #N/A or #DIV/0! is a bad cell, which must be reported and not skipped.
_HASH = r"\#(?!N/A|NV\b|[A-Z/0]+[!?])"
_COMMENT_LINE = re.compile(rf'[ \t"]*(?:{_HASH}|%|!|//|```)[#%!/]* *')
# The other markers also occur in cells, as in `5%` and `stuck!`, so they must follow a number.
_TRAILING_COMMENT = re.compile(
    rf"""[ \t]{_HASH}
    | (?<=[0-9.])(?:{_HASH}|!|//|%(?=\ *[^\W\d]))(?![,;|])
    | (?<=[0-9."])[,;|]*[ \t]+(?:!|//|%(?!\ *(?:[,;|\t]|$)))
    | (?<=[0-9."])[,;|]+(?:{_HASH}|[%!]|//)(?=[ ]|[^\W\d][^,;|]*$)""",
    re.VERBOSE,
)
# Rarer markers need a word after them, and a semicolon must be the first of its row.
_WORDED_COMMENT = re.compile(
    r"[^;]*?[0-9.](?P<comment>(?:[ \t]*;+|,?[ \t]+(?:\*+|--+|'|<-+|\$))"
    r" *(?P<words>[^\W\d][^;|\t]{0,200}+))"
)
_LINE_MARKERS = "#%!/`"
may_hold_comment = re.compile(r"[#%!/*'<$]|--|; *[^\W\d]").search
_QUOTED_OR_WORD = re.compile(r'"([^"]*)"|(\S+)')


class Rows(NamedTuple):
    """A file's lines, without those that are empty or hold only separators."""

    texts: list[str]
    lines: NDArray[np.intp]
    """The line of each text, from 1."""
    comments: dict[int, str]
    """The comment lines by their line, without the marker."""
    separators: tuple[str, ...] = SEPARATORS
    """Those that the file may be using."""
    uncalculated: Uncalculated | None = None
    """None for a text file."""


def read_rows(path: Path, sheet: str | None = None) -> Rows:
    if is_workbook(path):
        texts, uncalculated = read_sheet(path, sheet)
        return _rows(texts)._replace(separators=("\t",), uncalculated=uncalculated)
    text = read_text(path, MAX_BYTES)
    if sheet is not None:
        raise InputError(f"{path} is a text file, which has no sheets. Remove sheet.")
    return _rows(text.split("\n"), any(marker in text for marker in _LINE_MARKERS))


def _rows(texts: list[str], has_markers: bool = True) -> Rows:
    comments = {}
    for index, marker in enumerate(map(_COMMENT_LINE.match, texts) if has_markers else ()):
        if marker:
            comments[index + 1], texts[index] = texts[index][marker.end() :], ""
    filled = [bool(row.strip(' \t\f,;|"')) for row in texts]
    kept = [row for row, is_filled in zip(texts, filled, strict=True) if is_filled]
    return Rows(kept, np.flatnonzero(filled) + 1, comments)


def check_row_lengths(path: Path, rows: Rows) -> None:
    lengths = dict(zip(rows.comments, map(len, rows.comments.values()), strict=True))
    if longest := max(rows.texts, key=len, default=""):
        lengths[rows.lines[rows.texts.index(longest)]] = len(longest)
    if long := [line for line, length in lengths.items() if length > MAX_ROW_LENGTH]:
        raise InputError(
            f"{path}:{min(long)}: the line is over {MAX_ROW_LENGTH:,} characters long. Put each "
            "sample on a line of its own, or give interval or spacing for a single row."
        )


def check_calculated(name: str, cells: Iterable[tuple[int, int]]) -> None:
    """Refuses the first of some formulas with no value, each given by its line and position."""
    if first := min(cells, default=None):
        raise InputError(
            f"{name}:{first[0]}: the formula in column {first[1] + 1} has never been calculated. "
            "Open the workbook in a spreadsheet program, have it recalculate, and save it."
        )


def is_remark(text: str) -> bool:
    """Words, but neither a unit nor a value that is missing."""
    text = text.strip()
    return text[:1].isalpha() and not (MISSING.fullmatch(text) or parse_unit(text))


def without_trailing_comment(row: str) -> str:
    if may_hold_comment(row):
        for comment in _TRAILING_COMMENT.finditer(row):
            if not row.count('"', 0, comment.start()) % 2:
                return row[: comment.start()]
        if (worded := _WORDED_COMMENT.fullmatch(row)) and is_remark(worded["words"]):
            return row if '"' in row else row[: worded.start("comment")]
    return row


def split(row: str, separator: str) -> list[str]:
    """A row's cells, without their quotes and padding."""
    return [cell.strip() for cell in splitter(separator, quoted='"' in row)(row)]


def splitter(separator: str, quoted: bool) -> Callable[[str], list[str]]:
    """The fastest function that divides such rows. It leaves the padding on."""
    if quoted:
        return partial(_split_quoted, separator=separator)
    return str.split if separator == SPACES else methodcaller("split", separator)


def _split_quoted(row: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [quoted or word for quoted, word in _QUOTED_OR_WORD.findall(row)]
    return next(csv.reader([row], delimiter=separator, skipinitialspace=True))


def trimmed(cells: list[str]) -> list[str]:
    """Cells without the empty ones that trailing separators leave."""
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]
