"""The paddle as a part."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from wavetank.bed_line import BedLine
from wavetank.case.schema import Settings
from wavetank.case.wavemaker import Focused, FormulaStroke, Irregular, Periodic, TimeSeries
from wavetank.instruments.base import Instrument
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.parts.absorption.walls import needs_plain_map
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Exclusion, Part, Site, Strip, Trait
from wavetank.parts.base.plan import Plan
from wavetank.parts.motions.sea_states import target_spectrum
from wavetank.parts.paddle.design import build, design_paddle, with_travel
from wavetank.parts.paddle.end import PaddleEnd
from wavetank.parts.paddle.instrument import PaddleInstrument
from wavetank.results.description import Description, Forcing, Kind, Place, Train
from wavetank.solver.components import SIDES, Component
from wavetank.solver.model import Model
from wavetank.waves.paddles import FlapFace
from wavetank.waves.theory import Water

_PER_HINGE_DEPTH = 14.0
_GENTLE_ANGLE, _WIDE_ANGLE = 4.5, 16.0  # degrees
_TIGHTEST = 3e-6  # its corner leaves more error than that on any grid
_SPECTRUM_POINTS, _PREVIEWED_GAUGES = 400, 12


class Paddle(Part):
    def __init__(self, settings: Settings) -> None:
        assert settings.wavemaker
        self._keys = settings.wavemaker
        self.traits = Trait.WAVEMAKER | (Trait.TRANSLATING if self._keys.translates else Trait.NONE)

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return findings.case.settings.wavemaker is not None

    def exclusions(self) -> Iterator[Exclusion]:
        message = "a periodic tank has no wall for a wavemaker. Use ends: walls, or initial waves."
        yield Exclusion(Trait.PERIODIC, "geometry.ends", message)
        message = "a paddle cannot be combined with a moving bed. Remove one of them."
        yield Exclusion(Trait.MOVING_BED, "wavemaker", message)
        if self._keys.absorption:
            yield from needs_plain_map("wavemaker.absorption", "absorption")

    def check(self, site: Site) -> None:
        self._geometry, self.design = site.settings.geometry, design_paddle(site, self._keys)

    def obstruction(self, x: float, y: float) -> str | None:
        paddle, geometry, most = self.design, self._geometry, self.design.extremes
        forward = 2 * most.stroke if paddle.settings.absorption else most.forward
        if x < (left := geometry.start + paddle.face.shape(y) * forward):
            return f"{x:g} m is within the paddle's stroke, which reaches x = {left:.4g} m."
        if paddle.translates and x > (right := geometry.end + most.back):
            return f"{x:g} m is within the far wall's stroke, which reaches x = {right:.4g} m."
        return None

    def make_waves(self, site: Site) -> None:
        paddle, spectrum = self.design, None
        waves, strokes = paddle.drive.waves, paddle.drive.strokes
        if strokes and strokes[1].any():
            omega = math.tau * strokes[0]
            spectrum = omega, strokes[1] * paddle.face.gain(omega, waves.water) ** 2
        self.sources = [
            waves._replace(is_generated=True, carries_volume=paddle.is_a_push, spectrum=spectrum)
        ]

    def fit(self, site: Site) -> None:
        self.design = with_travel(self.design, site.bed, site.sources)

    def fill_in(self, settings: Settings) -> Settings:
        return settings.but(wavemaker=self.design.settings)

    def describe(self, tank: Description) -> Description:
        paddle, waves = self.design, self.design.drive.waves
        motion, stroke, absorbs = (
            paddle.settings.motion,
            paddle.extremes.stroke,
            self._keys.absorption,
        )
        forcing = Forcing(spectrum=self._target())
        if waves.periodic and not isinstance(motion, Focused):
            is_stationary = not isinstance(motion, TimeSeries | FormulaStroke)
            train = Train(waves.height, waves.period, motion.ramp or 0.0, is_stationary)
            forcing = replace(forcing, kind=Kind.random, train=train)
        if isinstance(motion, Periodic):
            forcing = replace(forcing, kind=Kind.regular, period=motion.period)
        swept = tank.start - stroke, tank.start + stroke
        place = Place(self._keys.kind, *swept, "left", True, not absorbs, absorbs)
        if isinstance(paddle.face, FlapFace) and paddle.face.hinge_depth <= waves.water.depth:
            place = replace(place, pivot=(tank.start, -paddle.face.hinge_depth))
        return replace(tank.adding(place), forcing=forcing)

    def _target(self) -> tuple[tuple[float, float], ...]:
        context, motion = self.design.context, self.design.settings.motion
        if not isinstance(motion, Irregular):
            return ()
        target = target_spectrum(motion, context.table if motion.file else None, context.water)[0]
        frequency = np.linspace(*target.band, _SPECTRUM_POINTS)
        return tuple(zip(frequency.tolist(), target.density(frequency).tolist(), strict=True))

    def end_maps(self, bed: BedMap) -> Mapping[str, EndMap]:
        return dict.fromkeys(self._sides, build(self.design, bed))

    @property
    def _sides(self) -> Sequence[str]:
        return SIDES if self._keys.translates else SIDES[:1]

    def needs(self, site: Site, strip: Strip) -> Needs:
        face = self.design.face
        return Needs(
            resolution_at_left=self._k_max(face) * strip.depths[0]
            if isinstance(face, FlapFace)
            else 0.0,
            taper=True,
            contact=True,
            forces_waves=True,
            tightest_tolerance=_TIGHTEST,
            wave_size=self.design.drive.waves.large_height / 10,
        )

    def _k_max(self, flap: FlapFace) -> float:
        """A tilted flap meets the surface off square, and errors then grow as angle²/k_max^1.3."""
        drive = self.design.drive
        stroke = math.sqrt(drive.strokes[1].sum()) if drive.strokes else drive.motion.reach
        angle = min(flap.angle(stroke), _WIDE_ANGLE)
        scale = 1 / flap.hinge_depth + 0.7 * drive.waves.k
        return _PER_HINGE_DEPTH * scale * max(1, angle / _GENTLE_ANGLE) ** 1.55

    def components(self, plan: Plan) -> Iterator[Component]:
        paddle = self.design
        if self._keys.absorption:
            from wavetank.parts.paddle.filters import absorbing_paddle

            yield absorbing_paddle(plan, paddle)
            return
        for side in self._sides:
            yield PaddleEnd(side, paddle.face, paddle.drive.motion, paddle.drive.waves.water.depth)

    def instruments(self, plan: Plan, model: Model) -> Iterator[Instrument]:
        yield PaddleInstrument(plan.schedule("wavemaker"), model.find(PaddleEnd)[0])

    def energy_renewed(self, plan: Plan, held: float) -> float:
        """One that absorbs takes back most of its work, and renews the waves in each round trip."""
        waves, (start, end) = self.design.drive.waves, plan.description.bed.wet_span
        travelled = (plan.end_time - plan.start_time) * waves.water.group_speed(waves.k)
        return float(held * travelled / (2 * (end - start))) * self._keys.absorption

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        paddle, most = self.design, self.design.extremes
        text = f"largest stroke {most.stroke:.3g} m, speed {most.speed:.3g} m/s"
        if isinstance(paddle.face, FlapFace):
            text += f", angle {paddle.face.angle(most.stroke):.3g} deg"
        if paddle.travel:
            text += f"; absorbing may take it up to {paddle.travel:.3g} m"
        yield "paddle", f"{paddle.settings.kind}, {paddle.settings.motion.kind}: {text}"
        yield "waves", self.sources[0].in_words(0.0)
        yield from self._arrivals(plan)

    def _arrivals(self, plan: Plan) -> Iterator[tuple[str, str]]:
        """When its waves, at their peak period's group speed, pass each gauge and return."""
        if not (places := plan.description.gauges):
            return
        bed = plan.description.bed
        waves, start, edges = self.sources[0], plan.start_time, np.linspace(*bed.wet_span, 401)
        if not waves.periodic:  # a lone crest leaves when the paddle is at its fastest
            times = np.linspace(start, plan.end_time, 2049)
            start = times[self.design.drive.motion.sample(times)[1].argmax()]
        depths = np.array([bed.depth(x) for x in (edges[1:] + edges[:-1]) / 2])
        water = Water(depths, plan.fluid.gravity, plan.fluid.tension)
        speed = water.group_speed(water.wavenumber(math.tau / waves.period))
        travel = np.append(0, np.cumsum(np.diff(edges) / speed))
        for x in places[:: math.ceil(len(places) / _PREVIEWED_GAUGES)]:
            there = np.interp(x, edges, travel)
            arrive, back = start + there, start + 2 * travel[-1] - there
            text = f"waves arrive at {arrive:.4g} s, reflections from the far end at {back:.4g} s"
            text += ", after the run" * bool(back > plan.end_time)
            if (height := -bed.depth_at_foot(x)) > 0:
                text = f"on dry land, {height:.3g} m above the water"
            elif x > edges[-1]:
                text = "behind a dry crest"
            yield "gauge", f"x = {x:.4g} m: {text}"
