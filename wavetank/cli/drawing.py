"""The commands `plot` and `animate`."""

from collections.abc import Callable
from enum import StrEnum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wavetank.cli import gauge_tables, options, selecting
from wavetank.cli.running import warn
from wavetank.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wavetank.pictures.request import PictureRequest


class Picture(StrEnum):
    overview = auto()
    tank = auto()
    surface = auto()
    spacetime = auto()
    gauges = auto()
    spectra = auto()
    exceedance = auto()
    reflection = auto()
    heights = auto()
    runup = auto()
    probes = auto()
    paddle = auto()
    loads = auto()
    budget = auto()


_TIMES, _MEASURED = ("--from", "--to"), ("--measured", "--columns")
_FLAGS = {
    "overview": ("--time", "--x", "--y", "--gauge", *_TIMES),
    "tank": ("--time", "--x", "--y"),
    "surface": ("--time", "--x", "--y", *_MEASURED),
    "spacetime": ("--x", *_TIMES),
    "gauges": ("--gauge", *_TIMES, *_MEASURED),
    "spectra": ("--gauge", *_TIMES),
    "exceedance": ("--gauge", *_TIMES),
    "reflection": ("--gauge", *_TIMES),
    "heights": ("--gauge", "--x", *_TIMES, *_MEASURED),
    "runup": (*_TIMES, *_MEASURED),
    "probes": ("--probe", *_TIMES),
    "paddle": _TIMES,
    "loads": ("--part", *_TIMES),
    "budget": _TIMES,
}
_OF_A_TABLE = "overview", "gauges", "spectra", "exceedance", "reflection", "heights"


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
        Picture | None,
        typer.Option(
            metavar="PICTURE",
            help=f"One of {', '.join(Picture)}. "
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
    described = gauge_tables.TableOptions(x, depth, columns, interval, unit, sheet)
    given = described.by_flag() | {"--what": what, "--time": time, "--y": y, "--gauge": gauge}
    given |= {"--probe": probe, "--part": part, "--from": start, "--to": end, "--set": overrides}
    given |= {"--measured": measured, "--column": column, "--against": against}
    files, numbers = measured or [], selecting.gauge_numbers(gauge)
    members = part or [word.strip() for text in probe or () for word in text.split(",")]
    from wavetank.files import check_output
    from wavetank.pictures import style, sweep
    from wavetank.pictures.request import PictureRequest
    from wavetank.studies.gauge_source import Selection

    check_output(output, (".png", ".svg", ".pdf"), [source, *files])
    request = PictureRequest(
        Selection(numbers, start, end), time or (), measured=files, members=members
    )
    is_case = source.suffix.lower() in (".yaml", ".yml")
    is_table = not is_case and gauge_tables.is_table(source)
    if not is_table:
        along, up = selecting.stretch(x), selecting.stretch(y, "--y")
        request = request._replace(x=along, y=up, columns=_column_names(columns, files))
    warnings: list[str] = []
    with style.house_style(warnings.append):
        if source.is_dir():
            selecting.refuse_unused(given, ("--column", "--against", *_MEASURED), "a sweep")
            names = request.columns
            figure = sweep.sweep_figure(source, column, against, files, names, warnings.append)
        elif is_case:
            selecting.refuse_unused(given, ("--x", "--y", "--set"), "a case that has not been run")
            figure = _of_a_case(source, overrides or [], request, warnings.extend)
        elif is_table:
            figure = _of_a_table(source, what or _usual_picture(given), request, given, described)
        else:
            figure = _of_a_result(source, what or _usual_picture(given), request, given)
        style.save(figure, output)
    warn(list(dict.fromkeys(warnings)))
    print(f"Wrote {output}")


def _usual_picture(given: dict[str, object]) -> str:
    if isinstance(times := given["--time"], list):
        return "tank" if len(times) == 1 and not given["--measured"] else "surface"
    implied = {"--probe": "probes", "--part": "loads", "--gauge": "gauges", "--measured": "gauges"}
    return next((picture for flag, picture in implied.items() if given[flag]), "overview")


def _of_a_case(
    path: Path, overrides: list[str], request: "PictureRequest", tell: Callable[[list[str]], None]
) -> "Figure":
    from wavetank.pictures import pages
    from wavetank.setup.plan import make_plan
    from wavetank.simulation.api import read_unverified

    plan = make_plan(read_unverified(path, overrides))
    tell(plan.warnings)
    return pages.layout(plan, request)


def _of_a_table(
    path: Path,
    page: str,
    request: "PictureRequest",
    given: dict[str, object],
    described: gauge_tables.TableOptions,
) -> "Figure":
    from wavetank.pictures import gauge_pages, overview

    selecting.refuse_unused({"--time": given["--time"], "--y": given["--y"]}, (), "a table")
    gauge_tables.refuse_unless_of_gauges(path, page, _OF_A_TABLE)
    used = "--what", *_FLAGS[page], *described.by_flag()
    selecting.refuse_unused(given, used, f"a table's {page} picture")
    with described.opened(path) as source:
        return gauge_pages.PAGES.get(page, overview.of_table)(source, request)


def _of_a_result(
    path: Path, page: str, request: "PictureRequest", given: dict[str, object]
) -> "Figure":
    from wavetank.pictures import gauge_pages, overview, pages
    from wavetank.studies.tank_gauges import TankGauges

    selecting.refuse_unused(given, ("--what", *_FLAGS[page]), f"a result's {page} picture")
    with selecting.opened(path) as saved:
        if page in gauge_pages.PAGES:
            return gauge_pages.PAGES[page](TankGauges(saved), request)
        return pages.PAGES.get(page, overview.of_result)(saved, request)


def _column_names(text: str | None, files: list[Path]) -> list[int | str]:
    names = selecting.column_names(text)
    if text is not None and (len(names) < 2 or not files):
        raise InputError(
            f"--columns {text} needs a --measured file and two or more of its columns, as in "
            "--columns 1,3. A sweep's own column is chosen with --column."
        )
    return names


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
    along, up = selecting.stretch(x), selecting.stretch(y, "--y")
    from wavetank.files import check_output
    from wavetank.pictures import film, style
    from wavetank.pictures.request import PictureRequest

    check_output(output, (".gif", ".mp4"), [result])
    with selecting.opened(result) as saved:
        times = film.film_times(saved, start, end, interval)
        with style.house_style(saved.warn), selecting.progress_bar() as progress:
            film.write_film(saved, output, times, PictureRequest(x=along, y=up), fps, progress)
    first, last = times[:][[0, -1]]
    print(
        f"Wrote {output}: {first:.6g} to {last:.6g} s in {len(times)} frames, "
        f"at {fps * times.interval:.3g} x real time"
    )
