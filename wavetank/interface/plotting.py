"""Pictures and films."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavetank.errors import InputError
from wavetank.files import check_output
from wavetank.interface import arguments, sources
from wavetank.interface.arguments import Numbers, PathLike, Words, as_path, refuse_unused
from wavetank.interface.cases import read_unverified
from wavetank.interface.progress import progress_bar
from wavetank.interface.warning import warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wavetank.case.values import Overrides
    from wavetank.results.layout import Schedule

_TIMES, _MEASURED = ("--from", "--to"), ("--measured", "--columns")
PICTURES = {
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
    "overtopping": _TIMES,
    "probes": ("--probe", *_TIMES),
    "paddle": _TIMES,
    "loads": ("--part", *_TIMES),
    "budget": _TIMES,
}
_OF_A_TABLE = "overview", "gauges", "spectra", "exceedance", "reflection", "heights"


def plot(
    source: Any,
    what: str | None = None,
    *,
    output: PathLike | None = None,
    time: Numbers = None,
    x: Numbers = None,
    y: Numbers = None,
    gauge: Words = None,
    probe: Words = None,
    part: Words = None,
    start: float | None = None,
    stop: float | None = None,
    measured: Any = None,
    columns: Words = None,
    column: str | None = None,
    against: str | None = None,
    overrides: "Overrides | None" = None,
    depth: Numbers = None,
    interval: float | None = None,
    unit: str | None = None,
    sheet: str | None = None,
) -> "Figure":
    """Draw a result, a table of gauges, the tank of a case file, or a sweep's folder."""
    options = sources.TableOptions(x, depth, columns, interval, unit, sheet)
    given = options.by_flag() | {"--what": what, "--time": time, "--y": y, "--gauge": gauge}
    given |= {"--probe": probe, "--part": part, "--from": start, "--to": stop, "--set": overrides}
    given |= {"--measured": measured, "--column": column, "--against": against}
    times = [arguments.number("--time", t) for t in arguments.items(time)]
    page = arguments.choice("--what", what, PICTURES) or _usual_picture(times, given)
    files, selection = (
        [*map(as_path, arguments.items(measured))],
        sources.selection(gauge, start, stop),
    )
    path = as_path(source) if isinstance(source, str | os.PathLike) else None
    if output is not None:
        check_output(as_path(output), (".png", ".svg", ".pdf"), filter(None, [path, *files]))

    from wavetank.pictures import style, sweep
    from wavetank.pictures.request import PictureRequest
    from wavetank.setup.plan import make_plan
    from wavetank.studies import drawing

    members = [*map(str, arguments.items(part))] or arguments.words(probe)
    request = PictureRequest(selection, times, measured=files, members=members)
    is_case = path is not None and path.suffix.lower() in sources.OF_CASES
    if not (is_table := not is_case and sources.is_table(source)):
        along, up = arguments.stretch("--x", x), arguments.stretch("--y", y)
        request = request._replace(x=along, y=up, columns=_column_names(columns, files))
    warnings: list[str] = []
    with style.house_style(warnings.append):
        if path and path.is_dir():
            refuse_unused(given, ("--column", "--against", *_MEASURED), "a sweep")
            figure = sweep.sweep_figure(
                path, column, against, files, request.columns, warnings.append
            )
        elif is_case:
            refuse_unused(given, ("--x", "--y", "--set"), "a case that has not been run")
            plan = make_plan(read_unverified(source, overrides))
            warnings += plan.warnings
            figure = drawing.of_plan(plan, request)
        elif is_table:
            refuse_unused({"--time": time, "--y": y}, (), "a table")
            sources.refuse_unless_of_gauges(source, page, _OF_A_TABLE)
            used = "--what", *PICTURES[page], *options.by_flag()
            refuse_unused(given, used, f"a table's {page} picture")
            with sources.opened_table(source, options) as gauges:
                figure = drawing.of_gauges(page, gauges, request)
        else:
            refuse_unused(given, ("--what", *PICTURES[page]), f"a result's {page} picture")
            with sources.opened_result(source) as saved:
                figure = drawing.of_result(page, saved, request)
        if output is not None:
            style.save(figure, as_path(output))
    warn(warnings)
    return figure


def _usual_picture(times: list[float], given: dict[str, object]) -> str:
    if times:
        return "tank" if len(times) == 1 and given["--measured"] is None else "surface"
    implied = {"--probe": "probes", "--part": "loads", "--gauge": "gauges", "--measured": "gauges"}
    return next((page for flag, page in implied.items() if given[flag] is not None), "overview")


def _column_names(columns: Words, files: list[Path]) -> list[int | str]:
    names = arguments.column_names(columns)
    if columns is not None and (len(names) < 2 or not files):
        raise InputError(
            f"--columns {arguments.as_typed(columns, ',')} needs a --measured file and two or more "
            "of its columns, as in --columns 1,3. A sweep's own column is chosen with --column."
        )
    return names


def animate(
    result: Path,
    output: Path,
    *,
    x: Numbers,
    y: Numbers,
    start: float | None,
    stop: float | None,
    interval: float | None,
    fps: float,
) -> "Schedule":
    """Gives the times of the film's frames."""
    along, up = arguments.stretch("--x", x), arguments.stretch("--y", y)
    check_output(output, (".gif", ".mp4"), [result])
    from wavetank.pictures import style
    from wavetank.pictures.request import PictureRequest
    from wavetank.studies.drawing import make_film

    request = PictureRequest(sources.selection(None, start, stop), x=along, y=up)
    with (
        sources.opened_result(result) as saved,
        style.house_style(saved.warn),
        progress_bar() as bar,
    ):
        return make_film(saved, output, request, interval, fps, bar)
