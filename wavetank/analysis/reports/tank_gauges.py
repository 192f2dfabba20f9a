"""A result's gauges. Its description says which window to take, and which gauges form arrays."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from wavetank.analysis.gauge_arrays import too_far_apart
from wavetank.analysis.gauges import GaugeRecords, Window
from wavetank.analysis.reflection import Reflection
from wavetank.analysis.reports import echoes, travel
from wavetank.analysis.reports.gauge_source import GaugeArray, GaugeSource
from wavetank.analysis.reports.saved_run import SavedRun, series_of
from wavetank.analysis.reports.start_up import settled_rows
from wavetank.analysis.sea_state import SeaState, sea_state
from wavetank.results.description import Kind


class TankGauges(GaugeSource):
    def __init__(self, saved: SavedRun) -> None:
        self.saved, self._stored, self._tank = saved, saved.records("gauges"), saved.tank
        self.path, self.title = saved.path, saved.tank.title
        self.x, self.depth = self._stored["x"], saved.tank.bed.deepest
        self.incident_way = saved.tank.forcing.way
        self.floor = -np.array([saved.tank.bed.depth(place) for place in self.x])

    def warn(self, text: str) -> None:
        self.saved.warn(text)

    def records(self, start: float | None = None, end: float | None = None) -> GaugeRecords:
        return self.over(self.saved.rows("gauges", start, end))

    def over(self, rows: range) -> GaugeRecords:
        return GaugeRecords(self.x, partial(series_of, self._stored, "elevation", rows))

    def settled(self, start: float | None, end: float | None) -> GaugeRecords:
        """If there is time, also waits for echoes to reach every array, or else the first."""
        echoed = []
        if period := self._tank.forcing.train_period:
            for array in self.arrays(range(self.x.size), period):
                first, *_, last = self.x[array.gauges]
                furthest = travel.reflectors(self._tank, last).furthest
                echoed.append(travel.settled(self._tank, furthest, first))
        later = [max(echoed), echoed[0]] if echoed else []
        return self.over(settled_rows(self.saved, "gauges", start, end, self.x.max(), later))

    def sea_state(self, records: GaugeRecords) -> SeaState:
        forcing = self._tank.forcing
        if forcing.kind is Kind.regular and forcing.period:
            return SeaState(Kind.regular, forcing.period)
        return sea_state(self._sample(records), forcing.kind)

    def arrays(self, gauges: Sequence[int], period: float) -> list[GaugeArray]:
        period = self._tank.forcing.train_period or period
        return travel.gauge_arrays(self._tank, self.x, gauges, period)

    def behind(self, array: GaugeArray, gauges: Sequence[int], period: float) -> GaugeArray | None:
        tank, way = self._tank, self.incident_way
        change = travel.level_until(tank.bed, self.x[array.gauges[::way][-1]], way)
        past = [
            gauge for gauge in gauges if change is not None and way * (self.x[gauge] - change) > 0
        ]
        for stretch in travel.level_stretches(self._tank, self.x, past)[::-way]:
            if arrays := [each for each in self.arrays(stretch, period) if len(each.gauges) > 2]:
                return arrays[::way][-1]
            if clear := [gauge for gauge in stretch if travel.is_level_round(tank, self.x[gauge])]:
                return travel.array_of(self._tank, self.x, clear)
        return None

    def why_no_array(self, gauges: Sequence[int], period: float) -> str:
        tank = self._tank
        if tank.bed_moves or tank.shaken:
            return f"The {'tank' if tank.shaken else 'bed'} moves, and makes waves all along it."
        level = [each for each in travel.level_stretches(tank, self.x, gauges) if len(each) > 1]
        if not level:
            return "No two of the gauges stand over one level stretch of bed, outside the beaches."
        wavelength = travel.array_of(tank, self.x, level[0]).wavelength(period)
        return too_far_apart(wavelength)

    def allow_for_travel(
        self, array: GaugeArray, period: float, window: Window, found: Reflection
    ) -> Reflection:
        period = self._tank.forcing.train_period or period
        way = self.incident_way
        return echoes.allow_for_travel(self.saved, array.gauges, way, period, window, found)

    def absorbs_behind(self, x: float) -> bool:
        way = self.incident_way
        has_beach = any(way * (beach.end - x) > 0 for beach in self._tank.beaches)
        side = "right" if way > 0 else "left"
        is_open = any(place.absorbs for place in self._tank.places if place.side == side)
        return (has_beach or is_open) and travel.level_until(self._tank.bed, x, way) is None
