"""The `wavemaker` section: the paddle and its motion."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from wavetank.case.fields import (
    Column,
    Columns,
    FileName,
    FormulaText,
    NotNegative,
    Number,
    Positive,
    Section,
)
from wavetank.case.spectrum import RandomSea, Spectral
from wavetank.tables.units import factor
from wavetank.wording import show, suggest


class _Motion(Section):
    kind: str
    ramp: NotNegative | None = None
    """Time over which the motion fades in (s). Default: three periods, or none for a motion that
    starts at rest."""


class _Ordered(_Motion):
    order: Annotated[int, Field(strict=True, ge=1, le=2)] = 1
    """1 moves the paddle by linear theory. 2 adds the motion that cancels the free harmonics and
    free long waves of second order."""


class Regular(_Ordered):
    """A sinusoidal stroke."""

    kind: Literal["regular"]
    period: Positive
    """Wave period (s)."""
    height: Positive | None = None
    """Height of the wave wanted, by linear theory (m)."""
    paddle_amplitude: Positive | None = None
    """Amplitude of the paddle at still water level (m), in place of `height`."""

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        self.require_one_of("height", "paddle_amplitude")
        return self


class SteadyTrain(_Motion):
    """The stroke that makes the exact wave of permanent form, cnoidal waves included."""

    kind: Literal["steady"]
    period: Positive
    """Wave period (s)."""
    height: Positive
    """Height from trough to crest (m)."""


class Irregular(RandomSea, _Ordered):
    """A random sea that never repeats."""

    kind: Literal["irregular"]
    block: Positive | None = None
    """The sea is a chain of independent blocks this long (s), each with exactly the target
    spectrum. Default: 128 peak periods."""


class Focus(Section):
    """Where and when all components crest together."""

    x: Number
    """Place (m)."""
    time: Number
    """Time (s)."""


class Focused(Spectral, _Ordered):
    """A wave group whose amplitudes follow the spectrum."""

    kind: Literal["focused"]
    crest: Positive
    """Height of the focused crest above still water, by linear theory (m)."""
    focus: Focus
    """Where and when the group peaks."""


class SolitaryStroke(_Motion):
    """One forward push of a piston, which makes a solitary wave."""

    kind: Literal["solitary"]
    height: Positive
    """Height of the wave (m)."""


class Components(_Ordered):
    """A sum of waves η = a cos(ωt − kx + phase)."""

    kind: Literal["components"]
    file: FileName
    """A table of frequency (Hz), wave amplitude (m) and phase (degrees)."""
    columns: tuple[Column, Column, Column] | None = None
    """The file's columns of frequency, amplitude and phase. Default: as the format has them."""
    sheet: str | None = None
    """The sheet to read, if the file is a workbook with several."""
    format: Literal["table", "hos-nwt"] = "table"
    """hos-nwt reads rows of index, frequency (Hz), amplitude, direction and phase (rad)."""


class TimeSeries(_Motion):
    """A motion that follows a table in time. Elevations are read into metres, whatever `unit`."""

    file: FileName
    columns: Columns | None = None
    """The file's columns of time and value, by name or by number from 1. Default: as its header
    says, or the first two."""
    sheet: str | None = None
    """The sheet to read, if the file is a workbook with several."""
    interval: Positive | None = None
    """Time between the rows of a file with no column of time (s). The first is at 0."""
    unit: str | None = None
    scale: Number = 1.0
    """Multiplies the file's values. -1 reverses them, for a laboratory that counts the other way
    as positive."""

    @field_validator("scale")
    @classmethod
    def _leaves_a_motion(cls, scale: float) -> float:
        if scale == 0:
            raise ValueError(
                "0 leaves no motion. Give 1 to keep the values, or -1 to reverse them."
            )
        return scale

    @model_validator(mode="after")
    def _has_one_clock(self) -> Self:
        self.require_columns("interval")
        return self

    @field_validator("unit")
    @classmethod
    def _is_known(cls, unit: str | None) -> str | None:
        if unit is None or any(factor(unit, base) for base in ("m", "rad", "m/s", "rad/s")):
            return unit
        usual = "m", "cm", "mm", "in", "ft", "deg", "rad"
        raise ValueError(f"{show(unit)} is no unit of length or angle. {suggest(unit, usual)}")


class Signal(TimeSeries):
    """A measured paddle motion."""

    kind: Literal["signal"]
    file: FileName
    """A table of time (s) and paddle position."""
    unit: str | None = None
    """Unit of the values, such as m, cm, mm, in, ft, deg or rad; a velocity's is that per second.
    Default: what the header states, or else m for a piston. For a flap, the unit must be given
    here or in the header."""
    quantity: Literal["position", "velocity"] | None = None
    """What the values are. Default: position. A velocity is integrated from a position of 0."""
    lowpass: Positive | Literal["auto", False] = "auto"
    """Frequencies above this are removed (Hz). auto finds where the signal meets its noise,
    and false keeps them all."""

    def unit_of_values(self, unit: str) -> str:
        """A velocity's unit may be given without its `/s`."""
        is_rate = any(factor(unit, base) for base in ("m/s", "rad/s"))
        return f"{unit}/s" if self.quantity == "velocity" and not is_rate else unit


class ElevationRecord(TimeSeries):
    """The stroke that makes a record of elevation at a place, by linear theory."""

    kind: Literal["record"]
    file: FileName
    """A table of time (s) and elevation."""
    x: Number
    """Where that elevation is wanted (m)."""
    unit: str | None = None
    """Unit of the elevations, such as m, cm or mm. Default: what the header states, or else m."""
    band: tuple[NotNegative, Positive] | None = None
    """Lowest and highest frequency made (Hz). Default: 0.5 to 3 times the record's peak, wider for
    a broad spectrum, and from 0 for a lone long wave."""
    ramp: NotNegative | None = None
    """Time over which the motion fades in (s). Default: one period."""


class FormulaStroke(_Motion):
    """A paddle position that is a formula in time."""

    kind: Literal["formula"]
    position: FormulaText
    """Position at still water level (m), as a formula in t."""
    period: Positive | None = None
    """The waves' typical period (s), from which defaults are chosen. Default: from the formula."""
    ramp: NotNegative | None = None
    """Time over which the motion fades in (s). Default: three periods, or none for a single push
    or a motion that starts at rest."""


Periodic = Regular | SteadyTrain
"""The motions that repeat with their `period`."""

MotionSection = Annotated[
    Regular
    | SteadyTrain
    | Irregular
    | Focused
    | SolitaryStroke
    | Components
    | Signal
    | ElevationRecord
    | FormulaStroke,
    Field(discriminator="kind"),
]


class Piston(Section):
    """A vertical paddle that slides."""

    kind: Literal["piston"]
    map: Literal["contracting", "translating"] = "contracting"
    """With contracting, only the paddle moves. With translating, the whole tank moves with it, far
    wall included, and the bed must be flat."""
    motion: MotionSection
    """How the paddle moves."""
    absorption: Annotated[bool, Field(strict=True)] = False
    """true makes the paddle absorb the waves that come back to it."""

    @property
    def translates(self) -> bool:
        """Whether the whole tank moves with it."""
        return self.map == "translating"


class Flap(Section):
    """A paddle that turns about a hinge."""

    kind: Literal["flap"]
    hinge_depth: Positive
    """Depth of the hinge below still water (m). It may exceed the water depth."""
    motion: MotionSection
    """How the paddle moves."""
    absorption: Annotated[bool, Field(strict=True)] = False
    """true makes the paddle absorb the waves that come back to it."""

    @property
    def translates(self) -> bool:
        return False


Wavemaker = Annotated[Piston | Flap, Field(discriminator="kind")]
