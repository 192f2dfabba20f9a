"""The commands `plot` and `animate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from wavetank.cli import gauge_tables, options, selecting
from wavetank.interface import plotting


def plot(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A result, a table of gauges, a case file, or a sweep's folder."
        ),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
    what: Annotated[
        str | None,
        typer.Option(
            metavar="PICTURE",
            help=f"One of {', '.join(plotting.PICTURES)}. "
            "Default: tank with --time, gauges with --gauge, or else overview.",
        ),
    ] = None,
    time: Annotated[
        list[float] | None,
        typer.Option(metavar="T", help="When (s). Default: the end. A surface may have several."),
    ] = None,
    x: Annotated[
        str | None,
        typer.Option(
            "--x",
            metavar="FROM:TO",
            help="Show only this stretch (m). For a table: X1,X2,..., where each gauge stood.",
        ),
    ] = None,
    y: selecting.HeightsOption = None,
    gauge: selecting.GaugeNumbers = None,
    probe: Annotated[
        list[str] | None, typer.Option(metavar="N,...", help="Probes by their order, from 1.")
    ] = None,
    part: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A part with a load. May be repeated.")
    ] = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    measured: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A table to lay over the curves. May be repeated."),
    ] = None,
    columns: Annotated[
        str | None,
        typer.Option(metavar="A,B,...", help="The measured table's columns, by name or number."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="For a sweep: the summary's column to plot.")
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="KEY", help="For a sweep: the varied key along the axis.")
    ] = None,
    overrides: options.Overrides = None,
    depth: gauge_tables.Depths = None,
    interval: gauge_tables.Interval = None,
    unit: gauge_tables.Unit = None,
    sheet: gauge_tables.Sheet = None,
) -> None:
    """Draw a result, a table of measured gauges, the tank of a case, or a curve from a sweep."""
    where: dict[str, Any] = {"time": time, "x": x, "y": y, "start": start, "stop": end}
    which: dict[str, Any] = {"gauge": gauge, "probe": probe, "part": part, "measured": measured}
    table: dict[str, Any] = {"depth": depth, "interval": interval, "unit": unit, "sheet": sheet}
    rest: dict[str, Any] = {"columns": columns, "column": column, "against": against}
    plotting.plot(
        source, what, output=output, overrides=overrides, **where, **which, **table, **rest
    )
    print(f"Wrote {output}")


def animate(
    result: options.ResultArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .gif, or with ffmpeg an .mp4.")
    ],
    x: selecting.StretchOption = None,
    y: selecting.HeightsOption = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    interval: Annotated[
        float | None, typer.Option(metavar="DT", help="Simulated time between frames (s).")
    ] = None,
    fps: Annotated[float, typer.Option(metavar="N", help="Frames shown in a second.")] = 15,
) -> None:
    """Make a film of the tank."""
    times = plotting.animate(
        result, output, x=x, y=y, start=start, stop=end, interval=interval, fps=fps
    )
    first, last = times[:][[0, -1]]
    print(
        f"Wrote {output}: {first:.6g} to {last:.6g} s in {len(times)} frames, "
        f"at {fps * times.interval:.3g} x real time"
    )
