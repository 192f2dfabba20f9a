"""Whole figures of gauges, whether computed or measured."""

import math

import numpy as np
from matplotlib.figure import Figure

from wavetank.analysis.measured import read_measurements
from wavetank.analysis.measured_profiles import read_heights
from wavetank.analysis.reports.gauge_report import check_steadiness, gauge_rows
from wavetank.analysis.reports.gauge_source import GaugeSource, spread
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.analysis.reports.trains import wave_trains
from wavetank.errors import InputError
from wavetank.pictures import traces
from wavetank.pictures.exceedance import draw_exceedance
from wavetank.pictures.heights import draw_heights
from wavetank.pictures.labels import label_x, legend_below
from wavetank.pictures.request import MOST_CURVES, PictureRequest, few
from wavetank.pictures.spectrum import draw_spectra
from wavetank.pictures.style import TRACE_HEIGHT, stacked, titled
from wavetank.pictures.surface import draw_bed
from wavetank.results.description import Kind

_USUAL_GAUGES, _RANKED_GAUGES = 6, 4
_HEIGHTS = {
    Kind.regular: ("H", "Wave height"),
    Kind.random: ("Hm0", "Significant wave height"),
    Kind.transient: ("crest", "Highest level"),
}


def chosen_gauges(source: GaugeSource, request: PictureRequest, usual: int) -> list[int]:
    """By default, none that stands on dry land."""
    numbers, wet = request.selection.gauges, np.flatnonzero(~(source.floor >= 0))
    if wet.size and not (numbers or request.measured):
        return wet[spread(wet.size, usual)].tolist()
    return few("--gauge", source.indices(numbers) if numbers else [], source.x.size, usual)


def gauges(source: GaugeSource, request: PictureRequest) -> Figure:
    chosen = chosen_gauges(source, request, MOST_CURVES if request.measured else _USUAL_GAUGES)
    records = source.records(*request.selection[1:])
    files, columns = request.measured, request.columns
    measured = read_measurements(files, columns, len(chosen), records.window, source.warn)
    figure = titled(TRACE_HEIGHT * max(len(chosen), 2) + 0.7, source.title)
    traces.draw_gauges(stacked(figure, len(chosen)), source, records, chosen, measured)
    return figure


def spectra(source: GaugeSource, request: PictureRequest) -> Figure:
    chosen = chosen_gauges(source, request, _USUAL_GAUGES)
    figure = titled(4.4, source.title, width=6.5)
    draw_spectra(figure.subplots(), source, source.settled(*request.selection[1:]), chosen)
    return figure


def exceedance(source: GaugeSource, request: PictureRequest) -> Figure:
    chosen = chosen_gauges(source, request, _RANKED_GAUGES)
    records, figure = source.settled(*request.selection[1:]), titled(4.3, source.title, width=8)
    heights, crests = figure.subplots(1, 2, sharey=True)
    draw_exceedance(heights, crests, source, records, chosen)
    figure.legend(*heights.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    if source.sea_state(records).kind is not Kind.random:
        source.warn("these waves are no random sea, so they need not follow Rayleigh's curve.")
    return figure


def reflection(source: GaugeSource, request: PictureRequest) -> Figure:
    trains, figure = wave_trains(source, request.selection), titled(4.6, source.title)
    traces.draw_trains(stacked(figure, 3), source, source.records(), trains)
    return figure


def heights(source: GaugeSource, request: PictureRequest) -> Figure:
    chosen = source.indices(request.selection.gauges)
    if np.isnan(source.x[chosen]).any():
        raise InputError(f"{source.path} does not say where its gauges stood. Give --x X1,X2,...")
    left, right = request.x or (-math.inf, math.inf)
    chosen = [gauge for gauge in chosen if left <= source.x[gauge] <= right]
    if np.unique(source.x[chosen]).size < 2:
        raise InputError(
            f"heights along the tank need gauges at two or more places, and {source.path} has "
            f"{len(chosen)} in view."
            + " Give output.gauges.x: {start, stop, count}."
            * (not source.is_measured)
        )
    span = source.x[chosen].min(), source.x[chosen].max()
    measured = [read_heights(path, request.columns, span, source.warn) for path in request.measured]
    records = source.settled(*request.selection[1:])
    sea = source.sea_state(records)
    rows = gauge_rows(source, records, chosen, sea, math.nan)
    check_steadiness(source, records, rows, sea)
    measure, title = _HEIGHTS[sea.kind]
    if len(named := {table.measure for table in measured if table.height is not None}) > 1:
        raise InputError(
            "the --measured tables give different kinds of height. Draw one at a time."
        )
    if named - {"height"}:
        measure, title = named.pop(), "Wave height"

    bed = source.saved.tank.bed.points if isinstance(source, TankGauges) else None
    has_bed = bed is not None and bool(np.ptp(bed.imag))
    figure = titled(5 + has_bed, source.title, width=7)
    panels = figure.subplots(2 + has_bed, sharex=True, height_ratios=[2.2, 1.6, 0.9][: 2 + has_bed])
    draw_heights(panels[0], panels[1], source, rows, measure, measured)
    panels[0].set_title(f"{title}, from {records.window.start:.5g} to {records.window.end:.5g} s")
    low, high = panels[0].get_xlim()
    panels[0].set_xlim(request.x or (low - 0.03 * (high - low), high + 0.03 * (high - low)))
    if bed is not None and has_bed:
        panels[2].set(ylim=(1.1 * bed.imag.min(), -0.3 * bed.imag.min()), ylabel="bed (m)")
        panels[2].axhline(0, color="0.5", linewidth=0.6)
        draw_bed(panels[2], bed)
    label_x(panels[-1])
    if measured:
        legend_below(panels[-1], 3, *panels)
    figure.align_ylabels()
    return figure
