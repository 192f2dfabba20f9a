"""The commands `analyse` and `converge`."""

import sys
from typing import Annotated, Any

import typer

from wavetank.cli import gauge_tables, options, selecting
from wavetank.cli.analysis_text import describe
from wavetank.cli.running import warn
from wavetank.cli.tabulating import print_json, table
from wavetank.errors import InputError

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
    x: gauge_tables.Positions = None,
    depth: gauge_tables.Depths = None,
    columns: gauge_tables.ColumnNames = None,
    interval: gauge_tables.Interval = None,
    unit: gauge_tables.Unit = None,
    sheet: gauge_tables.Sheet = None,
) -> None:
    """Print the figures of waves, reflection, transmission, loads and run-up."""
    numbers = selecting.gauge_numbers(gauge)
    described = gauge_tables.TableOptions(x, depth, columns, interval, unit, sheet)
    from wavetank.studies import wave_report
    from wavetank.studies.gauge_report import Choices, reduce_gauges
    from wavetank.studies.gauge_source import Selection
    from wavetank.studies.report_keys import by_key

    def show(report: wave_report.WaveReport, status: str, warnings: list[str]) -> None:
        if as_json:
            about = {"file": str(file), "status": status}
            print_json(about | by_key(report) | {"warnings": warnings})
        else:
            print("\n\n".join(describe(by_key(report))))

    selection, choices = Selection(numbers, start, end), Choices(period, split)
    if gauge_tables.is_table(file):
        with described.opened(file) as source:
            waves = reduce_gauges(source, selection, choices)
            show(wave_report.WaveReport(waves), "measured", source.warnings)
        return
    selecting.refuse_unused(described.by_flag(), (), "a result, only to a table")
    with selecting.opened(file) as saved:
        report = wave_report.analyse(saved, selection, choices)
        if report.is_empty:
            raise saved.lacks("gauges")
        show(report, saved.report["status"], saved.warnings)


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
    if case.suffix == ".h5":
        raise InputError(f"{case} is a result. converge runs a case, so give its YAML file.")
    from wavetank.simulation.api import read_unverified
    from wavetank.studies.converge import converge

    def announce(modes: int, tolerance: float | str) -> None:
        if not quiet:
            shown = tolerance if isinstance(tolerance, str) else f"{tolerance:g}"
            print(f"running {modes} modes, tolerance {shown}", file=sys.stderr)

    found = converge(read_unverified(case, overrides or ()), accuracy, refinements, announce)
    if as_json:
        print_json({"file": str(case)} | found)
    else:
        print("\n\n".join(_describe_convergence(found)))
    warn(found["warnings"])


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
