"""Watches for breaking crests on the parts whose loads are recorded."""

import math
from collections.abc import Mapping

import numpy as np

from wavetank.parts.breaking.events import Breakers
from wavetank.solver.components import Monitor, Saved
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.wording import show

_REACH = 3.0  # of a face's height


class StruckParts(Monitor):
    def __init__(
        self, breakers: Breakers, spans: Mapping[str, tuple[float, float]], name: str = "struck"
    ) -> None:
        self.name, self._breakers, self._spans = name, breakers, spans
        self._first = np.full(len(spans), math.nan)
        self.saved_numbers += len(spans)

    def watch(self, now: Snapshot, stepper: Stepper) -> None:
        for x, height in self._breakers.crests(now):
            reach = _REACH * height
            for index, (low, high) in enumerate(self._spans.values()):
                if low - reach < x < high + reach and math.isnan(self._first[index]):
                    self._first[index] = stepper.t

    def warnings(self) -> list[str]:
        times = zip(self._spans, self._first, strict=True)
        struck = [
            f"{show(name)} (first at t = {t:.4g} s)" for name, t in times if not math.isnan(t)
        ]
        message = "Loads under a breaking crest are modelled, and leave out its impact."
        return [f"a breaking crest stood on {', '.join(struck)}. {message}"] if struck else []

    def save(self) -> Saved:
        return {"first": self._first.copy()}

    def restore(self, saved: Saved) -> None:
        self._first[:] = saved["first"]
