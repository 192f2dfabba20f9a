"""What the exact tank gives up at a handover, less what its reach receives."""

from collections.abc import Mapping

from wavetank.parts.shallows.reach import Reach
from wavetank.parts.shallows.tables import GIVEN
from wavetank.solver.components import BY_MODAL_DAMPING, DISSIPATED, Account, Monitor
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.state import State
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.wall_flow import Outflow

AT_HANDOVER = Account("dissipated_handover", "energy lost between the exact tank and the shallows")


class HandoverLoss(Monitor):
    """It is numerical, so it is also counted with modal damping, of which too much is a warning."""

    accounts = DISSIPATED, BY_MODAL_DAMPING, AT_HANDOVER

    def __init__(self, side: str, reach: Reach, density: float) -> None:
        self.name, self._outflow = f"{side}_handover", Outflow(side)
        self._reach, self._density = reach, density

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        return self._outflow.power(now)

    def totals(self, state: State) -> Mapping[Account, float]:
        received = self._density * self._reach.ledger(state.carried)[GIVEN]
        return dict.fromkeys(self.accounts, -received)
