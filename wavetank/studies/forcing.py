"""What a case says of the waves that it makes."""

from typing import NamedTuple

from wavetank.analysis.sea_state import Kind
from wavetank.case.geometry import Oscillation
from wavetank.case.initial import Irregular, WaveTrain
from wavetank.case.wavemaker import Periodic
from wavetank.setup.plan import CheckedCase
from wavetank.studies import travel


class Forcing(NamedTuple):
    kind: Kind | None
    """None if only the records can tell."""
    period: float | None = None
    """Of regular waves, if the case sets it exactly."""
    way: int = 1
    """1 if the waves set out to the right, and -1 if to the left."""


def forcing_of(checked: CheckedCase) -> Forcing:
    settings = checked.findings.case.settings
    if wavemaker := settings.wavemaker:
        if isinstance(wavemaker.motion, Periodic):
            return Forcing(Kind.regular, wavemaker.motion.period)
        return Forcing(Kind.random if travel.train_period(checked) else Kind.transient)
    if motion := settings.geometry.motion:
        # Heave raises waves of twice its period, or none, so only sway alone says what to expect.
        if isinstance(motion.sway, Oscillation) and not (motion.heave or settings.initial):
            return Forcing(Kind.regular, motion.sway.period)
        return Forcing(None)
    waves = list(settings.initial_waves.values())
    ways = {getattr(each, "direction", None) for each in waves}
    kind = Kind.transient
    if any(isinstance(each, Irregular) for each in waves):
        kind = Kind.random
    elif len(waves) == 1 and isinstance(waves[0], WaveTrain):
        kind = Kind.regular
    return Forcing(kind, way=-1 if ways == {"left"} else 1)
