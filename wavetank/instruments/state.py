"""The state itself, from which the flow can be replayed."""

from wavetank.arrays import Reals
from wavetank.instruments.base import Frame, FrameInstrument
from wavetank.results.layout import Group, Schedule, along
from wavetank.results.reader import Records
from wavetank.solver.model import Model
from wavetank.solver.state import State

_WAVES = along(
    *("time", "mode", "part"),
    eta=("m", "cosine and sine coefficients of the mapped elevation"),
    phi=("m2 s-1", "cosine and sine coefficients of the free potential"),
)


class StateInstrument(FrameInstrument):
    def __init__(self, times: Schedule | Reals, model: Model) -> None:
        variables = dict(_WAVES)
        sizes = {"mode": model.grid.modes, "part": 2 if model.grid.periodic else 1}
        state = model.new_state()
        for name, values in (state.extras | state.carried).items():
            sizes[axis := f"{name}_entry"] = values.size
            variables |= along("time", axis, **{name: ("SI", f"the state of the part {name}")})
        self.group = Group("state", times, variables, sizes)

    def read(self, frame: Frame) -> dict[str, Reals]:
        return frame.snapshot.state.named()


def stored_state(records: Records, row: int, model: Model) -> State:
    """What an older format did not hold was zero."""
    state = model.new_state()
    for name, values in state.named().items():
        values[:] = records.read(name, row) if name in records else 0.0
    return state
