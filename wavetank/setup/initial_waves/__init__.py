"""From the `initial` section to a surface in physical space."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from wavetank.case import initial as keys
from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.setup.initial_waves.context import MakeWaves, StartContext
from wavetank.setup.initial_waves.lone import packet, solitary
from wavetank.setup.initial_waves.profile import profile
from wavetank.setup.initial_waves.sea import sea
from wavetank.setup.initial_waves.trains import wave_train
from wavetank.waves.surfaces import Surface, added

_DESIGNS: dict[type, Callable[..., MakeWaves]] = {
    keys.Linear: wave_train,
    keys.Steady: wave_train,
    keys.Solitary: solitary,
    keys.Packet: packet,
    keys.Irregular: sea,
    keys.Profile: profile,
}


class Start(NamedTuple):
    surface: Surface
    sources: list[WaveSource]
    """The highest comes first."""
    settings: keys.Initial
    """With every default filled in."""


MakeStart = Callable[[Findings], Start]
"""Does the slow part of making an initial state, which checking a case does not need."""


def design_start(findings: Findings, bed: BedLine) -> MakeStart | None:
    makers = {}
    for key, initial in findings.case.settings.initial_waves.items():
        try:
            makers[key] = _DESIGNS[type(initial)](StartContext(findings, bed, key), initial)
        except RefusalError as refusal:
            findings.mistakes.append(refusal.mistake)
    return partial(_start, makers, bed) if makers else None


def _start(makers: dict[str, MakeWaves], bed: BedLine, findings: Findings) -> Start:
    made = [make(StartContext(findings, bed, key)) for key, make in makers.items()]
    sources = sorted((each.waves for each in made), key=lambda waves: -waves.height)
    if len(made) > 1:  # no wave keeps its shape through another
        sources = [waves._replace(exact=False) for waves in sources]
    settings = findings.case.settings
    given = settings.initial_waves.values()
    filled = tuple(kind.but(**each.defaults) for kind, each in zip(given, made, strict=True))
    surface = added([each.surface for each in made])
    return Start(surface, sources, filled if isinstance(settings.initial, tuple) else filled[0])
