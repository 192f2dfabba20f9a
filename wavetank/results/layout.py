"""How the groups and datasets of a result file are described."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from wavetank.arrays import Reals

FORMAT_VERSION = 3
GROWING_AXES = ("time", "event")
SAME_TIME = 1e-9  # of an interval


class Variable(NamedTuple):
    axes: tuple[str, ...]
    units: str
    long_name: str


def along(*axes: str, **variables: tuple[str, str]) -> dict[str, Variable]:
    """Variables on the same axes, each given as its units and its meaning."""
    return {name: Variable(axes, *text) for name, text in variables.items()}


@dataclass(frozen=True)
class Schedule:
    """Even times, which are only made when they are asked for."""

    start: float
    interval: float
    count: int

    @classmethod
    def over(cls, start: float, duration: float, interval: float) -> "Schedule":
        return cls(start, interval, math.floor(duration / interval * (1 + 1e-12) + 1e-6) + 1)

    def __len__(self) -> int:
        return self.count

    def at(self, row: int) -> float:
        return self.start + self.interval * row

    def __getitem__(self, rows: slice) -> Reals:
        return self.start + self.interval * np.arange(*rows.indices(self.count))


@dataclass(frozen=True)
class Group:
    """One group of one file. A group without `times` has room for `sizes["event"]` rows."""

    name: str
    times: Schedule | Reals | None
    variables: Mapping[str, Variable]
    sizes: Mapping[str, int] = field(default_factory=dict)
    constants: Mapping[str, Reals] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return self.sizes["event"] if self.times is None else len(self.times)

    def shape(self, axes: tuple[str, ...]) -> tuple[int, ...]:
        return tuple(self.rows if axis == "time" else self.sizes[axis] for axis in axes)

    @property
    def bytes(self) -> int:
        entries = sum(math.prod(self.shape(v.axes)) for v in self.variables.values())
        return 8 * (entries + self.rows)
