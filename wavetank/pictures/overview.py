"""One page, with a band for each thing that a result or a table has records of."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure, FigureBase

from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.gauge_source import GaugeSource, spread
from wavetank.analysis.reports.packet import packet_reflection
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.pictures import energy, traces
from wavetank.pictures.channels import draw_quantity, draw_run_up
from wavetank.pictures.exceedance import draw_exceedance
from wavetank.pictures.frames import Elevations, Frame
from wavetank.pictures.gauge_pages import chosen_gauges
from wavetank.pictures.labels import legend_below
from wavetank.pictures.overtopping import draw_overtopping
from wavetank.pictures.request import PictureRequest
from wavetank.pictures.spacetime import draw_spacetime
from wavetank.pictures.spectrum import draw_spectra
from wavetank.pictures.style import TIME_LABEL, stacked, titled
from wavetank.pictures.tank import TankView, View
from wavetank.results.description import Kind

Band = tuple[float, Callable[[FigureBase], None]]
"""Its height in inches, and what draws it."""

_GAUGES, _GAUGES_OF_A_TABLE, _PARTS = 3, 6, 3
_FORCES = "force_x", "force_y"


class Flow(NamedTuple):
    """What a replay adds to the page."""

    view: View
    elevations: Elevations
    frame: Frame


def of_result(saved: SavedRun, request: PictureRequest, flow: Flow | None) -> Figure:
    bands = [_along_x(saved, flow)] if flow else []
    source, chosen = None, []
    if saved.has("gauges") or request.selection.gauges:
        source = TankGauges(saved)
        chosen = chosen_gauges(source, request, _GAUGES)
        bands.append(_records(source, request, chosen))
    bands += [*_on_the_boundaries(saved, request), _numbers(saved, source, request, chosen)]
    status = "" if (status := saved.report["status"]) == "finished" else f" ({status})"
    return _page(bands, (saved.tank.title or saved.path.name) + status)


def of_table(source: GaugeSource, request: PictureRequest) -> Figure:
    chosen = chosen_gauges(source, request, _GAUGES_OF_A_TABLE)
    records = source.settled(*request.selection[1:])
    is_random = source.sea_state(records).kind is Kind.random

    def draw(band: FigureBase) -> None:
        spectra, *ranks = band.subplots(1, 1 + 2 * is_random, squeeze=False)[0]
        draw_spectra(spectra, source, records, chosen, columns=1 if ranks else 4)
        if ranks:
            draw_exceedance(ranks[0], ranks[1], source, records, chosen)
            ranks[0].set_title("Wave heights, and Rayleigh's")
            ranks[1].set_title("Crests, and Rayleigh's")

    height = 3.0 + 0.18 * len(chosen) * is_random
    return _page([_records(source, request, chosen), (height, draw)], source.title)


def _page(bands: list[Band], title: str) -> Figure:
    heights, painters = zip(*bands, strict=True)
    figure = titled(sum(heights), title)
    parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    for paint, band in zip(painters, parts, strict=True):
        paint(band)
    return figure


def _along_x(saved: SavedRun, flow: Flow) -> Band:
    drawing = TankView(saved.tank, flow.view, [flow.frame])

    def draw(band: FigureBase) -> None:
        *above, below = band.subplots(len(drawing.panels) + 1, height_ratios=[*drawing.panels, 2.0])
        drawing.lay_out(*above[::-1])
        drawing.show(flow.frame)
        draw_spacetime(below, saved, flow.elevations)
        below.set_xlim(above[-1].get_xlim())

    return drawing.height + 2.7, draw


def _records(source: GaugeSource, request: PictureRequest, chosen: list[int]) -> Band:
    def draw(band: FigureBase) -> None:
        records = source.records(*request.selection[1:])
        traces.draw_gauges(stacked(band, len(chosen)), source, records, chosen)

    return 0.95 * len(chosen) + 0.5, draw


def _on_the_boundaries(saved: SavedRun, request: PictureRequest) -> Iterator[Band]:
    def draw_force(band: FigureBase) -> None:
        axes, loads = band.subplots(), Channels(saved, "loads")
        rows = saved.rows("loads", *request.selection[1:])
        parts = spread(len(loads.members), _PARTS)
        sideways, upward = (
            np.ptp(traces.curves(loads.series(name, rows, parts))[1:]) for name in _FORCES
        )
        draw_quantity(axes, loads, _FORCES[bool(sideways < upward / 100)], rows, parts)
        axes.set_xlabel(TIME_LABEL)
        legend_below(axes, _PARTS)

    if saved.has("loads"):
        yield 2.0, draw_force
    if saved.has("shoreline"):
        shores = len(Channels(saved, "shoreline").members)
        yield (
            1.3 * shores + 0.9,
            lambda band: draw_run_up(stacked(band, shores), saved, request.selection),
        )
    if saved.has("overtopping") and saved.records("overtopping").read("volume", -1).any():
        yield 2.8, lambda band: draw_overtopping(band, saved, request.selection)


def _numbers(
    saved: SavedRun, source: GaugeSource | None, request: PictureRequest, chosen: list[int]
) -> Band:
    def draw(band: FigureBase) -> None:
        (left, right), times = band.subplots(1, 2), request.selection[1:]
        if packet := packet_reflection(saved):
            energy.draw_packet(left, packet)
        elif source:
            draw_spectra(left, source, source.settled(*times), chosen, columns=2)
        energies, errors = (right, None) if packet or source else (left, right)
        energy.draw_budget(energies, errors, saved, saved.rows("diagnostics", *times))

    return 3.0, draw
