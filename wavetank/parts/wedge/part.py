"""The wedge as a part."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

from wavetank.bed_line import BedLine
from wavetank.case.schema import Settings
from wavetank.instruments.base import Instrument
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.parts.base.dry_land import why_wedge
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Exclusion, Part, Site, Strip, not_in_hos
from wavetank.parts.base.plan import Plan
from wavetank.parts.guards.lid import SAFE_TOLERANCE, tank_with_lid
from wavetank.parts.wedge.bed_map import ShoredBed
from wavetank.parts.wedge.checks import check_wedge
from wavetank.parts.wedge.constants import SIZING, SWASH, WEDGE
from wavetank.parts.wedge.end import Shore
from wavetank.parts.wedge.guards import BeachLid, Swash, SwashModalDamping
from wavetank.parts.wedge.instrument import ShorelineInstrument
from wavetank.parts.wedge.sizing import size_wedge
from wavetank.parts.wedge.wall_map import RidingWall
from wavetank.results.description import Description, Place
from wavetank.solver.components import SIDES, Component
from wavetank.solver.model import Model


class Wedge(Part):
    step_factors = 0.08, 2.5

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        if bed and not bed.has_dry_land and findings.case.settings.numerics.cutoff_depth:
            findings.warn("numerics.cutoff_depth", "the bed has no shoreline, so this is not used.")
        return bool(bed and bed.has_dry_land and why_wedge(findings.case.settings, bed))

    def exclusions(self) -> Iterator[Exclusion]:
        yield not_in_hos("numerics.model", "a shoreline")

    def check(self, site: Site) -> None:
        check_wedge(site, str(why_wedge(site.settings, site.bed)))

    def fit(self, site: Site) -> None:
        self._size = size_wedge(site)
        self._ramps = {side: r for side, r in zip(SIDES, self._size.ramps, strict=True) if r}

    def mapped_bed(self, bed: BedLine) -> BedLine:
        return bed.cut_off(self._size.cutoff)

    def fill_in(self, settings: Settings) -> Settings:
        return settings.but(numerics=settings.numerics.but(cutoff_depth=self._size.cutoff))

    def describe(self, tank: Description) -> Description:
        shores = (
            (side, x) for side, x in zip(SIDES, tank.bed.shores, strict=True) if x is not None
        )
        return tank.adding(*(Place("shore", x, x, side, reflects=True) for side, x in shores))

    def bed_map(self, site: Site) -> BedMap:
        return ShoredBed(site.bed.points, self._size.ramps, self._size.lid)

    def end_maps(self, bed: BedMap) -> Mapping[str, EndMap]:
        assert isinstance(bed, ShoredBed)
        tracks = zip(SIDES, bed.tracks, strict=True)
        return {side: RidingWall(self._ramps[side], track) for side, track in tracks if track}

    def needs(self, site: Site, strip: Strip) -> Needs:
        (cutoff, _, lid, swash), depth, length = self._size, strip.map.depth, strip.map.length
        # A film is many of its own depths long, and draws the nodes into it.
        for_film = SIZING.film_resolution * (1 / depth + swash / (WEDGE.film * cutoff) / length)
        return Needs(
            k_max=max(SIZING.resolution / depth, for_film, SIZING.fewest_modes * math.pi / length),
            most_for_harmonics=SIZING.surf_resolution if swash else SIZING.resolution,
            most_for_bed=SIZING.resolution,
            keeps_grid=True,
            taper=True,
            # The thin water has far quicker waves than the mean depth has.
            damping_scale=SWASH.damped_depth * depth / cutoff,
            contact=True,
            film=WEDGE.film * cutoff,
            lid=lid,
            wandering_nodes=True,
            drag=WEDGE.drag,
            forces_waves=True,
            safe_tolerance=SAFE_TOLERANCE,
            wave_size=cutoff / 10,
        )

    def components(self, plan: Plan) -> Iterator[Component]:
        drag, (_, ramps, lid, _) = plan.case.settings.damping.friction.drag or 0.0, self._size
        shores = [Shore(side, ramp, plan.fluid.gravity, drag) for side, ramp in self._ramps.items()]
        yield from shores
        yield SwashModalDamping(plan.modal, plan.grid)
        lidded = partial(tank_with_lid, plan, lid, partial(ShoredBed, plan.bed.points, ramps))
        yield BeachLid(lidded, lid, plan.grid)
        yield Swash(plan.grid, plan.needs.film, shores)

    def instruments(self, plan: Plan, model: Model) -> Iterator[Instrument]:
        yield ShorelineInstrument(plan.schedule("shoreline"), model.find(Shore))

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        cut = f"with the water cut off at a depth of {self._size.cutoff:g} m"
        return (("shore", f"at x = {x:.4g} m, {cut}") for x in plan.bed.shores if x is not None)

    def remedy(self, plan: Plan) -> str:
        if plan.given.settings.numerics.modes != "auto":
            return "Leave numerics.modes at auto, or raise it."
        return (
            f"Raise numerics.cutoff_depth to {2 * self._size.cutoff:.2g}, or make the waves lower."
        )
