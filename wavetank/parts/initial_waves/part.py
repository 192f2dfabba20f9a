"""The initial waves as a part."""

from collections.abc import Iterator
from dataclasses import replace

from wavetank.bed_line import BedLine
from wavetank.case import initial as keys
from wavetank.case.schema import Settings
from wavetank.parts.base.findings import Findings
from wavetank.parts.base.part import Part, Site
from wavetank.parts.base.plan import Plan
from wavetank.parts.initial_waves.context import MakeWaves, StartContext
from wavetank.results.description import Description, Kind, Packet
from wavetank.solver.components import SIDES
from wavetank.waves.surfaces import added


class InitialWaves(Part):
    def __init__(self, settings: Settings) -> None:
        self._given = settings.initial_waves

    @classmethod
    def is_in(cls, findings: Findings, bed: BedLine | None) -> bool:
        return bool(findings.case.settings.initial)

    def check(self, site: Site) -> None:
        self._makers = {}
        for key, waves in self._given.items():
            with site.findings.attempt():
                self._makers[key] = _design(StartContext(site.findings, site.bed, key), waves)

    def make_waves(self, site: Site) -> None:
        made = [make(StartContext(site.findings, site.bed, k)) for k, make in self._makers.items()]
        self.sources = sorted((each.waves for each in made), key=lambda waves: -waves.height)
        if len(made) > 1:  # no wave keeps its shape through another
            self.sources = [waves._replace(exact=False) for waves in self.sources]
        self.surface = added([each.surface for each in made])
        pairs = zip(self._given.values(), made, strict=True)
        self._filled = tuple(waves.but(**each.defaults) for waves, each in pairs)

    def fill_in(self, settings: Settings) -> Settings:
        filled = self._filled
        return settings.but(initial=filled if isinstance(settings.initial, tuple) else filled[0])

    def describe(self, tank: Description) -> Description:
        """A wavemaker's waves outlast these, and so are the ones to expect."""
        first, *others = waves = self._filled
        ways = {getattr(each, "direction", None) for each in waves}
        forcing = replace(tank.forcing, goes_both_ways="standing" in ways or ways >= {*SIDES})
        if not tank.at_end("left").makes:
            forcing = replace(forcing, way=-1 if ways == {"left"} else 1)
            if any(isinstance(each, keys.Irregular) for each in waves):
                forcing = replace(forcing, kind=Kind.random)
            elif isinstance(first, keys.WaveTrain) and not others:
                forcing = replace(forcing, kind=Kind.regular)
            elif isinstance(first, keys.Packet) and not others:
                forcing = replace(forcing, packet=Packet(first.position, first.width, first.period))
        return replace(tank, forcing=forcing)

    def preview(self, plan: Plan) -> Iterator[tuple[str, str]]:
        return (("waves", waves.in_words(plan.description.current)) for waves in self.sources)


def _design(context: StartContext, waves: keys.InitialWave) -> MakeWaves:
    from wavetank.parts.initial_waves import lone, profile, sea, trains

    match waves:
        case keys.Linear() | keys.Steady():
            return trains.wave_train(context, waves)
        case keys.Solitary():
            return lone.solitary(context, waves)
        case keys.Packet():
            return lone.packet(context, waves)
        case keys.Irregular():
            return sea.sea(context, waves)
        case keys.Profile():
            return profile.profile(context, waves)
