"""All that a part may say of itself. Set-up asks every part in turn, in the order given here."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from wavetank.arrays import Coefficients, Reals
from wavetank.bed_line import BedLine
from wavetank.case.schema import Numerics, Settings
from wavetank.instruments.base import Instrument
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.results.description import Description
from wavetank.solver.components import Component
from wavetank.solver.model import Model
from wavetank.solver.state import State
from wavetank.waves.source import WaveSource
from wavetank.waves.surfaces import STILL, Surface

if TYPE_CHECKING:
    from wavetank.parts.base.plan import Plan


class Trait(Flag):
    """What a tank may be like. Parts rule one another out by these, and not by name."""

    NONE = 0
    PERIODIC = auto()
    HOS = auto()
    """It is marched by the high-order spectral scheme."""
    WAVEMAKER = auto()
    """Its left end makes waves."""
    TRANSLATING = auto()
    """It all moves with its left end."""
    SHAKEN = auto()
    MOVING_BED = auto()
    OPEN_WALLS = auto()
    """The case asks for a wall that lets water through."""


class Exclusion(NamedTuple):
    """What a part cannot be combined with, the key to blame, and the reason with its remedy."""

    trait: Trait
    key: str
    message: str


def not_in_hos(key: str, what: str) -> Exclusion:
    return Exclusion(Trait.HOS, key, f"the hos model cannot have {what}. Use model: conformal.")


@dataclass(frozen=True)
class Site:
    """The tank that a part finds itself in. Its waves are known from `Part.fit` on."""

    findings: Findings
    start_time: float
    bed: BedLine
    traits: Trait
    sources: Sequence[WaveSource] = ()
    surface: Surface = STILL

    @property
    def settings(self) -> Settings:
        """As the case gives them."""
        return self.findings.case.settings


class Strip(NamedTuple):
    """A bed's map, and the depths that its surface feels from end to end."""

    map: BedMap
    depths: Reals

    @property
    def is_level(self) -> bool:
        return bool(np.ptp(self.depths) < 1e-3 * self.depths.max())


class OwnVariables(Protocol):
    """Equations for other unknowns than the conformal η and φ."""

    def __call__(self, t: float, state: State, rates: State) -> None: ...

    def from_conformal(self, state: Coefficients) -> Coefficients: ...

    def to_conformal(self, state: Coefficients) -> Coefficients: ...


class Part:
    """It overrides only the hooks that it needs. A mistake is told to the findings, or raised as a
    RefusalError if nothing more can be checked. It holds no state of a run: its components do.
    """

    traits = Trait.NONE
    """Those that it gives the tank."""
    sources: Sequence[WaveSource] = ()
    surface: Surface | None = None
    """With which it starts the run."""
    step_factors: tuple[float, float] | None = None
    """On the usual estimate of the steps, for the least and the most."""

    # Checking a case, which must be quick and needs no map.

    def __init__(self, settings: Settings) -> None:
        pass

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        """Whether the case has it. There is no bed if that was refused."""
        return True

    def exclusions(self) -> Iterable[Exclusion]:
        return ()

    def check_keys(self, findings: Findings) -> None:
        """What can be checked even if the bed was refused."""

    def check(self, site: Site) -> None:
        """Check the rest, and design itself as far as that takes."""

    def obstruction(self, x: float, y: float) -> str | None:
        """A sentence that says so, if it leaves no room for an instrument at this point."""
        return None

    # Choosing its defaults, on a copy of the part that was checked.

    def make_waves(self, site: Site) -> None:
        """Set its `sources` and its `surface`."""

    def fit(self, site: Site) -> None:
        """Size itself for all the waves in the tank."""

    def mapped_bed(self, bed: BedLine) -> BedLine:
        """What it leaves of the bed for the map."""
        return bed

    def fill_in(self, settings: Settings) -> Settings:
        """The case with its own defaults."""
        return settings

    def describe(self, tank: Description) -> Description:
        """Add where it lies, and what waves it makes."""
        return tank

    # Planning the run.

    def bed_map(self, site: Site) -> BedMap | None:
        """The bed's map, if the usual one will not do."""
        return None

    def end_maps(self, bed: BedMap) -> Mapping[str, EndMap]:
        """By side."""
        return {}

    def needs(self, site: Site, strip: Strip) -> Needs:
        return Needs()

    def review(self, site: Site, plan: "Plan") -> None:
        """Warn of what only the whole plan can show."""

    def refined(self, numerics: Numerics, ratio: float) -> Numerics:
        """With any grid of its own finer than it planned, by this ratio."""
        return numerics

    # Running.

    def components(self, plan: "Plan") -> Iterable[Component]:
        """New for each run. One takes the place of an earlier part's that has the same name."""
        return ()

    def own_variables(self, model: Model) -> OwnVariables | None:
        """What is marched in place of the conformal state."""
        return None

    def instruments(self, plan: "Plan", model: Model) -> Iterable[Instrument]:
        return ()

    # Telling the user.

    def preview(self, plan: "Plan") -> Iterable[tuple[str, str]]:
        """Its lines in `wavetank check`, each with a label."""
        return ()

    def time_moving_bed(self, plan: "Plan") -> float:
        """For how long it moves the bed, which makes steps dearer."""
        return 0.0

    def energy_renewed(self, plan: "Plan", held: float) -> float:
        """What it has both given and taken back, if the tank `held` this much energy on average."""
        return 0.0

    def remedy(self, plan: "Plan") -> str | None:
        """What to change in it, if the run stops."""
        return None
