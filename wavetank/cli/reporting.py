"""The commands `analyse` and `converge`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import gauge_tables, options, selecting
from wavetank.cli.analysis_text import describe
from wavetank.cli.printed_warnings import at_the_end
from wavetank.cli.tabulating import table
from wavetank.interface import analysing, searching

_ERRORS = {
    "gauge": "gauge",
    "x": "x (m)",
    "rms": "RMS elevation (m)",
    "rms_error": "RMS error (m)",
    "max_error": "largest error (m)",
    "error": "relative error",
}
_RUNS = {
    "modes": "modes",
    "tolerance": "tolerance",
    "error": "relative error",
    "cost": "relative cost",
    "wall_seconds": "took (s)",
}


def analyse(
    file: gauge_tables.ResultOrTable,
    gauge: selecting.GaugeNumbers = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    period: Annotated[
        float | None,
        typer.Option(metavar="T", help="Treat the waves as regular, with this period (s)."),
    ] = None,
    split: Annotated[
        float | None,
        typer.Option(metavar="F", help="Waves below this are long (Hz). Default: half the peak."),
    ] = None,
    as_json: options.AsJson = False,
    csv: Annotated[
        Path | None,
        typer.Option(
            "--csv", "-o", metavar="FILE.csv", help="Write the figures for a spreadsheet."
        ),
    ] = None,
    x: gauge_tables.Positions = None,
    depth: gauge_tables.Depths = None,
    current: gauge_tables.Current = None,
    columns: gauge_tables.ColumnNames = None,
    interval: gauge_tables.Interval = None,
    unit: gauge_tables.Unit = None,
    sheet: gauge_tables.Sheet = None,
) -> None:
    """Print the figures of waves, reflection, transmission, loads and run-up."""
    which: dict[str, Any] = {"gauge": gauge, "start": start, "stop": end, "x": x, "depth": depth}
    form: dict[str, Any] = {"columns": columns, "interval": interval, "unit": unit, "sheet": sheet}
    with at_the_end():
        found = analysing.analyse(
            file, period=period, split=split, current=current, csv=csv, **which, **form
        )
        print(json.dumps(found, indent=2) if as_json else "\n\n".join(describe(found)))


def converge(
    case: options.CaseArgument,
    accuracy: Annotated[
        float, typer.Option(metavar="E", help="RMS error allowed, over the gauge's RMS elevation.")
    ] = 0.01,
    refinements: Annotated[
        int, typer.Option(metavar="N", help="Double the modes at most this many times.")
    ] = 2,
    overrides: options.Overrides = None,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
) -> None:
    """Estimate each gauge's error, and find the cheapest settings that are accurate enough."""
    with at_the_end():
        found = searching.converge(case, accuracy, refinements, overrides=overrides, quiet=quiet)
        print(json.dumps(found, indent=2) if as_json else "\n\n".join(_describe_convergence(found)))


def _describe_convergence(found: dict[str, Any]) -> list[str]:
    given, best, accuracy = found["given"], found["cheapest"], found["accuracy"]
    meets = "meets" if given["error"] <= accuracy else "does not meet"
    verdict = f"The case as given {meets} an accuracy of {accuracy:g}."
    if best == given:
        verdict += " No cheaper run did."
    elif best:
        verdict += (
            f" The cheapest run that does costs {best['cost']:.2g} times as much:\n"
            f"  --set numerics.modes={best['modes']} --set numerics.tolerance={best['tolerance']:g}"
        )
    return [
        f"Estimated errors with {given['modes']} modes and a tolerance of {given['tolerance']:g}\n"
        + table(_ERRORS, found["gauges"], digits=2),
        f"All runs, with the error at the worst gauge\n{table(_RUNS, found['runs'], digits=2)}",
        verdict,
    ]
