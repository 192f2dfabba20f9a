"""A whole case, and its smaller sections."""

from typing import Annotated, Literal

from pydantic import Field

from wavetank.case.fields import NotNegative, Number, Positive, Section
from wavetank.case.geometry import Geometry
from wavetank.case.initial import Initial, InitialWave
from wavetank.case.output import Output
from wavetank.case.wavemaker import Wavemaker

MIN_MODES = 8
MAX_MODES = 2**18


class Physics(Section):
    """The fluid."""

    gravity: Positive = 9.81
    """Acceleration of gravity (m/s²)."""
    density: Positive = 1000.0
    """Density (kg/m³)."""
    surface_tension: NotNegative = 0.0
    """Surface tension (N/m)."""
    current: Number = 0.0
    """A current along a periodic tank (m/s), as the mean horizontal velocity below the troughs."""


class Beach(Section):
    """A stretch of surface that absorbs waves."""

    start: Number
    """x where it begins, with no strength (m)."""
    end: Number
    """x where it reaches full strength (m). Less than `start` for a beach on the left."""
    strength: NotNegative | None = None
    """Full strength (m/s). Default: the phase speed of the peak period at the beach's depth,
    and more where kh is under 0.9."""


class Modal(Section):
    """Damping of the shortest waves on the grid, which keeps long runs stable."""

    cutoff: Annotated[float, Field(strict=True, ge=0, lt=1)] = 0.5
    """The fraction of the grid's Fourier modes, from the longest, that is left undamped."""
    strength: Annotated[float, Field(strict=True, ge=0, le=1000)] = 1.0
    """The damping rate of the shortest mode, as a multiple of the frequency set by `scaling`."""
    scaling: Literal["grid", "domain"] = "grid"
    """With grid, `strength` multiplies the deep-water frequency of the shortest mode. With domain,
    it multiplies that of the longest, as in the paper."""


class Friction(Section):
    """Losses to the bed and the side walls."""

    viscosity: Annotated[float, Field(strict=True, ge=0, le=1)] | None = None
    """Kinematic viscosity (m²/s), which turns on the bed's laminar layer. Default: 1e-6 if `width`
    is given, and otherwise none."""
    width: Positive | None = None
    """Distance between the side walls (m), which adds their laminar layers."""
    drag: Annotated[float, Field(strict=True, ge=0, le=1)] | None = None
    """The coefficient c_f in the stress ρ·c_f·u|u| on the bed. Default: 0.003, that of a smooth
    bed, if there is a shoreline, and otherwise 0."""

    @property
    def is_on(self) -> bool:
        return bool(self.drag or (self.width if self.viscosity is None else self.viscosity))


class Damping(Section):
    """What takes energy out."""

    beach: Beach | Annotated[tuple[Beach, ...], Field(max_length=100)] = ()
    """A beach, or a list of them."""
    modal: Modal = Modal()
    """Damping of the shortest waves on the grid."""
    breaking: Literal["dissipate", "stop"] = "dissipate"
    """With dissipate, a crest is damped while it breaks. With stop, it overturns, which ends the
    run."""
    friction: Friction = Friction()
    """Losses to the bed and the side walls. Default: none."""
    absorbing_walls: Literal["auto", "none", "left", "right", "both"] = "auto"
    """The walls that let waves out. With auto, a wall behind a beach does so if the tank has a
    solitary wave, an initial hump or a moving bed, whose waves a beach alone cannot absorb."""

    def absorbs(self, side: str) -> bool:
        return self.absorbing_walls in (side, "both")

    @property
    def beaches(self) -> tuple[Beach, ...]:
        return (self.beach,) if isinstance(self.beach, Beach) else self.beach

    @property
    def named_beaches(self) -> list[tuple[str, Beach]]:
        """Each beach, after the key that it has in the case."""
        if isinstance(self.beach, Beach):
            return [("damping.beach", self.beach)]
        return [(f"damping.beach.{index}", beach) for index, beach in enumerate(self.beach)]


class Time(Section):
    """The run's clock."""

    duration: Positive
    """Simulated time (s)."""
    start: Number | None = None
    """Time at the start (s). Default: 0, or a signal's first time stamp."""


class Numerics(Section):
    """Resolution and method. The defaults are meant to give a converged answer."""

    accuracy: Annotated[float, Field(strict=True, ge=1e-9, le=0.1)] | None = None
    """The RMS error allowed at each gauge, over the RMS elevation there: 0.001 is 0.1 %. Trial runs
    then choose the modes and the tolerance, so leave those out."""
    modes: Annotated[int, Field(strict=True, ge=MIN_MODES, le=MAX_MODES)] | Literal["auto"] = "auto"
    """Fourier modes kept, or auto. k_max is π·modes/length between walls, and twice that in a
    periodic tank."""
    padding: Annotated[float, Field(strict=True, ge=1, le=16)] = 1.5
    """Nodes used, over the least that the modes need."""
    tolerance: Annotated[float, Field(strict=True, ge=1e-13, le=1e-2)] | Literal["auto"] = "auto"
    """Error allowed in a time step, relative to the size of the waves. With auto it is in step with
    the error that the grid leaves, and from 2e-7 to 2e-3."""
    handover_depth: Positive | Literal["auto"] = "auto"
    """With dry land, the depth (m) at which the exact tank hands the water to the shallows. With
    auto it is where the waves have become long, but their troughs are still well off the bed."""
    cell_size: Positive | Literal["auto"] = "auto"
    """The width (m) of the shallows' cells at the shoreline and on land. They widen with the depth.
    With auto it is from a sixteenth to a seventh of the waves' height, and more for long waves."""
    cutoff_depth: Positive | None = None
    """Takes the water that is shallower than this (m) as one sliding wedge, in place of the
    shallows. About a seventh of the waves' height as they reach the shore is usual."""
    model: Literal["conformal", "hos"] = "conformal"
    """hos is the paper's high-order spectral hybrid, for comparison."""
    order: Annotated[int, Field(strict=True, ge=1, le=30)] | None = None
    """Order of nonlinearity of hos. Default: 5."""


class Settings(Section):
    """A wavetank case. SI units, with angles in degrees; y is up from still water."""

    title: Annotated[str, Field(max_length=1_000)] = ""
    """Free text, shown in summaries and pictures."""
    physics: Physics = Physics()
    """The fluid."""
    geometry: Geometry
    """The tank and its bed."""
    wavemaker: Wavemaker | None = None
    """A paddle at the left wall."""
    initial: Initial | None = None
    """Waves at the start: one kind, or a list of them, which are added. Default: still water."""
    damping: Damping = Damping()
    """Beaches, breaking, friction and modal damping."""
    time: Time
    """The run's clock."""
    numerics: Numerics = Numerics()
    """Resolution and method."""
    output: Output = Output()
    """What goes into the result file."""

    @property
    def initial_waves(self) -> dict[str, InitialWave]:
        """By their dotted keys."""
        if isinstance(self.initial, tuple):
            return {f"initial.{index}": waves for index, waves in enumerate(self.initial)}
        return {"initial": self.initial} if self.initial else {}
