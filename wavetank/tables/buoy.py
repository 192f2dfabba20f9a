"""Spectra as wave buoys list them: frequencies along the header, and a row for each time."""

import re

import numpy as np

from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.tables.structure import NUMBER
from wavetank.tables.table import Table, to_numbers

_FEWEST_FREQUENCIES = 4
_MISSING = 999.0
_HERTZ = re.compile(r"\s*\(?Hz\)?$", re.IGNORECASE)
_DATE_PARTS = {"yy", "yyyy", "year", "mm", "dd", "hh", "date", "time", "datetime", "timestamp"}


def spectrum_along_header(table: Table) -> Input | None:
    """Rows of frequency and density, or None for a table of another shape."""
    for header, first in ((table.names, 0), (table.row(0), 1)):
        cells = [_HERTZ.sub("", cell) for cell in header]
        labels = [cell for cell in cells if not NUMBER.fullmatch(cell)]
        frequency = to_numbers("\n".join(cells[len(labels) :]))
        is_rising = frequency.size >= _FEWEST_FREQUENCIES and (np.diff(frequency) > 0).all()
        if not is_rising or (first and not labels) or len(table) == first:
            continue
        found = f"{table.name}: the frequencies run along the header, as in a buoy's file"
        if (count := len(table) - first) > 1:
            raise InputError(
                f"{found}, and it holds {count:,} spectra. Keep the header and the one row that "
                "you want, or give two columns, of frequency and density."
            )
        if labels and not _DATE_PARTS.issuperset(label.lower() for label in labels):
            raise InputError(f"{found}. Give two columns, of frequency and density.")
        density = to_numbers("\n".join(table.row(first)[len(labels) :]))
        if (bad := ~np.isfinite(density) | (density == _MISSING)).any():
            raise InputError(
                f"{table.name}:{table.lines[first]}: the density at {frequency[bad][0]:g} Hz is "
                "missing. Fill it in, or take another row."
            )
        lines = np.full(frequency.size, table.lines[first])
        note = f"{found}. They are read in Hz, and the densities in m²/Hz."
        return Input(table.name, np.column_stack([frequency, density]), lines, (note,))
    return None
