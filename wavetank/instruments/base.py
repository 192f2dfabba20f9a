"""The three ways in which an instrument is read."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wavetank.arrays import Reals
from wavetank.results.layout import Group
from wavetank.solver.budget import Budget
from wavetank.solver.snapshot import Snapshot

X, Y = ("m", "distance along the tank"), ("m", "height above still water")


class Frame(NamedTuple):
    snapshot: Snapshot
    budget: Budget
    size: float
    """The largest RMS elevation that the waves have had."""


class Instrument:
    group: Group
    warnings: Sequence[str] = ()


class FrameInstrument(Instrument, ABC):
    """Reads the state at each of its times."""

    @abstractmethod
    def read(self, frame: Frame) -> Mapping[str, Reals | float]:
        """One row of each dataset."""


class TraceInstrument(Instrument, ABC):
    """Samples some channels after every step, which are then interpolated to its times."""

    channels: int
    is_smooth = True
    """If not, its samples are joined by straight lines."""

    @abstractmethod
    def sample(self, now: Snapshot, channels: Reals) -> None: ...

    @abstractmethod
    def rows(self, times: Reals, channels: Reals) -> Mapping[str, Reals]: ...


class EventInstrument(Instrument, ABC):
    """Has a row for each thing that happens."""

    @abstractmethod
    def collect(self, final: bool) -> Mapping[str, Reals]:
        """Those that ended in the last step, or if `final` those that are still going on."""
