"""Absorbing walls as a part."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from wavetank.case.schema import Settings
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.maps.ends.opening import Opening
from wavetank.parts.base.findings import RefusalError
from wavetank.parts.base.part import Exclusion, Part, Site, Trait
from wavetank.parts.base.plan import Plan
from wavetank.results.description import Description
from wavetank.solver.components import SIDES, Component
from wavetank.waves.beaches import BeachProfile, BeachRamp

_KEY = "damping.absorbing_walls"


def needs_plain_map(key: str, what: str) -> Iterator[Exclusion]:
    """What any end that absorbs rules out."""
    for trait, setting in (
        (Trait.HOS, "numerics.model: conformal"),
        (Trait.TRANSLATING, "wavemaker.map: contracting"),
    ):
        yield Exclusion(trait, key, f"{what} needs {setting}. Set that, or leave this out.")


class AbsorbingWalls(Part):
    def __init__(self, settings: Settings) -> None:
        self._sides = [side for side in SIDES if settings.damping.absorbs(side)]
        self.traits = Trait.OPEN_WALLS if self._sides else Trait.NONE

    def exclusions(self) -> Iterator[Exclusion]:
        if not self._sides:
            return
        message = "a periodic tank has no walls. Use ends: walls, or a beach."
        yield Exclusion(Trait.PERIODIC, _KEY, message)
        if "left" in self._sides:
            message = "the left wall is the paddle. Use right, and wavemaker.absorption: true."
            yield Exclusion(Trait.WAVEMAKER, _KEY, message)
        yield from needs_plain_map(_KEY, "an absorbing wall")

    def check(self, site: Site) -> None:
        if any(site.bed.points[-SIDES.index(side)].imag >= 0 for side in self._sides):
            message = "that end of the tank is dry land. Name only an end with a wall."
            raise RefusalError(_KEY, message)

    def fit(self, site: Site) -> None:
        """Choose what `auto` stands for. In a result that still says `auto`, no wall absorbed."""
        settings, ends = site.settings, site.bed.points[[0, -1]]
        if settings.damping.absorbing_walls != "auto" or site.findings.case.is_stored:
            return
        if site.traits & (Trait.PERIODIC | Trait.HOS | Trait.TRANSLATING | Trait.SHAKEN):
            return
        if any(waves.carries_volume or not waves.periodic for waves in site.sources):
            left, right = (_beaches(settings).strength(ends.real) > 0) & (ends.imag < 0)
            left = left and Trait.WAVEMAKER not in site.traits
            self._sides = ["left"] * bool(left) + ["right"] * bool(right)

    def fill_in(self, settings: Settings) -> Settings:
        walls = "both" if len(self._sides) == 2 else next(iter(self._sides), "none")
        return settings.but(damping=settings.damping.but(absorbing_walls=walls))

    def describe(self, tank: Description) -> Description:
        walls = (tank.at_end(side) for side in self._sides)
        return tank.adding(*(replace(wall, reflects=False, absorbs=True) for wall in walls))

    def end_maps(self, bed: BedMap) -> Mapping[str, EndMap]:
        return {side: Opening() for side in self._sides}

    def components(self, plan: Plan) -> Iterator[Component]:
        """One that is behind dry land belongs to the part that holds the water there."""
        tank = plan.description
        for side in (side for side in self._sides if tank.bed.shores[SIDES.index(side)] is None):
            from wavetank.parts.absorption.end import absorbing_wall

            x = np.array([tank.at_end(side).start])
            yield absorbing_wall(plan, side, _beaches(plan.case.settings).strength(x).item())

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        if sides := self._sides:
            yield "walls", f"{'both absorb' if sides[1:] else f'the {sides[0]} one absorbs'} waves"


def _beaches(settings: Settings) -> BeachProfile:
    """A strength that is yet to be chosen counts as 1."""
    given = settings.damping.beaches
    return BeachProfile(
        [BeachRamp(b.start, b.end, 1.0 if b.strength is None else b.strength) for b in given]
    )
