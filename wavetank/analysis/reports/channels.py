"""The records other than gauges that are reduced and drawn alike: probes, paddle, loads, shore."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from wavetank.analysis.reports.saved_run import SavedRun, series_of
from wavetank.analysis.series import Series
from wavetank.errors import InputError
from wavetank.results.description import Description
from wavetank.results.reader import recorded_units
from wavetank.wording import shorten

GROUPS = {"probes": "probes", "paddle": "wavemaker", "loads": "loads", "shoreline": "shoreline"}
"""From the user's word for each to its group in the result."""
_SPELLINGS = {
    "m s-1": "m/s",
    "m s-2": "m/s2",
    "N m-1": "N/m",
    "J m-1": "J/m",
    "N m m-1": "Nm/m",
    "degree": "deg",
}


class GroupMember(NamedTuple):
    """One column of a group: a probe, a part, a shore, or the paddle."""

    label: str
    keys: dict[str, Any]
    """What names it in a report."""
    x: float
    """How far the waves must go to reach all of it."""


def spelled(units: str) -> str:
    """As people write them, and not as netCDF does."""
    return _SPELLINGS.get(units, units)


class Channels:
    """A group's quantities, each with a column for every member."""

    def __init__(self, saved: SavedRun, group: str) -> None:
        self._saved, self.group, self._records = saved, group, saved.records(group)
        recorded = recorded_units(saved.result, group)
        self.units = {name: spelled(unit) for name, unit in recorded.items() if name != "time"}
        self.members = _members(saved.tank, group)

    def series(self, quantity: str, rows: range, members: Sequence[int]) -> Series:
        """A probe in the air has no velocity, but it has the air's pressure."""
        series = series_of(
            self._records, quantity, rows, () if self.group == "wavemaker" else members
        )
        return series.with_gaps_as_zero() if quantity == "pressure" else series

    def still_pressure(self, probe: int) -> float:
        tank = self._saved.tank
        return tank.density * tank.gravity * max(-self.members[probe].keys["y"], 0)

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


def _members(tank: Description, group: str) -> list[GroupMember]:
    match group:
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
