"""The `geometry` section: the tank's ends and its bed."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wavetank.case.fields import (
    MAX_POINTS,
    Columns,
    Direction,
    FileName,
    FormulaText,
    NotNegative,
    Number,
    Points,
    Positive,
    Section,
)
from wavetank.case.formula import parse_formula
from wavetank.case.wavemaker import FormulaStroke, Signal

Rounding = Annotated[float, Field(strict=True, ge=0, le=0.5)]
_ROUNDING = 1e-9  # of the tank's length


class Oscillation(Section):
    """A sinusoidal displacement."""

    kind: Literal["regular"]
    period: Positive
    """Period (s)."""
    amplitude: Positive
    """Greatest displacement (m)."""
    ramp: NotNegative | None = None
    """Time over which the motion fades in (s). Default: three periods."""


Displacement = Annotated[Oscillation | Signal | FormulaStroke, Field(discriminator="kind")]


class TankMotion(Section):
    """Shakes the whole tank. Results are in its own frame, so gauges and probes move with it."""

    sway: Displacement | None = None
    """Displacement along x."""
    heave: Displacement | None = None
    """Displacement upward."""

    @model_validator(mode="after")
    def _moves(self) -> Self:
        if not (self.sway or self.heave):
            raise ValueError("give sway, heave or both.")
        return self


class _Tank(Section):
    kind: str
    length: Positive
    """Distance between the ends (m)."""
    start: Number = 0.0
    """x of the left end (m)."""
    ends: Literal["walls", "periodic"] = "walls"
    """What closes the tank."""
    motion: TankMotion | None = None
    """Shakes the whole tank."""

    @property
    def displacements(self) -> dict[str, Oscillation | Signal | FormulaStroke]:
        """By their dotted keys."""
        given = vars(self.motion) if self.motion else {}
        return {f"geometry.motion.{way}": keys for way, keys in given.items() if keys}

    @property
    def end(self) -> float:
        return self.start + self.length

    @property
    def periodic(self) -> bool:
        return self.ends == "periodic"

    @property
    def moves(self) -> bool:
        """Whether the bed changes with time."""
        return False

    @property
    def extent(self) -> str:
        return f"the tank, which runs from {self.start:g} to {self.end:g} m"

    def outside(self, x: float) -> str | None:
        """A sentence that says so, if a place is outside the tank by more than rounding."""
        margin = _ROUNDING * self.length
        if self.start - margin <= x <= self.end + margin:
            return None
        return f"{x:g} m is outside {self.extent}."


class Flat(_Tank):
    """A level bed."""

    kind: Literal["flat"]
    depth: Positive
    """Still-water depth (m)."""


class Rise(Section):
    """One side of a step moves at a steady rate, from the start of the run."""

    side: Direction
    """The side that moves."""
    height: Number
    """How far it rises (m). A negative height drops it."""
    duration: Positive
    """How long that takes (s)."""


class Step(_Tank):
    """A vertical step between two levels."""

    kind: Literal["step"]
    position: Number
    """x of the step (m)."""
    depths: tuple[Positive, Positive]
    """Depths to the left and right (m)."""
    rise: Rise | None = None
    """Lifts or drops one side."""

    @property
    def moves(self) -> bool:
        return self.rise is not None and self.rise.height != 0


class ListedBed(_Tank):
    """A bed that may be given point by point."""

    points: Points | None = None
    file: FileName | None = None
    """A table of x and depth, in place of `points`."""
    columns: Columns | None = None
    """The file's columns of x and depth, by name or by number from 1. Default: as its header says,
    or the first two."""
    sheet: str | None = None
    """The sheet to read, if the file is a workbook with several."""
    spacing: Positive | None = None
    """Distance between the rows of a file with no x (m). The first is at `start`."""
    vertical: Literal["depth", "elevation"] | None = None
    """Whether the points or the file give depths, or elevations that are positive upward.
    Default: depth."""
    level: Number | None = None
    """The still water's elevation (m), with `vertical: elevation`. Default: 0."""
    level_behind: Number | Literal["dry"] | None = None
    """The level of the water behind the first dry crest (m above still water, whatever the bed's
    datum), or dry. Default: hollows are filled to still water."""
    outfall: Annotated[bool, Field(strict=True)] = False
    """Water that passes a dry end of the bed falls off it, is measured, and is returned to the sea.
    Otherwise it meets a wall."""

    @property
    def still_level_behind(self) -> float:
        """`level_behind` as a height, which for dry ground is −∞."""
        return -math.inf if self.level_behind == "dry" else self.level_behind or 0.0

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        self.require_columns("spacing")
        if self.level is not None and self.vertical != "elevation":
            raise ValueError("level is for a bed of elevations. Add vertical: elevation.")
        return self


class Polygon(ListedBed):
    """Straight segments with sharp or rounded corners, overhangs included."""

    kind: Literal["polygon"]
    points: Points | None = None
    """[x, depth] in order along the bed (m). The bed is level outside them."""
    rounding: Rounding = 0.0
    """Rounds the corners, from 0 for sharp ones to 0.5. The bed is then a streamline of the flow
    over a deeper polygon, this fraction of the way from that polygon to the surface."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self.require_one_of("points", "file")
        return self


class Corners(_Tank):
    """A polygon given as in the paper, by the parameters of its Schwarz–Christoffel map."""

    kind: Literal["corners"]
    depth: Positive
    """Depth to the left of all corners (m)."""
    angles: Annotated[tuple[Number, ...], Field(min_length=2, max_length=MAX_POINTS)]
    """The bed's turn at each corner (degrees, positive upward). They sum to zero."""
    positions: Annotated[tuple[Number, ...], Field(min_length=2, max_length=MAX_POINTS)]
    """Where each corner lies, in increasing order, along a mapped strip of depth π."""
    position: Number | None = None
    """x of the first corner (m). Default: the middle of the tank."""
    rounding: Rounding = 0.0
    """Rounds the corners, from 0 for sharp ones to 0.5. The bed is then a streamline of the flow
    over a deeper polygon, this fraction of the way from that polygon to the surface."""


class Smooth(ListedBed):
    """A bed with no overhang or vertical face, fixed or moving."""

    kind: Literal["smooth"]
    depth: FormulaText | None = None
    """Depth (m), as a formula in x and, for a moving bed, t."""
    points: Points | None = None
    """[x, depth] with x increasing (m), joined by straight lines and level outside."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        self.require_one_of("depth", "points", "file")
        if self.depth is not None and self.vertical == "elevation":
            raise ValueError("a formula gives the depth. Remove vertical, and write level - (…).")
        return self

    @property
    def moves(self) -> bool:
        return isinstance(self.depth, str) and parse_formula(self.depth, "xt").uses("t")


Geometry = Annotated[Flat | Step | Polygon | Corners | Smooth, Field(discriminator="kind")]
