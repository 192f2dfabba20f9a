"""The `output` section: what is recorded, and how often."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wavetank.case.fields import (
    MAX_POINTS,
    Direction,
    FileName,
    Number,
    Pair,
    Points,
    Positive,
    Section,
)
from wavetank.case.geometry import Geometry


class Span(Section):
    """Evenly spaced places, both ends included."""

    start: Number
    """First x (m)."""
    stop: Number
    """Last x (m)."""
    count: Annotated[int, Field(strict=True, ge=1, le=MAX_POINTS)]
    """How many."""


class Record(Section):
    """A record that is kept at even times."""

    interval: Positive | None = None
    """Time between rows (s)."""


class Gauges(Record):
    """Surface elevation at fixed places. Default interval: about 1/40 of a wave period."""

    x: Annotated[tuple[Number, ...], Field(min_length=1, max_length=MAX_POINTS)] | Span
    """Places (m): a list, or {start, stop, count}."""

    @property
    def places(self) -> list[float]:
        if not isinstance(self.x, Span):
            return list(self.x)
        gaps = max(self.x.count - 1, 1)
        return [(self.x.start * (gaps - i) + self.x.stop * i) / gaps for i in range(self.x.count)]


class Probes(Record):
    """Pressure and velocity at fixed points. Default interval: that of the gauges."""

    points: Points
    """[x, y] (m), with y negative below still water."""


class Fields(Record):
    """The flow on a grid that follows the bed and the surface. Default: a few dozen frames."""

    levels: Annotated[int, Field(strict=True, ge=2, le=1_000)] = 12
    """Number of levels from bed to surface."""
    columns: Annotated[int, Field(strict=True, ge=2, le=100_000)] | None = None
    """Number of columns along the whole tank. Default: about half the modes."""
    x: Pair | None = None
    """Keep only the columns from one x to another (m)."""


class LoadedPart(Section):
    """A wall, or a stretch of the bed."""

    name: Annotated[str, Field(min_length=1, max_length=100)]
    """What it is called in results."""
    wall: Direction | None = None
    """A whole wall, or the paddle."""
    x: Pair | None = None
    """All the bed from one x to another (m), with its faces and undersides."""
    about: Pair | None = None
    """[x, y] (m) about which the moment is taken. Default: a wall's foot, or the top of the bed in
    the middle of `x`."""

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        self.require_one_of("wall", "x")
        return self

    def reach(self, geometry: Geometry) -> tuple[float, float]:
        wall = geometry.start if self.wall == "left" else geometry.end
        return self.x or (wall, wall)


class Loads(Record):
    """Force and moment of the water on parts of the tank. Default interval: that of the gauges."""

    parts: Annotated[tuple[LoadedPart, ...], Field(min_length=1, max_length=100)]
    """The parts."""


class Overtopping(Record):
    """The water that passes some sections of the shallows, landward. Default interval: that of the
    gauges."""

    x: Annotated[tuple[Number, ...], Field(min_length=1, max_length=100)] | None = None
    """The sections (m). Default: the highest dry crest of each shore, and any outfall."""


def _true_means_defaults(value: Any) -> Any:
    return {} if value is True else value


Switch = BeforeValidator(_true_means_defaults)


class Output(Section):
    """What goes into the result file."""

    file: FileName | None = None
    """The result file. Default: the case's name with .h5, in the current folder."""
    gauges: Gauges | None = None
    """Surface elevation at fixed places."""
    probes: Probes | None = None
    """Pressure and velocity at fixed points."""
    loads: Loads | None = None
    """Force and moment on walls and stretches of the bed."""
    surface: Annotated[Record | Literal[False], Switch] = Record()
    """The whole surface, by default in a few hundred frames. false turns it off."""
    field: Annotated[Fields | Literal[False], Switch] = Fields()
    """The flow inside the water. false turns it off."""
    wavemaker: Record = Record()
    """The paddle's motion and load. Default interval: that of the gauges."""
    shoreline: Record = Record()
    """The water's edge, if the bed rises out of the water. Default interval: that of the gauges."""
    overtopping: Annotated[Overtopping | Literal[False], Switch] = Overtopping()
    """The water that passes a crest or an outfall, if there is one. false turns it off."""
    diagnostics: Record = Record()
    """The water's volume, its energy budget, and how well the grid resolves it, by default in a few
    hundred rows."""
