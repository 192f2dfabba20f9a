"""The edge of the water that is joined to the sea. It goes no further than the highest land."""

from collections.abc import Mapping

from wavetank.arrays import Reals
from wavetank.compiled.jit import kernel
from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import DEPTH, FLOOR, LANDWARD_LEDGE, RISE, WIDTH


def water_edge(reach: Reach, carried: Mapping[str, Reals]) -> tuple[float, float]:
    """Its distance along the reach, and its height."""
    cells, water = reach.cells, reach.water(carried)
    place, height = _find_edge(reach.bed, water, cells.faces, reach.summit_face, reach.tip)
    return place, min(height, reach.highest_run_up)


@kernel
def _find_edge(
    bed: Reals, water: Reals, faces: Reals, last: int, tip: float
) -> tuple[float, float]:
    """Where the level of the last water that is deeper than `tip` meets the bed. Beyond a lower
    crest, the height is that crest's."""
    i, passed = 1, bed[FLOOR, 1]
    while i < last and water[DEPTH, i] > bed[LANDWARD_LEDGE, i] and water[DEPTH, i + 1] > tip:
        i, passed = i + 1, max(passed, bed[FLOOR, i])
    level = bed[FLOOR, i] + water[DEPTH, i]
    while i < last:
        top = bed[FLOOR, i] + bed[RISE, i] / 2 + bed[LANDWARD_LEDGE, i]
        if level <= top or bed[RISE, i + 1] <= 0:
            break
        i += 1
    rise = bed[RISE, i]
    fraction = min(max(0.5 + (level - bed[FLOOR, i]) / rise, 0.0), 1.0) if rise > 0 else 1.0
    return faces[i - 1] + fraction * bed[WIDTH, i], max(level, passed)
