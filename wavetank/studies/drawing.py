"""Draws each picture of a result, after whatever replay it needs."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.parts.base.plan import Plan
from wavetank.pictures import film, gauge_pages, overview, pages
from wavetank.pictures.frames import Frame
from wavetank.pictures.request import MOST_CURVES, PictureRequest
from wavetank.pictures.tank import TankView, view_of
from wavetank.results.layout import Schedule
from wavetank.simulation.simulation import Simulation
from wavetank.studies.camera import Camera, elevations, outline
from wavetank.studies.replay import Replay
from wavetank.studies.timing import film_times, moments, smooth_times

_ROWS, _OVERVIEW_ROWS, _MARCHED_ROWS = 1200, 400, 150
_SCALE_SAMPLES = 23


def of_plan(plan: Plan, request: PictureRequest) -> Figure:
    """The tank as a run would start it."""
    tank = plan.description
    view = view_of(tank, request.x, request.y)
    return pages.tank(tank, view, Camera(tank, view).frame(Simulation(plan).now))


def of_result(page: str, saved: SavedRun, request: PictureRequest) -> Figure:
    match page:
        case "overview":
            saved.rows("diagnostics", *request.selection[1:])  # refuses a bad time before a replay
            has_flow = saved.has("state") or request.times
            return overview.of_result(saved, request, _flow(saved, request) if has_flow else None)
        case "tank" | "surface" | "spacetime":
            return _replayed(page, saved, request)
        case "budget":
            return pages.budget(saved, request)
        case "runup":
            return pages.runup(saved, request)
        case "overtopping":
            return pages.overtopping(saved, request)
        case "probes":
            return pages.of_channels("probes", "--probe", saved, request)
        case "paddle":
            return pages.of_channels("wavemaker", "", saved, request)
        case "loads":
            return pages.of_channels("loads", "--part", saved, request)
    return of_gauges(page, TankGauges(saved), request)


def of_gauges(page: str, source: GaugeSource, request: PictureRequest) -> Figure:
    draw = {
        "overview": overview.of_table,
        "gauges": gauge_pages.gauges,
        "spectra": gauge_pages.spectra,
        "exceedance": gauge_pages.exceedance,
        "reflection": gauge_pages.reflection,
        "heights": gauge_pages.heights,
    }[page]
    return draw(source, request)


def _replayed(page: str, saved: SavedRun, request: PictureRequest) -> Figure:
    replay, view = Replay(saved), view_of(saved.tank, request.x, request.y)
    if page == "spacetime":
        times = smooth_times(saved, replay, *request.selection[1:], _ROWS)
        return pages.spacetime(saved, elevations(replay, times, view.stretch))
    if page == "tank":
        (moment,) = moments(saved, replay, request.times, most=1)
        return pages.tank(saved.tank, view, Camera(saved.tank, view).frame(replay.at(moment)))
    asked = moments(saved, replay, request.times, MOST_CURVES)
    outlines = [outline(replay.at(t), view.stretch) for t in asked]
    return pages.surface(saved, request, view.stretch, outlines)


def _flow(saved: SavedRun, request: PictureRequest) -> overview.Flow:
    replay, (start, end) = Replay(saved), request.selection[1:]
    (moment,) = moments(saved, replay, request.times or [end] * (end is not None), most=1)
    times = smooth_times(saved, replay, start, end, _OVERVIEW_ROWS, _MARCHED_ROWS)
    view = view_of(saved.tank, request.x, request.y)
    heights = elevations(replay, times, view.stretch)
    return overview.Flow(view, heights, Camera(saved.tank, view).frame(replay.at(moment)))


def make_film(
    saved: SavedRun,
    path: Path,
    request: PictureRequest,
    interval: float | None,
    rate: float,
    progress: Callable[[float], None],
) -> Schedule:
    """Gives the times of its frames."""
    film.check_film(path, rate)
    replay, view = Replay(saved), view_of(saved.tank, request.x, request.y)
    schedule = film_times(saved, replay, *request.selection[1:], interval)
    times, camera = schedule[:], Camera(saved.tank, view)

    def frames() -> Iterator[Frame]:
        for number, t in enumerate(times, 1):
            yield camera.frame(replay.at(t))
            progress(number / times.size)

    samples = np.unique(times[np.linspace(0, times.size - 1, _SCALE_SAMPLES).astype(int)])
    drawing = TankView(saved.tank, view, (camera.frame(replay.at(t)) for t in samples))
    film.write_film(path, rate, saved.tank.title, drawing, times, frames())
    return schedule
