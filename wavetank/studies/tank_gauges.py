"""A result's gauges. The case says which window to take, and which gauges form arrays."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from wavetank.analysis.gauges import GaugeRecords, Window
from wavetank.analysis.reflection import Reflection
from wavetank.analysis.sea_state import Kind, SeaState, sea_state
from wavetank.studies import echoes, travel
from wavetank.studies.forcing import forcing_of
from wavetank.studies.gauge_source import GaugeArray, GaugeSource
from wavetank.studies.saved_run import SavedRun, series_of
from wavetank.studies.start_up import settled_rows


class TankGauges(GaugeSource):
    def __init__(self, saved: SavedRun) -> None:
        self.saved, self._stored, self._checked = saved, saved.records("gauges"), saved.checked
        self.path, self.title = saved.path, saved.settings.title
        self.x, self.depth = self._stored["x"], saved.checked.bed.deepest
        self.incident_way = forcing_of(saved.checked).way
        self.floor = -np.array([saved.checked.bed.depth(place) for place in self.x])

    def warn(self, text: str) -> None:
        self.saved.warn(text)

    def records(self, start: float | None = None, end: float | None = None) -> GaugeRecords:
        return self._over(self.saved.rows("gauges", start, end))

    def _over(self, rows: range) -> GaugeRecords:
        return GaugeRecords(self.x, partial(series_of, self._stored, "elevation", rows))

    def settled(self, start: float | None, end: float | None) -> GaugeRecords:
        """If there is time, also waits for echoes to reach every array, or else the first."""
        echoed = []
        if period := travel.train_period(self._checked):
            for array in self.arrays(range(self.x.size), period):
                first, *_, last = self.x[array.gauges]
                furthest = travel.reflectors(self._checked, last).furthest
                echoed.append(travel.settled(self._checked, furthest, first))
        later = [max(echoed), echoed[0]] if echoed else []
        return self._over(settled_rows(self.saved, "gauges", start, end, self.x.max(), later))

    def sea_state(self, records: GaugeRecords) -> SeaState:
        forcing = forcing_of(self._checked)
        if forcing.kind is Kind.regular and forcing.period:
            return SeaState(Kind.regular, forcing.period)
        return sea_state(self._sample(records), forcing.kind)

    def arrays(self, gauges: Sequence[int], period: float) -> list[GaugeArray]:
        period = travel.train_period(self._checked) or period
        return travel.gauge_arrays(self._checked, self.x, gauges, period)

    def behind(self, array: GaugeArray, gauges: Sequence[int], period: float) -> GaugeArray | None:
        bed, way = self._checked.bed, self.incident_way
        change = travel.level_until(bed, self.x[array.gauges[::way][-1]], way)
        past = [
            gauge for gauge in gauges if change is not None and way * (self.x[gauge] - change) > 0
        ]
        for stretch in travel.level_stretches(self._checked, self.x, past)[::-way]:
            if arrays := self.arrays(stretch, period):
                return arrays[::way][-1]
            if clear := [gauge for gauge in stretch if travel.is_level_round(bed, self.x[gauge])]:
                return GaugeArray(clear, self._checked.findings.water(bed.depth(self.x[clear[0]])))
        return None

    def why_no_array(self) -> str:
        return (
            "That needs three with waves at them, over a level, fixed bed, outside the beaches, "
            "with no current and no shaking."
        )

    def allow_for_travel(
        self, array: GaugeArray, period: float, window: Window, found: Reflection
    ) -> Reflection:
        period = travel.train_period(self._checked) or period
        way = self.incident_way
        return echoes.allow_for_travel(self.saved, array.gauges, way, period, window, found)

    def absorbs_behind(self, x: float) -> bool:
        way = self.incident_way
        has_beach = any(way * (beach.end - x) > 0 for beach in travel.beaches(self._checked))
        is_open = self.saved.settings.damping.absorbs("right" if way > 0 else "left")
        return (has_beach or is_open) and travel.level_until(self._checked.bed, x, way) is None
