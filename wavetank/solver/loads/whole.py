"""The load on a part that may reach into the stretches that the ends hold."""

from wavetank.solver.components import Load
from wavetank.solver.loads.bed import BedLoad
from wavetank.solver.loads.wall import WallLoad
from wavetank.solver.model import Model


def on_wall(model: Model, side: str, about: complex) -> list[Load]:
    return [model.ends[side == "right"].own_load(None, about) or WallLoad(side, about)]


def on_bed(model: Model, span: tuple[float, float], about: complex) -> list[Load]:
    loads = [load for end in model.ends if (load := end.own_load(span, about))]
    is_beyond = any(
        end.span and end.span[0] <= span[0] <= span[1] <= end.span[1] for end in model.ends
    )
    return loads if is_beyond else [BedLoad(span, about), *loads]
