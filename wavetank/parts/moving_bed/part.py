"""A moving bed as a part: a step that rises, or a formula in x and t."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wavetank.arrays import Reals
from wavetank.bed_line import BedLine
from wavetank.case.formula import parse_formula
from wavetank.case.geometry import Smooth, Step
from wavetank.case.schema import Settings
from wavetank.maps.base import BedMap
from wavetank.parts.base.bed_checks import FORMULA_SAMPLES, check_depth, check_periodic_ends
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Exclusion, Part, Site, Strip, Trait, not_in_hos
from wavetank.parts.base.plan import Plan
from wavetank.parts.moving_bed.kinks import find_kinks, time_scales
from wavetank.parts.moving_bed.survey import survey
from wavetank.parts.moving_bed.term import BedMotion
from wavetank.parts.moving_bed.waves import bed_waves
from wavetank.results.description import Description, Place
from wavetank.solver.components import Component

_SURVEYED = 257


class MovingBed(Part):
    traits = Trait.MOVING_BED

    def __init__(self, settings: Settings) -> None:
        assert isinstance(settings.geometry, Smooth | Step)
        self._geometry = settings.geometry

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return findings.case.settings.geometry.moves

    def exclusions(self) -> Iterator[Exclusion]:
        yield not_in_hos("numerics.model", "a moving bed")

    def check(self, site: Site) -> None:
        settings, geometry, self._start = site.settings, self._geometry, site.start_time
        self._kinks = []
        if isinstance(geometry, Smooth):
            self._formula = parse_formula(str(geometry.depth), "xt")
            self._kinks = find_kinks(settings, self._formula, self._start)
        x = np.linspace(geometry.start, geometry.end, FORMULA_SAMPLES)
        span = self._start, self._start + settings.time.duration
        self.survey = survey(self._depth, x, span, settings.physics.gravity, self._kinks)
        if isinstance(geometry, Smooth) and not site.findings.case.is_stored:
            check_depth(*self.survey.least)
            if geometry.periodic:
                ends = self._depth(x[[0, -1]], self.survey.times[:, None])
                check_periodic_ends(ends, site.bed.deepest)

    def _depth(self, x: Reals, t: Reals) -> Reals:
        if not (isinstance(step := self._geometry, Step) and (rise := step.rise)):
            return self._formula(x=x, t=t)
        is_right = x > step.position
        risen = rise.height * np.clip((t - self._start) / rise.duration, 0, 1)
        return np.take(step.depths, is_right) - risen * (is_right == (rise.side == "right"))

    def make_waves(self, site: Site) -> None:
        self.sources = [bed_waves(site.findings, site.bed, self.survey)]

    def describe(self, tank: Description) -> Description:
        place = Place("moving bed", tank.start, tank.end, makes=True)
        return replace(tank.adding(place), bed_moves=True)

    def bed_map(self, site: Site) -> BedMap:
        geometry = self._geometry
        if isinstance(geometry, Step) and (rise := geometry.rise):
            from wavetank.maps.moving.rising_step import RisingStep

            step = geometry.position, geometry.depths, rise.side, rise.height, rise.duration
            return RisingStep(geometry.start, geometry.length, *step, self._start)
        from wavetank.maps.moving.formula import FormulaBed

        time_scale, _ = time_scales(site.settings, self._formula, self._start)
        tank = geometry.start, geometry.length, geometry.periodic
        return FormulaBed(
            *tank, lambda x, t: self._formula(x=x, t=t), self._start, self._kinks, time_scale
        )

    def needs(self, site: Site, strip: Strip) -> Needs:
        return Needs(least_depth=self.survey.least.depth, explicit_steps=True)

    def components(self, plan: Plan) -> Iterator[Component]:
        yield BedMotion(plan.tank.bed)

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        travel, least = self.survey.travel, self.survey.least.depth
        yield "bed", f"moves by up to {travel:.3g} m; its least depth is {least:.4g} m"
        yield "waves", self.sources[0].in_words(plan.description.current)

    def time_moving_bed(self, plan: Plan) -> float:
        x = np.linspace(self._geometry.start, self._geometry.end, _SURVEYED)
        t = self.survey.times[:: self.survey.times.size // _SURVEYED + 1]
        change = np.abs(np.diff(self._depth(x, t[:, None]), axis=0)).max(axis=1)
        return float(np.diff(t)[change > 1e-9 * self.survey.typical_depth].sum())
