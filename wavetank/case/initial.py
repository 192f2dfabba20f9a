"""The `initial` section: waves that are in the tank when the run starts."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wavetank.case.fields import Column, Direction, FileName, FormulaText, Number, Positive, Section
from wavetank.case.spectrum import RandomSea

MAX_WAVES = 100


class WaveTrain(Section):
    kind: str
    height: Positive
    """Crest to trough (m)."""
    wavelength: Positive | None = None
    """Wavelength (m)."""
    period: Positive | None = None
    """Period at a fixed point (s), in place of `wavelength`."""

    @model_validator(mode="after")
    def _has_one_scale(self) -> Self:
        self.require_one_of("wavelength", "period")
        return self


class Linear(WaveTrain):
    """A sinusoidal wave with a crest at the tank's start."""

    kind: Literal["linear"]
    direction: Literal["right", "left", "standing"] = "right"
    """Which way it travels."""


class Steady(WaveTrain):
    """The exact periodic wave, with a crest at the tank's start."""

    kind: Literal["steady"]
    direction: Direction = "right"
    """Which way it travels."""


class Solitary(Section):
    """The exact solitary wave."""

    kind: Literal["solitary"]
    height: Positive
    """Crest above still water (m)."""
    position: Number
    """x of the crest (m)."""
    direction: Direction = "right"
    """Which way it travels."""


class Packet(Section):
    """A linear wave group under a Gaussian envelope."""

    kind: Literal["packet"]
    height: Positive
    """Twice the envelope's peak (m)."""
    period: Positive
    """Period of the carrier wave (s)."""
    position: Number
    """x of the envelope's peak (m)."""
    width: Positive
    """The envelope's standard deviation (m)."""
    direction: Direction = "right"
    """Which way it travels."""


class Irregular(RandomSea):
    """A random sea that fills the tank, with its bound waves of second order."""

    kind: Literal["irregular"]
    direction: Direction = "right"
    """Which way it travels."""


class Profile(Section):
    """Any surface, with any potential on it."""

    kind: Literal["profile"]
    elevation: FormulaText | None = None
    """Elevation (m), as a formula in x."""
    potential: FormulaText | None = None
    """Velocity potential on the surface (m²/s), as a formula in x. Default: water at rest."""
    file: FileName | None = None
    """A table of x, elevation and, optionally, potential, in place of the formulas."""
    columns: Annotated[tuple[Column, ...], Field(min_length=1, max_length=3)] | None = None
    """The file's columns, by name or by number from 1. Default: as its header says, or the first
    two or three."""
    sheet: str | None = None
    """The sheet to read, if the file is a workbook with several."""
    spacing: Positive | None = None
    """Distance between the rows of a file with no x (m). The first is at the tank's start."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self.require_one_of("elevation", "file")
        self.require_columns("spacing", most=3)
        if self.file is not None and self.potential is not None:
            raise ValueError("file and potential are both given. Put the potential in the file.")
        return self


InitialWave = Annotated[
    Linear | Steady | Solitary | Packet | Irregular | Profile, Field(discriminator="kind")
]
Initial = InitialWave | Annotated[tuple[InitialWave, ...], Field(max_length=MAX_WAVES)]
