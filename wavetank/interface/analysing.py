"""The figures of a result, or of measured gauges."""

import json
import os
from typing import Any

from wavetank.interface import arguments, sources
from wavetank.interface.arguments import Numbers, PathLike, Words, as_path


def analyse(
    source: Any,
    *,
    gauge: Words = None,
    start: float | None = None,
    stop: float | None = None,
    period: float | None = None,
    split: float | None = None,
    x: Numbers = None,
    depth: Numbers = None,
    current: float | None = None,
    columns: Words = None,
    interval: float | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    csv: PathLike | None = None,
) -> dict[str, Any]:
    """The mapping that `wavetank analyse --json` prints. A figure that cannot be had is None.

    `source` is a result or its file, a table of gauges, or a DataArray of elevations on (time, x).
    `csv` names a file that is to hold the same figures, for a spreadsheet.
    """
    from wavetank.analysis.reports import figures_csv, wave_report
    from wavetank.analysis.reports.gauge_report import Choices, reduce_gauges
    from wavetank.analysis.reports.report_keys import by_key

    selection = sources.selection(gauge, start, stop)
    options = sources.TableOptions(x, depth, columns, interval, unit, sheet, current)
    choices = Choices(arguments.number("--period", period), arguments.number("--split", split))
    if csv is not None:
        given = as_path(source) if isinstance(source, str | os.PathLike) else None
        figures_csv.check_destination(as_path(csv), given)
    if sources.is_table(source):
        with sources.opened_table(source, options) as gauges:
            report = wave_report.WaveReport(reduce_gauges(gauges, selection, choices))
        file = gauges.path if isinstance(source, str | os.PathLike) else None
        status, warnings = "measured", gauges.warnings
    else:
        arguments.refuse_unused(options.by_flag(), (), "a result, only to a table")
        with sources.opened_result(source) as saved:
            if (report := wave_report.analyse(saved, selection, choices)).is_empty:
                raise saved.lacks("gauges")
        file, status, warnings = saved.result.path, saved.report["status"], saved.warnings
    about = {"file": file and str(file), "status": status}
    found = as_json(about | by_key(report) | {"warnings": warnings})
    if csv is not None:
        figures_csv.write_figures(as_path(csv), found)
    return found


def as_json(found: dict[str, Any]) -> dict[str, Any]:
    """JSON has no NaN, and no tuples."""
    return json.loads(json.dumps(found), parse_constant=lambda name: None)
