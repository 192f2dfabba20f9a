"""The one table of units, and how files combine them: `cm/s`, `m2 s/rad`, `m²Hz⁻¹`."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_LONGEST = 40


class Dimension(NamedTuple):
    length: int = 0
    time: int = 0
    angle: int = 0
    mass: int = 0
    reading: int = 0
    """What an instrument puts out before it is calibrated, such as volts."""


class Unit(NamedTuple):
    size: float
    """In metres, seconds, radians and kilograms."""
    dimension: Dimension

    def times(self, other: "Unit", power: int) -> "Unit":
        powers = (a + power * b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(self.size * other.size**power, Dimension(*powers))


ONE = Unit(1.0, Dimension())
LENGTH, ANGLE = Dimension(length=1), Dimension(angle=1)


def _metres(symbol: str, *prefixes: str) -> str:
    stems = "metre", "metres", "meter", "meters"
    return " ".join([symbol, *(prefix + stem for prefix in prefixes for stem in stems)])


_TABLE: dict[Dimension, dict[str, float]] = {
    LENGTH: {
        _metres("m", ""): 1,
        _metres("km", "kilo"): 1e3,
        _metres("dm", "deci"): 0.1,
        _metres("cm", "centi", "zenti"): 0.01,
        _metres("mm", "milli"): 1e-3,
        _metres("um μm micron microns", "micro"): 1e-6,
        'in inch inches "': 0.0254,
        "ft foot feet": 0.3048,
        "yd yard yards": 0.9144,
        "fathom fathoms": 1.8288,
        "mile miles": 1609.344,
        "nmi": 1852,
    },
    Dimension(time=1): {
        "s sec secs second seconds sek": 1,
        "ms msec msecs millisec millisecond milliseconds millis": 1e-3,
        "us μs usec μsec microsecond microseconds": 1e-6,
        "ns nanosecond nanoseconds": 1e-9,
        "min mins minute minutes": 60,
        "h hr hrs hour hours": 3600,
        "day days": 86400,
    },
    ANGLE: {
        "rad rads radian radians": 1,
        "mrad": 1e-3,
        "deg degs degree degrees °": math.pi / 180,
        "cycle cycles rev turn turns": math.tau,
    },
    Dimension(time=-1, angle=1): {
        "hz hertz cps": math.tau,
        "khz": 1e3 * math.tau,
        "mhz": 1e-3 * math.tau,  # no water wave is measured in megahertz
        "rpm cpm": math.tau / 60,
    },
    Dimension(length=1, time=-1): {"knot knots kt": 1852 / 3600, "fps": 0.3048},
    Dimension(mass=1): {"kg": 1, "g": 1e-3, "lb": 0.45359237},
    Dimension(length=1, time=-2, mass=1): {"n newton newtons": 1, "kN": 1e3, "mN": 1e-3},
    Dimension(length=-1, time=-2, mass=1): {"pa": 1, "kpa": 1e3, "mbar hpa": 100, "psi": 6894.757},
    Dimension(reading=1): {"v volt volts vdc mv ma count counts bits lsb px pixel pixels %": 1},
}
_UNITS = {
    spelling: Unit(size, dimension)
    for dimension, sizes in _TABLE.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_FACTOR = re.compile(
    r"""[ *·⋅._-]*(?P<per>/|per\b)?\s*
    (?:\((?P<group>.*)\)|(?P<word>[^\W\d_]+|[°%"])|1(?=\s*/))
    (?:(?:\^|\*\*)?[{(]?(?P<power>-?[1-4])[})]?(?!\d))?\.?""",
    re.VERBOSE,
)
# In `ms-1` the s stands alone: nothing is counted per millisecond.
_RUN_TOGETHER = re.compile(r"(?<![^\W\d_])([cm]?m|ft|rad|deg)s(?=(?:\^|\*\*)?[{(]?-[12])", re.I)


@lru_cache(1024)
def parse_unit(text: str) -> Unit | None:
    """None for text that is no unit. All that follows a slash divides, as in `m2/Hz deg`."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()
    if not 0 < len(text) <= _LONGEST:
        return None
    text = _RUN_TOGETHER.sub(r"\1 s", text)
    unit, sign, position = ONE, 1, 0
    while position < len(text):
        if not (match := _FACTOR.match(text, position)):
            return None
        part: Unit | None = ONE
        if match["group"] is not None:
            part = parse_unit(match["group"])
        elif word := match["word"]:
            part = _UNITS.get(word) or _UNITS.get(word.lower())
        if part is None:
            return None
        sign = -1 if match["per"] else sign
        unit, position = unit.times(part, sign * int(match["power"] or 1)), match.end()
    return unit


def factor(given: str, wanted: str, turn: float = math.tau) -> float | None:
    """What turns a number in one unit into the other. None if they measure different things.

    Rates often leave their angle out, as `1/s` and `m² s` do. It is then `turn` radians.
    """
    source, target = parse_unit(given), parse_unit(wanted)
    if source is None or target is None:
        return None
    if target.dimension.time and target.dimension.angle and not source.dimension.angle:
        source = source.times(Unit(turn, ANGLE), target.dimension.angle)
    return source.size / target.size if source.dimension == target.dimension else None
