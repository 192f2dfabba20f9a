"""What a result says of its tank. Analysis and pictures know nothing else but the records."""

import json
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from functools import cached_property

import numpy as np

from wavetank.bed_line import BedLine
from wavetank.waves.theory import Water

Pair = tuple[float, float]


class Kind(StrEnum):
    regular = auto()
    random = auto()
    transient = auto()


@dataclass(frozen=True)
class Place:
    """Where a part lies, and what it does to waves."""

    name: str
    start: float
    end: float
    """A beach grows stronger from its start to its end, which may be to the left."""
    side: str | None = None
    """`left` or `right`, if it is that end of the tank."""
    makes: bool = False
    reflects: bool = False
    absorbs: bool = False
    pivot: Pair | None = None
    """x and y of a hinge that is in the tank."""


@dataclass(frozen=True)
class Waves:
    """The size of the waves from one source, by linear theory."""

    height: float
    k: float
    period: float
    periodic: bool


@dataclass(frozen=True)
class Train:
    """Waves that the left end goes on making."""

    height: float
    period: float
    """That of the peak."""
    ramp: float
    is_stationary: bool
    """They are the same from the ramp on, which a measured signal or a formula need not be."""


@dataclass(frozen=True)
class Packet:
    position: float
    width: float
    period: float


@dataclass(frozen=True)
class Forcing:
    """What waves to expect in the records."""

    kind: Kind | None = Kind.transient
    """None if only the records can tell."""
    period: float | None = None
    """Of regular waves, if the case sets it exactly."""
    way: int = 1
    """1 if the waves set out to the right, and -1 if to the left."""
    goes_both_ways: bool = False
    train: Train | None = None
    packet: Packet | None = None
    """If nothing else is in the tank."""
    spectrum: tuple[Pair, ...] = ()
    """That which was asked for, as frequencies (Hz) and densities (m²/Hz)."""

    @property
    def train_period(self) -> float | None:
        return self.train.period if self.train else None


@dataclass(frozen=True)
class Description:
    title: str
    start_time: float
    start: float
    end: float
    periodic: bool
    gravity: float
    density: float
    tension: float
    """Surface tension over density."""
    current: float
    bed_points: tuple[Pair, ...]
    """x and y at the start of the run."""
    waves: tuple[Waves, ...]
    gauges: tuple[float, ...]
    probes: tuple[Pair, ...]
    loaded: dict[str, Pair]
    """From what x to what x each part with a load reaches."""
    intervals: dict[str, float]
    """Between the rows of each record that is on."""
    places: tuple[Place, ...] = ()
    forcing: Forcing = field(default_factory=Forcing)
    bed_moves: bool = False
    shaken: tuple[str, ...] = ()
    """`sway`, `heave` or both."""
    source: float | None = None
    """The x at which the waves start, if they have one."""
    level_behind: float | None = 0.0
    """That of still water behind the first dry crest, or None if it is dry there."""

    def adding(self, *places: Place) -> "Description":
        return replace(self, places=(*self.places, *places))

    def to_json(self) -> str:
        stored = {name: getattr(self, name) for name in self.__dataclass_fields__}
        return json.dumps(stored, default=vars)

    @staticmethod
    def from_json(text: str) -> "Description":
        from pydantic import TypeAdapter

        return TypeAdapter(Description).validate_python(json.loads(text))

    @cached_property
    def bed(self) -> BedLine:
        x, y = np.array(self.bed_points).T
        return BedLine(x + 1j * y, self.source)

    def still_depth(self, x: float) -> float:
        """Of the sea, or of the water behind a crest. It is not positive on dry land."""
        depth, (left, right) = self.bed.depth(x), self.bed.shores
        if (left is None or x >= left) and (right is None or x <= right):
            return depth
        if self.level_behind is None:
            return min(depth, 0.0)
        way = 1 if right is not None and x > right else -1
        return depth + self.level_behind * bool(way * x > self.bed.barrier(way).real)

    def still_level(self, x: float) -> float:
        return self.still_depth(x) - self.bed.depth(x)

    def water(self, depth: float) -> Water:
        return Water(float(depth), self.gravity, self.tension)

    def at_end(self, side: str) -> Place:
        x = self.start if side == "left" else self.end
        wall = Place("wall", x, x, side, reflects=not self.periodic)
        return next((place for place in self.places if place.side == side), wall)

    @property
    def handovers(self) -> list[float]:
        """Where the exact tank ends, and shallows start."""
        return [place.start for place in self.places if place.name == "shallows"]

    @property
    def beaches(self) -> list[Place]:
        """The stretches within the tank that absorb waves."""
        return [place for place in self.places if place.absorbs and place.side is None]
