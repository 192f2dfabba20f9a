"""The commands `plot` and `animate`."""

from enum import StrEnum, auto
from pathlib import Path
from typing import Annotated

import typer

from wavetank.cli import options, selecting
from wavetank.cli.running import warn
from wavetank.errors import InputError


class Picture(StrEnum):
    overview = auto()
    tank = auto()
    gauges = auto()
    spacetime = auto()
    spectra = auto()
    budget = auto()


_FLAGS = {
    "overview": ("--time", "--x", "--gauge", "--from", "--to"),
    "tank": ("--time", "--x"),
    "gauges": ("--gauge", "--from", "--to", "--measured", "--columns"),
    "spacetime": ("--x", "--from", "--to"),
    "spectra": ("--gauge", "--from", "--to"),
    "budget": ("--from", "--to"),
}


def plot(
    source: Annotated[
        Path, typer.Argument(metavar="RESULT", help="A result, a case file, or a sweep's folder.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf file.")
    ],
    what: Annotated[
        Picture | None,
        typer.Option(help="Default: tank with --time, gauges with --gauge, or else overview."),
    ] = None,
    time: Annotated[
        float | None, typer.Option(metavar="T", help="When to draw the tank (s). Default: the end.")
    ] = None,
    x: selecting.StretchOption = None,
    gauge: selecting.GaugeNumbers = None,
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
) -> None:
    """Draw a result, the tank of a case, or a curve from a sweep."""
    given: dict[str, object] = {"--what": what, "--time": time, "--x": x, "--gauge": gauge}
    given |= {"--to": end, "--measured": measured, "--columns": columns, "--set": overrides}
    given |= {"--from": start, "--column": column, "--against": against}
    stretch, numbers, files = selecting.stretch(x), selecting.gauge_numbers(gauge), measured or []
    names = _column_names(columns, files)
    from wavetank.files import check_output
    from wavetank.pictures import pages, style, sweep
    from wavetank.setup.plan import make_plan
    from wavetank.simulation.api import read_unverified
    from wavetank.studies.wave_report import Selection

    check_output(output, (".png", ".svg", ".pdf"), [source, *files])
    warnings: list[str] = []
    with style.house_style(warnings.append):
        if source.is_dir():
            used = "--column", "--against", "--measured", "--columns"
            selecting.refuse_unused(given, used, "a sweep")
            figure = sweep.sweep_figure(source, column, against, files, names, warnings.append)
        elif source.suffix.lower() in (".yaml", ".yml"):
            selecting.refuse_unused(given, ("--x", "--set"), "a case that has not been run")
            plan = make_plan(read_unverified(source, overrides or ()))
            warnings += plan.warnings
            figure = pages.layout(plan, stretch)
        else:
            page = what or (
                "tank" if time is not None else "gauges" if gauge or files else "overview"
            )
            selecting.refuse_unused(given, ("--what", *_FLAGS[page]), f"a result's {page} picture")
            request = pages.PictureRequest(
                Selection(numbers, start, end), time, stretch, files, names
            )
            with selecting.opened(source) as saved:
                figure = pages.PAGES[page](saved, request)
        style.save(figure, output)
    warn(list(dict.fromkeys(warnings)))
    print(f"Wrote {output}")


def _column_names(text: str | None, files: list[Path]) -> list[int | str]:
    if text is None:
        return []
    words = [word.strip() for word in text.split(",")]
    if len(words) < 2 or not files:
        raise InputError(
            f"--columns {text} needs a --measured file and two or more of its columns, as in "
            "--columns 1,3. A sweep's own column is chosen with --column."
        )
    return [int(word) if word.isdecimal() and len(word) < 10 else word for word in words]


def animate(
    result: options.ResultArgument,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .gif, or with ffmpeg an .mp4.")
    ],
    x: selecting.StretchOption = None,
    start: selecting.Start = None,
    end: selecting.End = None,
    interval: Annotated[
        float | None, typer.Option(metavar="DT", help="Simulated time between frames (s).")
    ] = None,
    fps: Annotated[float, typer.Option(metavar="N", help="Frames shown in a second.")] = 15,
) -> None:
    """Make a film of the tank."""
    stretch = selecting.stretch(x)
    from wavetank.files import check_output
    from wavetank.pictures import film, style

    check_output(output, (".gif", ".mp4"), [result])
    with selecting.opened(result) as saved:
        times = film.film_times(saved, start, end, interval)
        with style.house_style(saved.warn), selecting.progress_bar() as progress:
            film.write_film(saved, output, times, stretch, fps, progress)
    first, last = times[:][[0, -1]]
    print(
        f"Wrote {output}: {first:.6g} to {last:.6g} s in {len(times)} frames, "
        f"at {fps * times.interval:.3g} x real time"
    )
