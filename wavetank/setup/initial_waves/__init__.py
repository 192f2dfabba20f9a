"""From the `initial` section to a surface in physical space."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from wavetank.case import initial as keys
from wavetank.setup.beds import BedLine
from wavetank.setup.findings import Findings, RefusalError, WaveSource
from wavetank.setup.initial_waves.context import MakeWaves, StartContext
from wavetank.setup.initial_waves.lone import packet, solitary
from wavetank.setup.initial_waves.profile import profile
from wavetank.setup.initial_waves.trains import wave_train
from wavetank.waves.surfaces import Surface, added

_DESIGNS: dict[type, Callable[..., MakeWaves]] = {
    keys.Linear: wave_train,
    keys.Steady: wave_train,
    keys.Solitary: solitary,
    keys.Packet: packet,
    keys.Profile: profile,
}


class Start(NamedTuple):
    surface: Surface
    sources: list[WaveSource]
    """The highest comes first."""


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
    surfaces, sources = zip(*made, strict=True)
    if len(made) > 1:  # no wave keeps its shape through another
        sources = tuple(waves._replace(exact=False) for waves in sources)
    return Start(added(surfaces), sorted(sources, key=lambda waves: -waves.height))
