"""The budgets of volume and energy, and how well the grid holds the waves."""

import math

import numpy as np

from wavetank.instruments.base import Frame, FrameInstrument
from wavetank.results.layout import Group, Schedule, along
from wavetank.solver.components import BY_BREAKING, BY_MODAL_DAMPING, DISSIPATED, WORK, Account
from wavetank.solver.integrals import gravitational_energy
from wavetank.solver.model import Model
from wavetank.solver.terms.volume import VOLUME_ADDED

_VOLUME, _ENERGY = Account("volume", "volume of water", "m2"), Account("energy", "wave energy")
_TAIL = Account(
    "spectral_tail", "RMS elevation in the upper half of the modes, over that of the waves", "1"
)
_WAVES = Account("energy_of_waves", "twice the gravitational energy, which a current has none of")
_IN_EVERY_RESULT = _VOLUME, VOLUME_ADDED, _ENERGY, WORK, DISSIPATED, BY_BREAKING, BY_MODAL_DAMPING


class DiagnosticsInstrument(FrameInstrument):
    def __init__(self, times: Schedule, model: Model, has_current: bool) -> None:
        in_use = (account for each in model.components for account in each.accounts)
        self._zeros = dict.fromkeys(
            [*_IN_EVERY_RESULT, _TAIL, *in_use, *[_WAVES] * has_current], 0.0
        )
        texts = {account.name: (account.units, account.meaning) for account in self._zeros}
        self.group = Group("diagnostics", times, along("time", **texts))

    def read(self, frame: Frame) -> dict[str, float]:
        snapshot = frame.snapshot
        tail = snapshot.state.waves[0, snapshot.model.grid.modes // 2 :]
        row = self._zeros | frame.budget.totals(snapshot.t)
        for each in snapshot.model.components:
            for account, total in each.totals(snapshot.state).items():
                row[account] += total
        row[_VOLUME], row[_ENERGY] = snapshot.volume(), snapshot.energy()
        row[_TAIL] = math.sqrt(np.vdot(tail, tail).real / 2) / frame.size
        if _WAVES in row:
            row[_WAVES] = 2 * gravitational_energy(snapshot.equations)
        return {account.name: value for account, value in row.items()}
