"""Records as CSV tables."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from wavetank.analysis.reports.channels import GROUPS, Channels
from wavetank.analysis.reports.gauge_source import GaugeSource, Selection
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.trains import wave_trains
from wavetank.analysis.series import Series, blocks
from wavetank.files import check_room
from wavetank.results.reader import recorded_units
from wavetank.studies.export.tables import CELL_BYTES, heading, write_csv

_TIME = heading("time", "s")


def export_gauges(source: GaugeSource, selection: Selection, path: Path) -> int:
    """Like the others here, gives the number of rows written."""
    chosen = source.indices(selection.gauges)
    headings = [heading(f"elevation {i + 1}{_at(source.x[i])}", "m") for i in chosen]
    return _write_series(path, headings, source.records(*selection[1:]).series(chosen))


def export_trains(source: GaugeSource, selection: Selection, path: Path) -> int:
    gauge, series, _ = wave_trains(source, selection)
    headings = [heading(name + _at(source.x[gauge]), "m") for name in ("incident", "reflected")]
    return _write_series(path, headings, series)


def export_group(saved: SavedRun, group: str, selection: Selection, path: Path) -> int:
    records, rows = saved.records(group), saved.rows(group, selection.start, selection.end)
    units = recorded_units(saved.result, group)
    del units["time"]
    places = _places(saved, group)
    headings = [_TIME, *(heading(name + at, unit) for name, unit in units.items() for at in places)]
    _check_room(path, headings, len(rows))
    tables = (
        np.column_stack([records.read(name, part) for name in ("time", *units)])
        for part in blocks(rows, len(headings))
    )
    write_csv(path, headings, tables)
    return len(rows)


def export_breaking(saved: SavedRun, selection: Selection, path: Path) -> int:
    """The events that began in the time asked for, in the order of their onset."""
    start, end = selection.start, selection.end
    if start is not None or end is not None:
        saved.span("diagnostics", start, end)  # refuses times outside the run
    units, events = recorded_units(saved.result, "breaking"), saved.result["breaking"]
    units = {"time": units["time"]} | units
    table = np.column_stack([events[name] for name in units])
    table = table[table[:, 0].argsort(kind="stable")]
    if start is not None:
        table = table[table[:, 0] >= start]
    if end is not None:
        table = table[table[:, 0] <= end]
    write_csv(path, [heading(*pair) for pair in units.items()], [table])
    return len(table)


def _at(x: float) -> str:
    return f" at x={x:.9g}" if np.isfinite(x) else ""


def _places(saved: SavedRun, group: str) -> list[str]:
    """What follows a quantity's name in each of its headings."""
    if group not in GROUPS.values():
        return [""]
    form = {
        "probes": " {probe} at x={x:.9g} y={y:.9g}",
        "loads": " on {part}",
        "shoreline": " of the {shore} shore",
        "overtopping": " at x={x:.9g}",
    }.get(group, "")
    return [form.format(**member.keys) for member in Channels(saved, group).members]


def _write_series(path: Path, headings: Sequence[str], series: Series) -> int:
    _check_room(path, [_TIME, *headings], len(series))
    write_csv(path, [_TIME, *headings], (np.column_stack(block) for block in series.blocks()))
    return len(series)


def _check_room(path: Path, headings: Sequence[str], rows: int) -> None:
    check_room(path, CELL_BYTES * len(headings) * rows, "Narrow it with --from and --to.")
