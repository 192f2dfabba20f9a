"""The command `export`."""

from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

from wavetank.cli import options, selecting
from wavetank.errors import InputError


class Content(StrEnum):
    gauges = auto()
    probes = auto()
    paddle = auto()
    budget = auto()
    elevation = auto()
    kinematics = auto()


_GROUPS = {"gauges": "gauges", "probes": "probes", "paddle": "wavemaker", "budget": "diagnostics"}
_FLAGS = {
    "gauges": ("--gauge",),
    "elevation": ("--x", "--interval"),
    "kinematics": ("--x", "--y", "--interval"),
}
_AXIS = "FROM:TO:COUNT"


def export(
    result: options.ResultArgument,
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="A .csv, or for a grid a .nc or .h5."),
    ],
    what: Annotated[
        Content | None,
        typer.Option(help="Default: kinematics with --y, elevation with --x, or else gauges."),
    ] = None,
    x: Annotated[
        str | None, typer.Option("--x", metavar=_AXIS, help="The grid's columns (m), or one x.")
    ] = None,
    y: Annotated[
        str | None, typer.Option("--y", metavar=_AXIS, help="The grid's levels (m), or one y.")
    ] = None,
    interval: Annotated[
        float | None,
        typer.Option(metavar="DT", help="The grid's time step (s). Default: that of the surface."),
    ] = None,
    gauge: selecting.GaugeNumbers = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    force: Annotated[bool, typer.Option("--force", help="Overwrite an existing file.")] = False,
) -> None:
    """Write records as CSV, or elevation and kinematics on an even grid."""
    content = what or ("kinematics" if y else "elevation" if x else "gauges")
    given = {"--x": x, "--y": y, "--interval": interval, "--gauge": gauge}
    selecting.refuse_unused(given, _FLAGS.get(content, ()), f"--what {content}")
    spans, numbers = (_axis("--x", x), _axis("--y", y)), selecting.gauge_numbers(gauge)
    from wavetank.files import check_output
    from wavetank.studies.export import grids, records
    from wavetank.studies.wave_report import Selection

    with selecting.opened(result) as saved, selecting.progress_bar() as progress:
        formats = (".csv",) if content in _GROUPS else (".csv", ".nc", ".h5")
        check_output(output, formats, saved.input_files())
        if output.exists() and not force:
            raise InputError(f"{output} exists. Overwrite it with --force, or choose another name.")
        if content in _GROUPS:
            selection = Selection(numbers, start, end)
            sizes = {"time": records.export_records(saved, _GROUPS[content], selection, output)}
        else:
            along, up = (span and grids.Axis(*span) for span in spans)
            request, inside = (
                grids.GridRequest(along, up, start, end, interval),
                content == "kinematics",
            )
            sizes = grids.export_grid(saved, request, output, kinematics=inside, progress=progress)
    print(f"Wrote {output}: {content}, " + " by ".join(f"{n:,} in {a}" for a, n in sizes.items()))


def _axis(flag: str, text: str | None) -> tuple[float, float, int] | None:
    if text is None:
        return None
    match selecting.numbers(text):
        case [only]:
            return only, only, 1
        case [first, last, count] if first < last and count >= 2 and count.is_integer():
            return first, last, int(count)
    example = "0:20:101" if flag == "--x" else "-1:0.2:25"
    raise InputError(
        f"{flag} {text} is not an axis. Give one place, or {_AXIS} in increasing order with a "
        f"count of 2 or more, as in {flag} {example}."
    )
