"""What arrays of gauges tell: reflection, transmission, and the two wave trains through time."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import speed_on
from wavetank.analysis.gauges import GaugeFigures, GaugeRecords
from wavetank.analysis.reflection import Reflection, find_reflection, name_array
from wavetank.analysis.reports.gauge_source import GaugeArray, GaugeSource
from wavetank.analysis.sea_state import SeaState
from wavetank.analysis.transmission import Transmission, flux_at, transmission
from wavetank.results.description import Kind

_MOST_BALANCE = 1.05


class ArrayReport(NamedTuple):
    array: GaugeArray
    reflection: Reflection


class TransmissionReport(NamedTuple):
    before: GaugeArray
    behind: GaugeArray
    figures: Transmission


def reflections(
    source: GaugeSource, records: GaugeRecords, waving: Mapping[int, GaugeFigures], sea: SeaState
) -> list[ArrayReport]:
    """`waving` holds the gauges that have waves at them."""
    peak, reports = _peak_period(waving, sea), []
    for array in source.arrays(list(waving), peak):
        found = _fit(source, records, array, sea)
        found = source.allow_for_travel(array, peak, records.window, found)
        these = name_array(records.x[array.gauges])
        if found.obstacles:
            source.warn(f"{these} cannot tell the reflection. {' '.join(found.obstacles)}")
        if found.doubts:
            source.warn(f"the reflection at {these} is rough. {' '.join(found.doubts)}")
        reports.append(ArrayReport(array, found))
    return reports


def why_no_reflection(
    source: GaugeSource, waving: Mapping[int, GaugeFigures], sea: SeaState
) -> str:
    if len(waving) < 2:
        return "That needs two gauges or more that stay wet and have waves at them."
    return source.why_no_array(list(waving), _peak_period(waving, sea))


def transmission_past(
    source: GaugeSource,
    records: GaugeRecords,
    arrays: list[ArrayReport],
    waving: Mapping[int, GaugeFigures],
    sea: SeaState,
) -> TransmissionReport | None:
    """From the first array that the waves meet, to the last gauges behind a structure."""
    fitted = [report for report in arrays[:: source.incident_way] if report.reflection.trains]
    if not fitted:
        return None
    before, reflection = fitted[0]
    if (behind := source.behind(before, list(waving), _peak_period(waving, sea))) is None:
        return None
    early, late = _same_waves(records, before, behind, sea)
    trains = _fit(source, late, behind, sea).trains if len(behind.gauges) >= 3 else None
    x = records.x[behind.gauges]
    if trains is None and not source.absorbs_behind(x[0]):
        source.warn(
            f"the transmission takes all the waves at x = {x[0]:g} m to be going onward. If some "
            "come back from behind, put an array of three gauges there."
        )
    # Regular waves that the rows cannot resolve were fitted as a sea is.
    is_one_frequency = reflection.trains is not None and reflection.trains.frequency.size == 1
    period = sea.regular_period if is_one_frequency else None
    met = _fit(source, early, before, sea).trains
    way = source.incident_way
    incident = flux_at(early, *before[:2], way * before.current, period, met)
    if met is None or math.isnan(reflection.coefficient):
        incident = incident._replace(back=math.nan)
    figures = transmission(
        incident, flux_at(late, *behind[:2], way * behind.current, period, trains)
    )
    if figures.balance > _MOST_BALANCE:
        source.warn(
            f"the reflected and transmitted waves carry {figures.balance:.0%} of the incident "
            "energy, which cannot be. They may be too steep for linear theory, or not yet steady."
        )
    elif sea.kind is Kind.transient and _is_still_passing(records, behind):
        source.warn(
            f"the waves had not all passed x = {x[0]:g} m by {records.window.end:.4g} s, so the "
            "transmission may be too low."
        )
    return TransmissionReport(before, behind, figures)


def _same_waves(
    records: GaugeRecords, before: GaugeArray, behind: GaugeArray, sea: SeaState
) -> tuple[GaugeRecords, GaugeRecords]:
    """A sea's groups differ, so take those that pass both places within the window."""
    if sea.kind is not Kind.random:
        return records, records
    distance = records.x[behind.gauges].mean() - records.x[before.gauges].mean()
    way, omega = np.sign(distance), math.tau / sea.period
    speed = np.mean([speed_on(each.water, way * each.current, omega) for each in (before, behind)])
    start, end = records.window
    delay = float(np.fmin(abs(distance) / speed, (end - start) / 2))
    return records.between(start, end - delay), records.between(start + delay, end)


def _fit(
    source: GaugeSource, records: GaugeRecords, array: GaugeArray, sea: SeaState
) -> Reflection:
    gauges, water, current = array
    leftward = source.incident_way < 0
    return find_reflection(
        records, gauges, water, sea.regular_period, leftward=leftward, current=current
    )


def _peak_period(waving: Mapping[int, GaugeFigures], sea: SeaState) -> float:
    if math.isfinite(sea.period):
        return sea.period
    return float(np.median([found.Tz for found in waving.values()]))


def _is_still_passing(records: GaugeRecords, behind: GaugeArray) -> bool:
    """Whether the last twentieth of the record holds its fair share of the energy."""
    whole = records.series(behind.gauges)
    late, total = (
        sum((values**2).sum() for _, values in part.blocks())
        for part in (whole.last(len(whole) // 20 + 1), whole)
    )
    return bool(late > total / 40)
