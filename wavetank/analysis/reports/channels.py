"""The records other than gauges that are read alike: probes, paddle, loads, shore, overtopping."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from wavetank.analysis.reports.saved_run import SavedRun, series_of
from wavetank.analysis.series import Series
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.results.reader import recorded_units
from wavetank.wording import shorten

GROUPS = {
    "probes": "probes",
    "paddle": "wavemaker",
    "loads": "loads",
    "shoreline": "shoreline",
    "overtopping": "overtopping",
}
"""From the user's word for each to its group in the result."""
_SPELLINGS = {
    "m s-1": "m/s",
    "m s-2": "m/s2",
    "m2 s-1": "m2/s",
    "N m-1": "N/m",
    "J m-1": "J/m",
    "N m m-1": "Nm/m",
    "degree": "deg",
}


class GroupMember(NamedTuple):
    """One column of a group: a probe, a part, a shore, a section, or the paddle."""

    label: str
    keys: dict[str, Any]
    """What names it in a report."""
    x: float
    """How far the waves must go to reach all of it."""

    @property
    def way(self) -> int:
        """1 if a shore's land is to the right, and -1 if to the left."""
        return 1 if self.keys["shore"] == "right" else -1


def spelled(units: str) -> str:
    """As people write them, and not as netCDF does."""
    return _SPELLINGS.get(units, units)


class Channels:
    """A group's quantities, each with a column for every member."""

    def __init__(self, saved: SavedRun, group: str) -> None:
        self._saved, self.group, self._records = saved, group, saved.records(group)
        recorded = recorded_units(saved.result, group)
        self.units = {name: spelled(unit) for name, unit in recorded.items() if name != "time"}
        self.members = _members(saved, group)

    def series(self, quantity: str, rows: range, members: Sequence[int]) -> Series:
        """A probe in the air has no velocity, but it has the air's pressure."""
        series = series_of(
            self._records, quantity, rows, () if self.group == "wavemaker" else members
        )
        if (self.group, quantity) == ("shoreline", "y") and not self._saved.tank.handovers:
            return self._held_at_crests(series, members)
        return series.with_gaps_as_zero() if quantity == "pressure" else series

    def _held_at_crests(self, heights: Series, shores: Sequence[int]) -> Series:
        """A wedge's edge slides on down the back of a crest, but the run-up has ended there."""
        places = self.series("x", heights.rows, shores)

        def read(part: slice) -> Reals:
            x, y = places.read(part), heights.read(part)
            for column, shore in enumerate(shores):
                way = self.members[shore].way
                land = self._saved.tank.bed.land(way)
                tops = np.maximum.accumulate(land.imag)
                passed = np.append(-np.inf, tops)[np.searchsorted(land.real, way * x[:, column])]
                limit = tops[-1] if land[-1].imag < tops[-1] else np.inf
                y[:, column] = y[:, column].clip(passed, limit)
            return y

        return replace(heights, read=read)

    def still_pressure(self, probe: int) -> float:
        tank, (x, y) = self._saved.tank, self._saved.tank.probes[probe]
        return tank.density * tank.gravity * max(tank.still_level(x) - y, 0)

    def indices(self, flag: str, words: Sequence[str]) -> list[int]:
        """Of the probes with these numbers, or the parts with these names."""
        known = [str(next(iter(member.keys.values()), "")) for member in self.members]
        for word in words:
            if word not in known:
                listed = ", ".join(map(shorten, known[:12])) + ", ..." * (len(known) > 12)
                raise InputError(
                    f"{flag} {shorten(word)}: {self._saved.path} has no such {flag[2:]}. "
                    f"It has {listed}."
                )
        return [known.index(word) for word in dict.fromkeys(words)]


def _members(saved: SavedRun, group: str) -> list[GroupMember]:
    tank = saved.tank
    match group:
        case "overtopping":
            places = saved.records(group)["x"].tolist()
            return [GroupMember(f"x = {x:.4g} m", {"x": x}, x) for x in places]
        case "probes":
            return [
                GroupMember(f"probe {number}", {"probe": number, "x": x, "y": y}, x)
                for number, (x, y) in enumerate(tank.probes, 1)
            ]
        case "loads":
            return [GroupMember(name, {"part": name}, max(x)) for name, x in tank.loaded.items()]
        case "shoreline":
            shores = zip(("left", "right"), tank.bed.shores, strict=True)
            return [
                GroupMember(f"{side} shore", {"shore": side}, x)
                for side, x in shores
                if x is not None
            ]
    return [GroupMember("paddle", {}, tank.start)]
