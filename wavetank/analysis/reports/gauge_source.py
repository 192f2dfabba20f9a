"""Gauges, whether a run computed them or a laboratory measured them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wavetank.analysis.currents import opposed_wavenumbers
from wavetank.analysis.gauges import GaugeRecords, Window
from wavetank.analysis.reflection import Reflection
from wavetank.analysis.sea_state import SeaState
from wavetank.analysis.series import Series
from wavetank.arrays import Reals
from wavetank.errors import InputError
from wavetank.waves.theory import Water
from wavetank.wording import counted

_SAMPLED_GAUGES = 16


class Selection(NamedTuple):
    """The part of the records that the user asked for. What is unset takes its default."""

    gauges: Sequence[int] = ()
    """Numbered from 1."""
    start: float | None = None
    end: float | None = None


class GaugeArray(NamedTuple):
    """Gauges over one level stretch of bed, from left to right."""

    gauges: list[int]
    water: Water
    current: float = 0.0
    """To the right (m/s)."""

    def wavelength(self, period: float) -> float:
        """The mean of the two ways, or that of still water if the current blocks one."""
        k = opposed_wavenumbers(self.water, self.current, math.tau / period)[0]
        return math.tau / float(k if k > 0 else self.water.wavenumber(math.tau / period))


class GaugeSource(ABC):
    """Holds the records, and knows what it can of the tank round them. Gauges count from 0."""

    path: Path
    title: str
    x: Reals
    """NaN where it is not known."""
    floor: Reals
    """What each gauge reads when it is dry, or NaN if that is not known."""
    depth: float
    """The greatest, or 0 if none is known."""
    is_measured = False
    is_surveyed = False
    """The user gave the places and the depth, and so expects a reflection."""
    incident_way = 1
    """1 if the incident waves go right, and -1 if left."""

    @abstractmethod
    def warn(self, text: str) -> None: ...

    @abstractmethod
    def records(self, start: float | None = None, end: float | None = None) -> GaugeRecords:
        """From --from to --to."""

    def settled(self, start: float | None, end: float | None) -> GaugeRecords:
        """The same, but by default without the start-up, where that is known."""
        return self.records(start, end)

    @abstractmethod
    def sea_state(self, records: GaugeRecords) -> SeaState:
        """The same whichever gauges are chosen."""

    @abstractmethod
    def arrays(self, gauges: Sequence[int], period: float) -> list[GaugeArray]:
        """Those from which waves of about this period can be separated, from left to right."""

    @abstractmethod
    def behind(self, array: GaugeArray, gauges: Sequence[int], period: float) -> GaugeArray | None:
        """The last gauges that a structure parts from this array, if there are any."""

    @abstractmethod
    def why_no_array(self, gauges: Sequence[int], period: float) -> str:
        """As a sentence. `gauges` are those with waves at them, of which there are two or more."""

    def allow_for_travel(
        self, array: GaugeArray, period: float, window: Window, found: Reflection
    ) -> Reflection:
        """Withholds or doubts a reflection that has had no time to come back."""
        return found

    def absorbs_behind(self, x: float) -> bool:
        """Whether it is known that waves which pass this place do not come back."""
        return False

    def label(self, gauge: int) -> str:
        return f"gauge {gauge + 1}"

    def indices(self, numbers: Sequence[int] = ()) -> list[int]:
        """From gauges' numbers, which start at 1. None means all."""
        x = self.x
        for number in numbers:
            if not 1 <= number <= x.size:
                places = ", ".join(f"{place:g}" for place in x[:8]) + (", ..." * (x.size > 8))
                raise InputError(
                    f"{self.path} has no gauge {number}. It has {counted(x.size, 'gauge')}, "
                    "numbered from 1" + (f", at x = {places} m." if np.isfinite(x).all() else ".")
                )
        return [number - 1 for number in dict.fromkeys(numbers)] or list(range(x.size))

    @property
    def sampled(self) -> list[int]:
        """The gauges that the sea state is told from."""
        return spread(self.x.size, _SAMPLED_GAUGES)

    def _sample(self, records: GaugeRecords) -> Series:
        return records.series(self.sampled).held()


def spread(count: int, most: int) -> list[int]:
    """A few indices that span them all."""
    return np.unique(np.linspace(0, count - 1, most).round().astype(int)).tolist()
