"""A group of records as a CSV table."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from wavetank.analysis.series import blocks
from wavetank.arrays import Reals
from wavetank.files import check_room
from wavetank.results.reader import Records, recorded_units
from wavetank.studies.export.tables import CELL_BYTES, heading, write_csv
from wavetank.studies.saved_run import SavedRun, read_columns
from wavetank.studies.wave_report import Selection


def export_records(saved: SavedRun, group: str, selection: Selection, path: Path) -> int:
    """Gives the number of rows written."""
    records, rows = saved.records(group), saved.rows(group, selection.start, selection.end)
    units = recorded_units(saved.result, group)
    del units["time"]
    columns, places = _places(saved, group, records, selection.gauges)
    headings = [heading("time", "s")]
    headings += [heading(name + at, unit) for name, unit in units.items() for at in places]
    check_room(path, CELL_BYTES * len(headings) * len(rows), "Narrow it with --from and --to.")

    def read(name: str, part: slice) -> Reals:
        return read_columns(records, name, part, columns) if columns else records.read(name, part)

    tables = (
        np.column_stack([records.read("time", part), *(read(name, part) for name in units)])
        for part in blocks(rows, len(headings))
    )
    write_csv(path, headings, tables)
    return len(rows)


def _places(
    saved: SavedRun, group: str, records: Records, gauges: Sequence[int]
) -> tuple[list[int], list[str]]:
    if group == "gauges":
        columns, x = saved.gauge_indices(gauges), records["x"]
        return columns, [f" {i + 1} at x={x[i]:.9g}" for i in columns]
    if group == "probes":
        points = list(enumerate(zip(records["x"], records["y"], strict=True)))
        return [i for i, _ in points], [f" {i + 1} at x={x:.9g} y={y:.9g}" for i, (x, y) in points]
    return [], [""]
