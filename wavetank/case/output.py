"""The `output` section: what is recorded, and how often."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from wavetank.case.fields import MAX_POINTS, FileName, Number, Pair, Points, Positive, Section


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
    """Surface elevation at fixed places. Default interval: about forty rows a wave."""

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
    surface: Annotated[Record | Literal[False], Switch] = Record()
    """The whole surface, by default in a few hundred frames. false turns it off."""
    field: Annotated[Fields | Literal[False], Switch] = Fields()
    """The flow inside the water. false turns it off."""
    wavemaker: Record = Record()
    """The paddle's motion and load. Default interval: that of the gauges."""
    shoreline: Record = Record()
    """The water's edge, if the bed rises out of the water. Default interval: that of the gauges."""
    diagnostics: Record = Record()
    """Volume, energy and resolution, by default in a few hundred rows."""
