"""Whole figures that need a description of the tank, and not only gauges."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from wavetank.analysis.measured import read_measurements
from wavetank.analysis.measured_profiles import read_profile
from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.errors import InputError
from wavetank.pictures.channels import draw_channels, draw_run_up
from wavetank.pictures.energy import draw_budget
from wavetank.pictures.frames import Elevations, Frame, Outline
from wavetank.pictures.labels import label_x, legend_below
from wavetank.pictures.overtopping import draw_overtopping
from wavetank.pictures.request import PictureRequest, Stretch, few
from wavetank.pictures.spacetime import draw_spacetime
from wavetank.pictures.style import ETA_LABEL, INK, TRACE_HEIGHT, at_time, plain, stacked, titled
from wavetank.pictures.surface import draw_surface, range_of
from wavetank.pictures.tank import TankView, View
from wavetank.results.description import Description
from wavetank.wording import counted

_USUAL_MEMBERS = 4


def tank(described: Description, view: View, frame: Frame) -> Figure:
    drawing = TankView(described, view, [frame])
    figure = titled(drawing.height, described.title)
    drawing.fill(figure)
    drawing.show(frame)
    return figure


def surface(
    saved: SavedRun, request: PictureRequest, stretch: Stretch, outlines: Sequence[Outline]
) -> Figure:
    """A panel for each time, and a measured table for each panel."""
    if len(request.measured) not in (0, len(outlines)):
        raise InputError(
            f"--measured gives {counted(len(request.measured), 'profile')} for "
            f"{counted(len(outlines), 'time')}. Give a --time for each, in the same order."
        )
    points = [read_profile(path, request.columns, stretch, saved.warn) for path in request.measured]
    lines = [outline.surface for outline in outlines]
    seen = [table[(table[:, 0] >= stretch[0]) & (table[:, 0] <= stretch[1])] for table in points]
    heights = request.y or range_of([*lines, *(table[:, 0] + 1j * table[:, 1] for table in seen)])
    figure = titled(1.3 * max(len(outlines), 1.7) + 0.7, saved.tank.title)
    panels = stacked(figure, len(outlines))
    for axes, outline in zip(panels, outlines, strict=True):
        axes.set(xlim=stretch, ylim=heights, ylabel=ETA_LABEL)
        axes.set_title(at_time(outline.t), pad=3)
        draw_surface(axes, outline)
    for axes, table, path in zip(panels, seen, request.measured, strict=False):
        axes.plot(*table.T, "o", color=INK, markersize=2.5, zorder=4, label="measured")
        axes.set_title(plain(path.name), loc="right", size=8, pad=3)
    label_x(panels[-1])
    if points:
        legend_below(panels[-1], 2)
    return figure


def spacetime(saved: SavedRun, elevations: Elevations) -> Figure:
    figure = titled(5.5, saved.tank.title)
    draw_spacetime(figure.subplots(), saved, elevations)
    return figure


def budget(saved: SavedRun, request: PictureRequest) -> Figure:
    rows = saved.rows("diagnostics", *request.selection[1:])
    figure = titled(3.4, saved.tank.title)
    energies, errors = figure.subplots(1, 2)
    draw_budget(energies, errors, saved, rows)
    return figure


def runup(saved: SavedRun, request: PictureRequest) -> Figure:
    shoreline = Channels(saved, "shoreline")
    shores, span = len(shoreline.members), saved.span("shoreline", *request.selection[1:])
    measured = read_measurements(request.measured, request.columns, shores, span, saved.warn)
    figure = titled(1.8 * shores + 1.4, saved.tank.title)
    draw_run_up(stacked(figure, shores), saved, request.selection, measured)
    return figure


def overtopping(saved: SavedRun, request: PictureRequest) -> Figure:
    figure = titled(4.0, saved.tank.title)
    draw_overtopping(figure, saved, request.selection)
    return figure


def of_channels(group: str, flag: str, saved: SavedRun, request: PictureRequest) -> Figure:
    channels, rows = Channels(saved, group), saved.rows(group, *request.selection[1:])
    asked = channels.indices(flag, request.members)
    members = few(flag, asked, len(channels.members), _USUAL_MEMBERS)
    if not asked and len(members) < len(channels.members):
        saved.warn(f"this shows {len(members)} of {len(channels.members):,}. Choose with {flag}.")
    figure = titled((TRACE_HEIGHT + 0.3) * len(channels.units) + 0.9, saved.tank.title)
    draw_channels(stacked(figure, len(channels.units), sharey=False), channels, rows, members)
    figure.align_ylabels()
    return figure
