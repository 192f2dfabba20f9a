"""The incident and reflected records at the first array among some gauges."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wavetank.analysis.reflection import Reflection, name_array
from wavetank.analysis.reports.array_report import reflections, why_no_reflection
from wavetank.analysis.reports.gauge_report import gauge_rows, with_waves
from wavetank.analysis.reports.gauge_source import GaugeSource, Selection
from wavetank.analysis.separated_records import UNSURE_PERIODS, separated_records
from wavetank.analysis.series import Series
from wavetank.errors import InputError

_FEWEST_PERIODS = 10


class WaveTrains(NamedTuple):
    gauge: int
    """At which they are given."""
    series: Series
    """Two columns: incident, and reflected."""
    reflection: Reflection


def wave_trains(source: GaugeSource, selection: Selection) -> WaveTrains:
    """The array is fitted as `analyse` would fit it, unless the times asked for hold few waves."""
    chosen, (start, end) = source.indices(selection.gauges), source.records(*selection[1:]).window
    is_close_up = end - start < _FEWEST_PERIODS * source.sea_state(source.records()).period
    steady = source.settled(None, None) if is_close_up else source.settled(*selection[1:])
    sea = source.sea_state(steady)
    waving = with_waves(gauge_rows(source, steady, chosen, sea, math.nan))
    reports = reflections(source, steady, waving, sea)[:: source.incident_way] if waving else []
    if not reports:
        raise InputError(
            f"{source.path} has no array to separate waves at. "
            + why_no_reflection(source, waving, sea)
        )
    (gauges, water, current), found = next((r for r in reports if r.reflection.trains), reports[0])
    x = source.x[gauges]
    if found.trains is None:
        raise InputError(f"{name_array(x)} cannot separate the waves. {' '.join(found.obstacles)}")

    whole = source.records().series(gauges)
    both = separated_records(whole, x, water, found.trains.frequency, found.peak_k, current)
    unsure = UNSURE_PERIODS * math.tau / float(water.frequency(found.peak_k))
    sure = whole.start + unsure, whole.end - unsure
    if not len(kept := both.between(max(start, sure[0]), min(end, sure[1]))):
        raise InputError(
            f"waves cannot be separated within {UNSURE_PERIODS} periods of a record's ends, and "
            f"{source.path} has nothing else from {start:.6g} to {end:.6g} s. Use a longer record."
        )
    ordered = replace(
        kept, read=lambda part: np.asarray(kept.read(part))[:, :: source.incident_way]
    )
    return WaveTrains(gauges[0], ordered, found)
