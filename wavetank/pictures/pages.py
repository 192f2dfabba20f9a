"""Whole figures of a result or a case."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure, FigureBase

from wavetank.analysis.measured import read_measurements
from wavetank.errors import InputError
from wavetank.pictures import traces
from wavetank.pictures.spacetime import draw_spacetime
from wavetank.pictures.spectrum import draw_spectra
from wavetank.pictures.style import new_figure, plain
from wavetank.pictures.tank import Stretch, TankView
from wavetank.setup.plan import Plan
from wavetank.simulation.simulation import Simulation
from wavetank.studies.packet import packet_reflection
from wavetank.studies.replay import Replay
from wavetank.studies.saved_run import SavedRun, time_at
from wavetank.studies.timing import smooth_times
from wavetank.studies.wave_report import Selection, steady_rows

MOST_GAUGES = 12
_USUAL_GAUGES, _OVERVIEW_GAUGES = 6, 3
_ROWS, _OVERVIEW_ROWS = 1200, 400
_TRACE_HEIGHT = 1.15  # inches


class PictureRequest(NamedTuple):
    """What is unset takes its default."""

    selection: Selection = Selection()
    time: float | None = None
    x: Stretch | None = None
    measured: Sequence[Path] = ()
    columns: Sequence[int | str] = ()


def layout(plan: Plan, stretch: Stretch | None) -> Figure:
    """The tank as a run would start it."""
    snapshot = Simulation(plan).now
    view = TankView(plan, stretch, [snapshot])
    figure = _titled(view.height, plan.case.settings.title)
    view.lay_out(figure.subplots())
    view.show(snapshot)
    return figure


def tank(saved: SavedRun, request: PictureRequest) -> Figure:
    replay = Replay(saved)
    snapshot = replay.at(_moment(saved, replay, request.time))
    view = TankView(saved.plan, request.x, [snapshot])
    figure = _titled(view.height, saved.settings.title)
    view.lay_out(figure.subplots())
    view.show(snapshot)
    return figure


def gauges(saved: SavedRun, request: PictureRequest) -> Figure:
    chosen = _gauges(saved, request.selection, MOST_GAUGES if request.measured else _USUAL_GAUGES)
    rows, records = saved.rows("gauges", *request.selection[1:]), saved.records("gauges")
    span = time_at(records, rows[0]), time_at(records, rows[-1])
    measured = read_measurements(request.measured, request.columns, len(chosen), span, saved.warn)
    figure = _titled(_TRACE_HEIGHT * max(len(chosen), 2) + 0.7, saved.settings.title)
    panels = figure.subplots(len(chosen), sharex=True, sharey=True, squeeze=False)[:, 0]
    traces.draw_gauges(list(panels), saved, chosen, rows, measured)
    return figure


def spacetime(saved: SavedRun, request: PictureRequest) -> Figure:
    replay, figure = Replay(saved), _titled(5.5, saved.settings.title)
    times = smooth_times(saved, replay, *request.selection[1:], _ROWS)
    draw_spacetime(figure.subplots(), replay, times, request.x)
    return figure


def spectra(saved: SavedRun, request: PictureRequest) -> Figure:
    chosen = _gauges(saved, request.selection, _USUAL_GAUGES)
    figure = _titled(4, saved.settings.title, width=6.5)
    draw_spectra(figure.subplots(), saved, chosen, steady_rows(saved, request.selection))
    return figure


def budget(saved: SavedRun, request: PictureRequest) -> Figure:
    rows = saved.rows("diagnostics", *request.selection[1:])
    figure = _titled(5, saved.settings.title, width=7)
    energies, errors = figure.subplots(2, sharex=True)
    traces.draw_budget(energies, errors, saved, rows)
    return figure


def overview(saved: SavedRun, request: PictureRequest) -> Figure:
    """Whichever of the other figures the result has records for."""
    start, end = request.selection[1:]
    budget_rows = saved.rows("diagnostics", start, end)
    bands: list[tuple[float, Callable[[FigureBase], None]]] = []
    if saved.has("state") or request.time is not None:
        replay = Replay(saved)
        moment = _moment(saved, replay, end if request.time is None else request.time)
        view = TankView(saved.plan, request.x, [replay.at(moment)])

        def draw_along_x(band: FigureBase) -> None:
            above, below = band.subplots(2, height_ratios=[view.height - 0.8, 2.0])
            view.lay_out(above)
            view.show(replay.at(moment))
            times = smooth_times(saved, replay, start, end, _OVERVIEW_ROWS)
            draw_spacetime(below, replay, times, request.x)
            below.set_xlim(above.get_xlim())

        bands.append((view.height + 2.7, draw_along_x))
    chosen = []
    if saved.has("gauges") or request.selection.gauges:
        chosen = _gauges(saved, request.selection, _OVERVIEW_GAUGES)

        def draw_records(band: FigureBase) -> None:
            panels = band.subplots(len(chosen), sharex=True, sharey=True, squeeze=False)[:, 0]
            traces.draw_gauges(list(panels), saved, chosen, saved.rows("gauges", start, end))

        bands.append((0.95 * len(chosen) + 0.5, draw_records))

    def draw_numbers(band: FigureBase) -> None:
        left, right = band.subplots(1, 2)
        packet = packet_reflection(saved)
        if packet:
            traces.draw_packet(left, packet)
        elif chosen:
            draw_spectra(left, saved, chosen, steady_rows(saved, request.selection))
        energies, errors = (right, None) if packet or chosen else (left, right)
        traces.draw_budget(energies, errors, saved, budget_rows)

    heights, painters = zip(*bands, (2.6, draw_numbers), strict=True)
    status = "" if (status := saved.report["status"]) == "finished" else f" ({status})"
    figure = _titled(sum(heights), (saved.settings.title or saved.path.name) + status)
    parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    for paint, band in zip(painters, parts, strict=True):
        paint(band)
    return figure


PAGES = {page.__name__: page for page in (overview, tank, gauges, spacetime, spectra, budget)}


def _titled(height: float, title: str, **size: float) -> Figure:
    figure = new_figure(height + 0.3 * bool(title), **size)
    if title:
        figure.suptitle(plain(title))
    return figure


def _moment(saved: SavedRun, replay: Replay, time: float | None) -> float:
    if time is None:
        return replay.last
    saved.check_time("--time", time, replay.first, replay.last)
    return time


def _gauges(saved: SavedRun, selection: Selection, usual: int) -> list[int]:
    """Those asked for, or else a few that span them all."""
    chosen = saved.gauge_indices(selection.gauges)
    if not selection.gauges:
        return np.unique(np.linspace(0, len(chosen) - 1, usual).round().astype(int)).tolist()
    if len(chosen) > MOST_GAUGES:
        raise InputError(f"--gauge names {len(chosen)} gauges, and a picture holds {MOST_GAUGES}.")
    return chosen
