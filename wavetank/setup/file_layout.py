"""What a plan's result file will hold, and whether there is room for it."""

import math
from collections.abc import Sequence
from pathlib import Path

from wavetank.case.case import Mistake
from wavetank.case.dump import dump_settings
from wavetank.errors import InputError
from wavetank.files import check_room, describe_size
from wavetank.instruments.base import Instrument, TraceInstrument
from wavetank.parts.base.plan import Plan
from wavetank.results.create import FileLayout
from wavetank.results.restarts import restart_group
from wavetank.solver.model import Model
from wavetank.spectral.interpolation import STENCIL

_CHECKPOINT_SLACK = 2**15  # bytes, for the arrays' names and the smallest of them
_FRAMES_PER_RESTART, _FEWEST_RESTARTS = 20, 15


def lay_out_file(plan: Plan, model: Model, instruments: Sequence[Instrument]) -> FileLayout:
    channels = sum(each.channels for each in instruments if isinstance(each, TraceInstrument))
    state = model.new_state()
    numbers = 4 * state.vector.size + (STENCIL + 1) * channels
    numbers += sum(values.size for values in state.carried.values())
    numbers += sum(each.saved_numbers + STENCIL for each in model.components)
    texts = dump_settings(plan.case.settings), dump_settings(plan.given.settings)
    groups = [instrument.group for instrument in instruments]
    if (interval := restart_interval(plan)) < math.inf:
        count = math.ceil(plan.case.settings.time.duration / interval) + 2
        groups.append(restart_group(count, numbers - (STENCIL + 1) * channels))
    return FileLayout(
        *texts,
        plan.description.to_json(),
        plan.case.inputs,
        groups,
        8 * numbers + _CHECKPOINT_SLACK,
    )


def restart_interval(plan: Plan) -> float:
    """Restarts are as large as several frames. A run with no frames cannot be replayed."""
    frames = min(plan.description.intervals.get(name, math.inf) for name in ("surface", "field"))
    few = plan.case.settings.time.duration / _FEWEST_RESTARTS
    return max(min(_FRAMES_PER_RESTART * frames, few), frames)


def check_fits(plan: Plan, layout: FileLayout, path: Path) -> None:
    recorded = (group for group in layout.groups if hasattr(plan.case.settings.output, group.name))
    largest = max(recorded, key=lambda group: group.bytes)
    remedy = (
        f"This record takes {describe_size(largest.bytes)}: lengthen its interval, or write to "
        "another disk with -o."
    )
    try:
        check_room(path, layout.bytes, remedy)
    except InputError as error:
        plan.given.refuse([Mistake(f"output.{largest.name}.interval", str(error))])
