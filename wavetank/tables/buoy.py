"""Spectra as wave buoys list them: in Datawell's and NDBC's forms, or along the header."""

import math
import re
from pathlib import Path

import numpy as np

from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.tables.rows import NUMBER, Rows, without_trailing_comment
from wavetank.tables.structure import SAMPLED_ROWS
from wavetank.tables.table import Table, table_of, to_numbers

_FEWEST_FREQUENCIES = 4
_MISSING = 999.0
_HERTZ = re.compile(r"\s*\(?Hz\)?$", re.IGNORECASE)
_DATE_PARTS = {"yy", "yyyy", "year", "mm", "dd", "hh", "date", "time", "datetime", "timestamp"}

_NDBC_PAIR = re.compile(
    rf'(?<![^\s,;|"])({NUMBER.pattern}|[A-Za-z]+)[\s,;|"]*\(({NUMBER.pattern})\)'
)
_NDBC_DIRECTIONAL = re.compile(r"\b(alpha[12]|r[12])_1\b")

_DATAWELL_LINES, _DATAWELL_COLUMNS = 12, 6
_DATAWELL_HEIGHT, _DATAWELL_PEAK = 1, 3  # lines, from 0
_AGREEMENT = 0.1


def buoy_spectrum(path: Path, rows: Rows) -> Input | None:
    """Rows of frequency and density, or None unless the file has one of the makers' forms."""
    return _ndbc(path, rows) or _datawell(path, rows)


def _ndbc(path: Path, rows: Rows) -> Input | None:
    """A raw spectrum, `.data_spec`: the time, the separation frequency, and `density (Hz)`s."""

    def is_spectrum(text: str) -> bool:
        return "(" in text and len(_NDBC_PAIR.findall(text)) >= _FEWEST_FREQUENCIES

    found = (at for at, text in enumerate(rows.texts[:SAMPLED_ROWS]) if is_spectrum(text))
    first = next((at for at in found if rows.texts[at].lstrip(' \t,;"')[:1].isdigit()), None)
    if first is None:
        return None
    for title in (*rows.comments.values(), *rows.texts[:first]):
        if other := _NDBC_DIRECTIONAL.search(title):
            raise InputError(
                f"{path} holds NDBC's {other[1]}, which is about the waves' direction. "
                "Give the station's data_spec file."
            )
    form = f"{path}: each density is followed by its frequency, as in NDBC's raw spectra"
    _check_one_spectrum(form, sum(map(is_spectrum, rows.texts[first:])))
    pairs = _NDBC_PAIR.findall(rows.texts[first])
    density, frequency = (to_numbers("\n".join(cells)) for cells in zip(*pairs, strict=True))
    return _from_one_row(str(path), rows.lines[first], frequency, density, form)


def _datawell(path: Path, rows: Rows) -> Input | None:
    """A Waverider's `.spt`: twelve lines of one number, then densities over the greatest one."""
    cells = [without_trailing_comment(text).strip(' \t,;|"') for text in rows.texts[:SAMPLED_ROWS]]
    lone = [at for at, cell in enumerate(cells) if NUMBER.fullmatch(cell)]
    if len(lone) < _DATAWELL_LINES or lone[_DATAWELL_LINES - 1] - lone[0] >= _DATAWELL_LINES:
        return None
    start = lone[0] + _DATAWELL_LINES
    if start in lone or start == len(cells):
        return None
    table = table_of(path, rows._replace(texts=rows.texts[start:], lines=rows.lines[start:]))
    system = to_numbers("\n".join(cells[lone[0] : start]))
    height, peak = system[_DATAWELL_HEIGHT] / 100, system[_DATAWELL_PEAK]
    height_line, peak_line = rows.lines[lone[0] + np.array([_DATAWELL_HEIGHT, _DATAWELL_PEAK])]
    if not 0 < peak < math.inf:
        raise InputError(
            f"{path}:{peak_line}: in a Datawell spectrum this is the greatest density, but it is "
            f"{peak:g}. Take the file of another time."
        )
    relative = table.select([1, 2])
    values = relative.values * [1, peak]
    note = (
        f"{path} is a Datawell spectrum, so its densities are multiplied by the {peak:g} m²/Hz "
        f"on line {peak_line}."
    )
    own = 4 * math.sqrt(abs(np.trapezoid(values[:, 1], values[:, 0])))
    doubt = (
        f"{path}:{height_line}: the buoy gives a significant height of {height:.3g} m, but its "
        f"spectrum has {own:.3g} m. Check the file, or give significant_height."
    )
    warnings = () if math.isclose(own, height, rel_tol=_AGREEMENT) else (doubt,)
    return Input(str(path), values, relative.lines, (note,), warnings)


def may_be_relative(table: Table, density: Reals) -> bool:
    """Whether it looks like a Datawell spectrum whose first lines were cut off."""
    return table.width == _DATAWELL_COLUMNS and not table.names and 0.95 < density.max() <= 1


def spectrum_along_header(table: Table) -> Input | None:
    """Rows of frequency and density, or None for a table of another shape."""
    for header, first in ((table.names, 0), (table.row(0), 1)):
        cells = [_HERTZ.sub("", cell) for cell in header]
        labels = [cell for cell in cells if not NUMBER.fullmatch(cell)]
        frequency = to_numbers("\n".join(cells[len(labels) :]))
        is_rising = frequency.size >= _FEWEST_FREQUENCIES and (np.diff(frequency) > 0).all()
        if not is_rising or (first and not labels) or len(table) == first:
            continue
        form = f"{table.name}: the frequencies run along the header, as in a buoy's file"
        _check_one_spectrum(form, len(table) - first)
        if labels and not _DATE_PARTS.issuperset(label.lower() for label in labels):
            raise InputError(f"{form}. Give two columns, of frequency and density.")
        table.check_calculated(range(1, table.width + 1))
        density = to_numbers("\n".join(table.row(first)[len(labels) :]))
        return _from_one_row(table.name, table.lines[first], frequency, density, form)
    return None


def _check_one_spectrum(form: str, count: int) -> None:
    if count > 1:
        raise InputError(
            f"{form}, and it holds {count:,} spectra. Keep the header and the one row that "
            "you want, or give two columns, of frequency and density."
        )


def _from_one_row(name: str, line: int, frequency: Reals, density: Reals, form: str) -> Input:
    if (bad := ~np.isfinite(density) | (density == _MISSING)).any():
        raise InputError(
            f"{name}:{line}: the density at {frequency[bad][0]:g} Hz is missing. "
            "Fill it in, or take another row."
        )
    note = f"{form}. They are read in Hz, and the densities in m²/Hz."
    return Input(name, np.column_stack([frequency, density]), np.full(density.size, line), (note,))
