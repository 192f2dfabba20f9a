"""Whole figures that need a result or a case, and not only gauges."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from wavetank.analysis.measured import read_measurements
from wavetank.analysis.measured_profiles import read_profile
from wavetank.errors import InputError
from wavetank.pictures.channels import draw_channels, draw_run_up
from wavetank.pictures.energy import draw_budget
from wavetank.pictures.labels import label_x, legend_below
from wavetank.pictures.request import MOST_CURVES, PictureRequest, few
from wavetank.pictures.spacetime import draw_spacetime
from wavetank.pictures.style import ETA_LABEL, INK, TRACE_HEIGHT, at_time, plain, stacked, titled
from wavetank.pictures.surface import draw_surface, range_of, surface_line
from wavetank.pictures.tank import TankView, visible
from wavetank.setup.plan import Plan
from wavetank.simulation.simulation import Simulation
from wavetank.solver.snapshot import Snapshot
from wavetank.studies.channels import Channels
from wavetank.studies.replay import Replay
from wavetank.studies.saved_run import SavedRun
from wavetank.studies.timing import smooth_times
from wavetank.wording import counted

_ROWS, _USUAL_MEMBERS = 1200, 4


def layout(plan: Plan, request: PictureRequest) -> Figure:
    """The tank as a run would start it."""
    return _of_the_tank(plan, Simulation(plan).now, request)


def tank(saved: SavedRun, request: PictureRequest) -> Figure:
    replay = Replay(saved)
    (moment,) = moments(saved, replay, request.times, most=1)
    return _of_the_tank(saved.plan, replay.at(moment), request)


def _of_the_tank(plan: Plan, snapshot: Snapshot, request: PictureRequest) -> Figure:
    view = TankView(plan, request.x, [snapshot], request.y)
    figure = titled(view.height, plan.case.settings.title)
    view.fill(figure)
    view.show(snapshot)
    return figure


def surface(saved: SavedRun, request: PictureRequest) -> Figure:
    """A panel for each time, and a measured table for each panel."""
    replay, stretch = Replay(saved), visible(saved.plan, request.x)
    times = moments(saved, replay, request.times, MOST_CURVES)
    if len(request.measured) not in (0, len(times)):
        raise InputError(
            f"--measured gives {counted(len(request.measured), 'profile')} for "
            f"{counted(len(times), 'time')}. Give a --time for each, in the same order."
        )
    points = [read_profile(path, request.columns, stretch, saved.warn) for path in request.measured]
    lines = [surface_line(replay.at(t), stretch) for t in times]
    seen = [table[(table[:, 0] >= stretch[0]) & (table[:, 0] <= stretch[1])] for table in points]
    heights = request.y or range_of([*lines, *(table[:, 0] + 1j * table[:, 1] for table in seen)])
    figure = titled(1.3 * max(len(times), 1.7) + 0.7, saved.settings.title)
    panels = stacked(figure, len(times))
    for axes, t, line in zip(panels, times, lines, strict=True):
        axes.set(xlim=stretch, ylim=heights, ylabel=ETA_LABEL)
        axes.set_title(at_time(t), pad=3)
        draw_surface(axes, line, saved.plan.tank.bed.outline(t))
    for axes, table, path in zip(panels, seen, request.measured, strict=False):
        axes.plot(*table.T, "o", color=INK, markersize=2.5, zorder=4, label="measured")
        axes.set_title(plain(path.name), loc="right", size=8, pad=3)
    label_x(panels[-1])
    if points:
        legend_below(panels[-1], 2)
    return figure


def spacetime(saved: SavedRun, request: PictureRequest) -> Figure:
    replay, figure = Replay(saved), titled(5.5, saved.settings.title)
    times = smooth_times(saved, replay, *request.selection[1:], _ROWS)
    draw_spacetime(figure.subplots(), saved, replay, times, request.x)
    return figure


def budget(saved: SavedRun, request: PictureRequest) -> Figure:
    rows = saved.rows("diagnostics", *request.selection[1:])
    figure = titled(3.4, saved.settings.title)
    energies, errors = figure.subplots(1, 2)
    draw_budget(energies, errors, saved, rows)
    return figure


def runup(saved: SavedRun, request: PictureRequest) -> Figure:
    shoreline = Channels(saved, "shoreline")
    shores, span = len(shoreline.members), saved.span("shoreline", *request.selection[1:])
    measured = read_measurements(request.measured, request.columns, shores, span, saved.warn)
    figure = titled(1.8 * shores + 1.4, saved.settings.title)
    draw_run_up(stacked(figure, shores), saved, request.selection, measured)
    return figure


def _of_channels(group: str, flag: str, saved: SavedRun, request: PictureRequest) -> Figure:
    channels, rows = Channels(saved, group), saved.rows(group, *request.selection[1:])
    asked = channels.indices(flag, request.members)
    members = few(flag, asked, len(channels.members), _USUAL_MEMBERS)
    if not asked and len(members) < len(channels.members):
        saved.warn(f"this shows {len(members)} of {len(channels.members):,}. Choose with {flag}.")
    figure = titled((TRACE_HEIGHT + 0.3) * len(channels.units) + 0.9, saved.settings.title)
    draw_channels(stacked(figure, len(channels.units), sharey=False), channels, rows, members)
    figure.align_ylabels()
    return figure


PAGES = {page.__name__: page for page in (tank, surface, spacetime, budget, runup)} | {
    "probes": partial(_of_channels, "probes", "--probe"),
    "paddle": partial(_of_channels, "wavemaker", ""),
    "loads": partial(_of_channels, "loads", "--part"),
}


def moments(
    saved: SavedRun, replay: Replay, times: Sequence[float | None], most: int
) -> list[float]:
    """The times asked for, or else the end."""
    if len(times) > most:
        raise InputError(
            f"--time is given {len(times)} times, and this picture holds {most}."
            + " --what surface holds several." * (most == 1)
        )
    asked = [t for t in times if t is not None]
    for t in asked:
        saved.check_time("--time", t, replay.first, replay.last)
    return asked or [replay.last]
