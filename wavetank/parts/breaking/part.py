"""Wave breaking as a part. Every result has its table of events, even if none can be in it."""

import math
from collections.abc import Iterator

from wavetank.case.schema import Settings
from wavetank.instruments.base import Instrument
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Part, Site, Strip, Trait
from wavetank.parts.base.plan import Plan
from wavetank.parts.breaking.events import Breakers
from wavetank.parts.breaking.instrument import BreakingInstrument
from wavetank.parts.breaking.jets import Jets
from wavetank.parts.breaking.sharp_crests import SharpCrests
from wavetank.parts.breaking.struck import StruckParts
from wavetank.parts.breaking.term import Breaking
from wavetank.parts.guards.film import film_depth
from wavetank.solver.components import Component
from wavetank.solver.model import Model

_EVENTS = 1024, 10**6  # the least and the most that there is room for
_EVENTS_PER_WAVE = 32


class WaveBreaking(Part):
    def __init__(self, settings: Settings) -> None:
        self._dissipates = settings.damping.breaking == "dissipate"

    def needs(self, site: Site, strip: Strip) -> Needs:
        """A crest that overturns needs the method of higher order."""
        keeps_its_shape = strip.is_level and len(site.sources) == 1 and site.sources[0].exact
        return Needs(explicit_steps=not (self._dissipates or keeps_its_shape))

    def components(self, plan: Plan) -> Iterator[Component]:
        if Trait.HOS in plan.traits or not self._dissipates:
            return
        yield (breaking := Breaking(plan.grid, film_depth(plan)))
        if loaded := plan.description.loaded:
            yield StruckParts(breaking, loaded)
        yield (crests := SharpCrests(plan.grid, film_depth(plan)))
        yield Jets(crests, plan.description)

    def instruments(self, plan: Plan, model: Model) -> Iterator[Instrument]:
        """The file cannot grow during a run, so allow far more events than any sea has."""
        period = min((waves.period for waves in plan.sources), default=math.inf)
        waves = plan.case.settings.time.duration / period
        room = min(_EVENTS[0] + math.ceil(_EVENTS_PER_WAVE * waves), _EVENTS[1])
        yield BreakingInstrument(room, model.find(Breakers))
