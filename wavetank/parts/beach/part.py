"""Damping beaches as a part."""

import math
from collections.abc import Iterator

from wavetank.bed_line import BedLine
from wavetank.case.schema import Beach, Settings
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.part import Part, Site
from wavetank.parts.base.plan import Plan
from wavetank.parts.beach.reflection import check_absorption
from wavetank.parts.beach.term import Beaches
from wavetank.results.description import Description, Place
from wavetank.solver.components import Component
from wavetank.waves.beaches import BeachProfile, BeachRamp

_LONG_WAVES = 0.72  # below this tanh kh, a beach as strong as the phase speed absorbs too little
_SMOOTHED_FROM = 3  # times the peak's wavenumber


class DampingBeaches(Part):
    def __init__(self, settings: Settings) -> None:
        self._beaches = dict(settings.damping.named_beaches)

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return bool(findings.case.settings.damping.beaches)

    def check_keys(self, findings: Findings) -> None:
        for key, beach in self._beaches.items():
            for name, x in (("start", beach.start), ("end", beach.end)):
                if problem := findings.case.settings.geometry.outside(x):
                    findings.refuse(f"{key}.{name}", f"{problem} Move the beach inside it.")
            if beach.start == beach.end:
                message = f"{beach.end:g} m is also the start. Make the beach two wavelengths long."
                findings.refuse(f"{key}.end", message)

    def check(self, site: Site) -> None:
        for key, beach in self._beaches.items():
            if site.bed.depth(middle := (beach.start + beach.end) / 2) <= 0:
                site.findings.refuse(
                    key,
                    f"its middle, at x = {middle:g} m, is on dry land, where it can absorb "
                    "nothing. Move it into the water, or leave it out.",
                )

    def fit(self, site: Site) -> None:
        self._ramps: list[BeachRamp] = []
        self._peak_kh = 0.0
        for beach in self._beaches.values():
            water = site.findings.water(site.bed.depth((beach.start + beach.end) / 2))
            speed, k = math.sqrt(water.gravity * water.depth), 1 / water.depth
            for waves in site.sources[:1]:
                local = float(water.wavenumber(math.tau / waves.period))
                k = local if waves.periodic else max(k, local)
                if waves.periodic:
                    boost = max(1, _LONG_WAVES / math.tanh(k * water.depth))
                    speed = boost * float(water.phase_speed(k))
            strength = speed if beach.strength is None else beach.strength
            self._ramps.append(BeachRamp(beach.start, beach.end, strength))
            self._peak_kh = max(self._peak_kh, k * water.depth)

    def fill_in(self, settings: Settings) -> Settings:
        damping = settings.damping
        pairs = zip(damping.beaches, self._ramps, strict=True)
        filled = tuple(beach.but(strength=ramp.strength) for beach, ramp in pairs)
        beach = filled[0] if isinstance(damping.beach, Beach) else filled
        return settings.but(damping=damping.but(beach=beach))

    def describe(self, tank: Description) -> Description:
        acting = (ramp for ramp in self._ramps if ramp.strength)
        return tank.adding(*(Place("beach", ramp.start, ramp.end, absorbs=True) for ramp in acting))

    def profile(self, mapped_depth: float) -> BeachProfile:
        return BeachProfile(self._ramps, _SMOOTHED_FROM * (self._peak_kh / mapped_depth))

    def review(self, site: Site, plan: Plan) -> None:
        check_absorption(site, plan.description, self.profile(plan.tank.depth), plan.tank.depth)

    def components(self, plan: Plan) -> Iterator[Component]:
        places = plan.tank.bed.rest_places(plan.start_time, plan.grid.xi)
        beaches = Beaches(self.profile(plan.tank.depth), places)
        if plan.needs.wandering_nodes:
            beaches.follow(plan.description.start, plan.description.end)
        yield beaches
