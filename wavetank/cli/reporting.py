"""The commands `analyse` and `converge`, and the tables that they print."""

import cmath
import json
import math
import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wavetank.cli import options, selecting
from wavetank.cli.running import warn
from wavetank.errors import InputError

if TYPE_CHECKING:
    from wavetank.studies.wave_report import WaveReport

_GAUGE = {"gauge": "gauge", "x": "x (m)"}
_STATISTICS = _GAUGE | {
    "Hm0": "Hm0 (m)",
    "Tp": "Tp (s)",
    "Tz": "Tz (s)",
    "waves": "waves",
    "Hmean": "Hmean (m)",
    "H13": "H1/3 (m)",
    "Hmax": "Hmax (m)",
    "crest": "crest (m)",
    "crest_time": "at (s)",
}
_REFLECTION = {
    "gauges": "gauges",
    "depth": "depth (m)",
    "incident_height": "incident (m)",
    "reflected_height": "reflected (m)",
    "coefficient": "coefficient",
    "condition": "condition",
    "misfit": "misfit",
}
_ERRORS = _GAUGE | {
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
_EXACT = {"x", "crest_time", "depth"}


def analyse(
    result: options.ResultArgument,
    gauge: selecting.GaugeNumbers = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    period: Annotated[
        float | None,
        typer.Option(metavar="T", help="Treat the waves as regular, with this period (s)."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Print wave heights, periods, harmonics and reflection, leaving out the start-up."""
    numbers = selecting.gauge_numbers(gauge)
    from wavetank.studies import wave_report

    with selecting.opened(result) as saved:
        report = wave_report.analyse(saved, wave_report.Selection(numbers, start, end), period)
        if not (report.gauges or report.packet):
            raise saved.lacks("gauges")
        found = _by_key(report)
        if as_json:
            about = {"file": str(result), "status": saved.report["status"]}
            _print_json(about | found | {"warnings": saved.warnings})
        else:
            print("\n\n".join(_describe_analysis(found)))


def _by_key(report: "WaveReport") -> dict[str, Any]:
    """The report under the keys of --json, which are public."""
    gauges = []
    for number, x, figures, harmonics in report.gauges:
        row = {"gauge": number, "x": x} | figures._asdict()
        if terms := harmonics.tolist():
            row["amplitudes"] = [abs(term) for term in terms]
            row["phases"] = [math.degrees(cmath.phase(term)) for term in terms]
        gauges.append(row)
    reflection = [
        {
            "gauges": numbers,
            "depth": depth,
            "incident_height": found.incident_height,
            "reflected_height": found.reflected_height,
            "coefficient": found.coefficient,
            "condition": found.condition,
            "misfit": found.misfit,
            "reason": " ".join(found.obstacles) or None,
        }
        for numbers, depth, found in report.arrays
    ]
    packet_keys = "coefficient", "boundary", "time"
    return {
        "window": report.window,
        "period": report.period,
        "gauges": gauges,
        "reflection": reflection,
        "packet": report.packet and {key: getattr(report.packet, key) for key in packet_keys},
    }


def _describe_analysis(found: dict[str, Any]) -> list[str]:
    parts, gauges = [], found["gauges"]
    if gauges:
        start, end = found["window"]
        parts.append(f"Waves from {start:.6g} to {end:.6g} s\n{_table(_STATISTICS, gauges)}")
    if period := found["period"]:
        rows = [row | {f"a{n}": a for n, a in enumerate(row["amplitudes"], 1)} for row in gauges]
        orders = range(1, len(gauges[0]["amplitudes"]) + 1)
        headings = _GAUGE | {"mean": "mean (m)"} | {f"a{n}": f"a{n} (m)" for n in orders}
        parts.append(
            f"Harmonic amplitudes, for a period of {period:.6g} s\n{_table(headings, rows)}"
        )
    if rows := found["reflection"]:
        measure = "heights" if period else "Hm0"
        parts.append(f"Incident and reflected {measure}\n{_table(_REFLECTION, rows)}")
    if packet := found["packet"]:
        parts.append(
            f"Packet reflection coefficient: {packet['coefficient']:.4f}, from the energy before "
            f"x = {packet['boundary']:g} m at {packet['time']:.4g} s"
        )
    return parts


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
    from wavetank.studies.converge import Setting, converge

    def announce(setting: Setting) -> None:
        if not quiet:
            print(
                f"running {setting.modes} modes, tolerance {setting.tolerance:g}", file=sys.stderr
            )

    found = converge(read_unverified(case, overrides or ()), accuracy, refinements, announce)
    if as_json:
        _print_json({"file": str(case)} | found)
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
        + _table(_ERRORS, found["gauges"], digits=2),
        f"All runs, with the error at the worst gauge\n{_table(_RUNS, found['runs'], digits=2)}",
        verdict,
    ]


def _table(headings: Mapping[str, str], rows: Sequence[Mapping[str, Any]], digits: int = 4) -> str:
    """Plain columns, which never wrap or get cut short in a narrow terminal or a log."""
    columns = [
        [heading, *(_cell(row[key], 6 if key in _EXACT else digits) for row in rows)]
        for key, heading in headings.items()
    ]
    widths = [max(map(len, cells)) + 2 for cells in columns]
    return "\n".join("".join(map(str.rjust, line, widths)) for line in zip(*columns, strict=True))


def _cell(value: Any, digits: int) -> str:
    match value:
        case list() if len(value) > 5:
            return f"{value[0]},{value[1]},...,{value[-1]}"
        case list():
            return ",".join(map(str, value))
        case float():
            return f"{value:.{digits}g}" if math.isfinite(value) else "-"
    return str(value)


def _print_json(found: dict[str, Any]) -> None:
    """JSON has no NaN, so a figure that cannot be had is null."""
    strict = json.loads(json.dumps(found), parse_constant=lambda name: None)
    print(json.dumps(strict, indent=2))
