"""The shallows as a part."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from wavetank.bed_line import BedLine
from wavetank.case.schema import Numerics, Settings
from wavetank.instruments.base import Instrument
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.maps.ends.opening import Opening
from wavetank.maps.fixed.flat import FlatBed
from wavetank.parts.base.dry_land import why_wedge
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Exclusion, Part, Site, Strip, not_in_hos
from wavetank.parts.base.plan import Plan
from wavetank.parts.breaking.struck import StruckParts
from wavetank.parts.shallows.checks import check_keys, check_without_land
from wavetank.parts.shallows.constants import HANDOVER, SCHEME
from wavetank.parts.shallows.design import Design, design_shallows
from wavetank.results.description import Description, Place
from wavetank.solver.components import Component
from wavetank.solver.model import Model

_COLUMNS = 512


class Shallows(Part):
    step_factors = 0.3, 2.5

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        if bed and not bed.has_dry_land:
            check_without_land(findings)
        return bool(bed and bed.has_dry_land and not why_wedge(findings.case.settings, bed))

    def exclusions(self) -> Iterator[Exclusion]:
        yield not_in_hos("numerics.model", "a shoreline")

    def check(self, site: Site) -> None:
        check_keys(site)

    def fit(self, site: Site) -> None:
        self._design: Design = design_shallows(site)

    def mapped_bed(self, bed: BedLine) -> BedLine:
        ends = dict(zip(("left", "right"), bed.points[[0, -1]].real, strict=True))
        ends |= {side: each.handover for side, each in self._design.shores.items()}
        return bed.between(ends["left"], ends["right"])

    def fill_in(self, settings: Settings) -> Settings:
        design = self._design
        numerics = settings.numerics.but(handover_depth=design.depth, cell_size=design.cell_size)
        return settings.but(numerics=numerics)

    def describe(self, tank: Description) -> Description:
        for side, shore in self._design.shores.items():
            x, way = tank.bed.shores[side == "right"] or 0.0, shore.cells.way
            # The shore comes first, as a wall that stands behind it is not the sea's end.
            tank = replace(tank, places=(Place("shore", x, x, side, reflects=True), *tank.places))
            tank = tank.adding(
                Place("shallows", shore.handover, way * float(shore.cells.faces[-1]))
            )
        return tank

    def bed_map(self, site: Site) -> BedMap:
        from wavetank.maps.fixed.polygon import PolygonBed

        bed = site.bed
        start, end = bed.points[[0, -1]].real.tolist()
        if bed.shallowest == bed.deepest:
            return FlatBed(start, end - start, bed.deepest, False)
        return PolygonBed(
            start, end - start, False, np.array([bed.points.real, -bed.points.imag]).T
        )

    def end_maps(self, bed: BedMap) -> Mapping[str, EndMap]:
        """A handover's speed is the water's own, however the map is scaled there."""
        maps = {}
        for side, shore in self._design.shores.items():
            top = complex(bed.length * (side == "right"), bed.top)
            depth = bed.at(0.0, np.array([top])).place.item().imag + shore.cells.depth
            maps[side] = Opening(depth / (bed.depth + bed.top))
        return maps

    def needs(self, site: Site, strip: Strip) -> Needs:
        depth, length = strip.map.depth, strip.map.length
        affordable = min(HANDOVER.cheap_modes * math.pi / length, 2 * HANDOVER.resolution / depth)
        return Needs(
            k_max=max(HANDOVER.least_resolution / depth, affordable),
            most_for_harmonics=HANDOVER.resolution,
            most_for_bed=HANDOVER.bed_resolution,
            most_per_peak=HANDOVER.per_peak,
            keeps_grid=True,
            columns=_COLUMNS,
            taper=True,
            contact=True,
            drag=SCHEME.drag,
            forces_waves=True,
            tightest_tolerance=HANDOVER.tightest_tolerance,
        )

    def refined(self, numerics: Numerics, ratio: float) -> Numerics:
        return numerics.but(cell_size=float(f"{self._design.cell_size / ratio:.3g}"))

    def components(self, plan: Plan) -> Iterator[Component]:
        from wavetank.parts.shallows.breakers import Bores
        from wavetank.parts.shallows.end import ShallowsEnd
        from wavetank.parts.shallows.loss import HandoverLoss
        from wavetank.parts.shallows.reach import reach_of

        period = min((waves.period for waves in plan.sources), default=math.inf)
        for side, shore in self._design.shores.items():
            reach, density = reach_of(plan, side, shore), plan.fluid.density
            yield ShallowsEnd(side, reach, density, period)
            yield HandoverLoss(side, reach, density)
            yield (bores := Bores(side, reach, density))
            if loaded := plan.description.loaded:
                yield StruckParts(bores, loaded, f"{side}_struck")

    def instruments(self, plan: Plan, model: Model) -> Iterator[Instrument]:
        from wavetank.parts.shallows.end import ShallowsEnd
        from wavetank.parts.shallows.instruments import OvertoppingInstrument, RunUpInstrument

        reaches = {end.name: end.reach for end in model.find(ShallowsEnd)}
        yield RunUpInstrument(plan.schedule("shoreline"), [*reaches.values()])
        sections = [
            (x, reaches[side], self._design.shores[side].sections.index(x))
            for x, side in self._design.sections
        ]
        if sections:
            yield OvertoppingInstrument(plan.schedule("overtopping"), sections)

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        for side, shore in self._design.shores.items():
            cells, x = shore.cells, plan.description.bed.shores[side == "right"]
            yield "shore", f"at x = {x:.4g} m"
            yield (
                "shallows",
                f"from the handover at x = {shore.handover:.4g} m, {cells.depth:.3g} m deep; "
                f"{cells.widths.size:,} cells of {self._design.cell_size:.3g} to "
                f"{cells.widths.max():.2g} m",
            )
        if places := [f"{x:.4g}" for x, _ in self._design.sections]:
            yield "crest", f"overtopping is measured at x = {', '.join(places)} m"

    def remedy(self, plan: Plan) -> str:
        depth = self._design.depth
        if math.isclose(depth, plan.description.bed.deepest):
            return "Make the waves lower, or the water deeper."
        return f"Raise numerics.handover_depth to {1.5 * depth:.2g}, or make the waves lower."
