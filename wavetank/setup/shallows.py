"""What the shallowest water asks of a tank: how high a lid, and how thin a film."""

import math
from collections.abc import Sequence

from wavetank.setup.bed_line import BedLine
from wavetank.setup.findings import WaveSource
from wavetank.solver.ends import shore
from wavetank.waves.theory import Water

_FILM = 0.2  # of the least depth
_HIGHEST = 1.0  # of the depth; breaking takes what is more
_CREST = 0.7  # of a shoaled wave's height
_USUAL_HEADROOM = 0.45  # of the lid's height above the bed, which leaves some to spare


def shoaled(waves: WaveSource, depth: float) -> tuple[float, float, Water]:
    """The waves' height and wavenumber where the water has another depth, by linear theory."""
    water = Water(depth, waves.water.gravity, waves.water.tension)
    k = float(water.wavenumber(waves.water.frequency(waves.k)))
    gain = math.sqrt(waves.water.group_speed(waves.k) / water.group_speed(k))
    return waves.large_height * gain, k, water


def first_lid(bed: BedLine, sources: Sequence[WaveSource]) -> float:
    """Its height above still water. A run raises it if a crest calls for that."""
    if bed.has_shore:
        return bed.lid
    depth = bed.shallowest
    crest = sum(
        min(shoaled(waves, depth)[0] * (_CREST if waves.periodic else 1), _HIGHEST * depth)
        for waves in sources
    )
    return max(crest - _USUAL_HEADROOM * depth, 0.0) / (1 + _USUAL_HEADROOM)


def film_depth(bed: BedLine) -> float:
    if bed.has_shore:
        return shore.FILM * bed.shallowest
    return _FILM * min(bed.shallowest, bed.motion.least.depth if bed.motion else math.inf)
