"""Wave breaking: an eddy viscosity that follows a crest for as long as its face is too steep.

No steady wave has a slope past 30.4°, so a steeper face with its water running forward is taken to
break, as in Tian, Perlin and Choi (2010). The viscosity and its extent scale with the face's
height, and grow as that nears the depth and the breaker becomes a bore.
"""

import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields

import numpy as np

from wavetank.arrays import Reals
from wavetank.parts.breaking.constants import BORE, BREAKING, DEEP, Breaker
from wavetank.parts.breaking.events import Breakers, BreakingEvent
from wavetank.solver import faces
from wavetank.solver.components import BY_BREAKING, DISSIPATED, Saved
from wavetank.solver.physics import Fluid
from wavetank.solver.snapshot import Snapshot
from wavetank.solver.steppers.control import Stepper
from wavetank.solver.terms.eddies import EddyTerm, Patch
from wavetank.spectral.grid import Grid

_ONSET_COSINE = 1 / math.hypot(1, DEEP.onset_slope)
_MOST_AT_ONCE = 256


def _breaker(height: float, depth: float) -> Breaker:
    deep, bore = BREAKING.deep_until, BREAKING.bore_from
    fraction = min(max((height / depth - deep) / (bore - deep), 0.0), 1.0)
    if fraction in (0, 1):
        return BORE if fraction else DEEP
    return Breaker(*(a + fraction * (b - a) for a, b in zip(DEEP, BORE, strict=True)))


@dataclass
class Event(BreakingEvent):
    way: float = 1.0
    """1 if the face looks to the right, and −1 if to the left."""
    node: float = 0
    """Where the face is now steepest, counted from the left."""
    face: float = 0.0
    """The face's height now."""
    intensity: float = BREAKING.first_intensity
    fraction: float = 0.0
    """Of the energy lost in this step."""
    viscosity: float = math.inf
    """In the last step."""


class Breaking(EddyTerm, Breakers):
    name, accounts = "breaking", (DISSIPATED, BY_BREAKING)

    def __init__(self, grid: Grid, film: float) -> None:
        super().__init__(grid, film)
        self.saved_numbers += 16 * _MOST_AT_ONCE
        self.active: list[Event] = []
        self.ended: list[Event] = []

    def measure(self, now: Snapshot, stepper: Stepper) -> float:
        super().measure(now, stepper)
        for event in self.active:
            event.energy += event.fraction * self.last_loss
        return 0.0

    def adjust(self, now: Snapshot, stepper: Stepper) -> None:
        self.ended = []
        if self.active or now.least_cosine < _ONSET_COSINE:
            profile, fluid = now.profile, now.equations.fluid
            taken = self._follow_events(profile, stepper.t, stepper.next_step, fluid.gravity)
            self._start_events(profile, stepper.t, fluid, taken)
            patches = [_patch(profile, event, fluid.gravity, self._film) for event in self.active]
            fractions = self.apply_patches(now, stepper, patches)
            for event, fraction in zip(self.active, fractions, strict=True):
                event.fraction = fraction

    def crests(self, now: Snapshot) -> Iterator[tuple[float, float]]:
        return ((now.profile[faces.X, int(event.node)], event.face) for event in self.active)

    def is_rough(self) -> bool:
        return bool(self.active)

    def _follow_events(
        self, profile: Reals, t: float, step: float, gravity: float
    ) -> set[tuple[int, float]]:
        """Gives the top and the direction of each face that is still breaking."""
        taken = set()
        for event in self.active:
            node = faces.steepest(profile, int(event.node), event.way, event.face)
            end_slope = _breaker(event.face, profile[faces.DEPTH, node]).end_slope
            if breaks := -event.way * profile[faces.SLOPE, node] > end_slope:
                top, event.face, _ = faces.measure(profile, node, event.way)
                breaks = (top, event.way) not in taken
                taken.add((top, event.way))
            fade = step / (BREAKING.fade_time * math.sqrt(event.face / gravity))
            event.intensity = min(event.intensity + (fade if breaks else -fade), 1.0)
            event.node, event.duration = node, t - event.time
        self.ended = [event for event in self.active if event.intensity <= 0]
        self.active = [event for event in self.active if event.intensity > 0]
        return taken

    def _start_events(
        self, profile: Reals, t: float, fluid: Fluid, taken: set[tuple[int, float]]
    ) -> None:
        slopes = profile[faces.SLOPE]
        lowest = BREAKING.capillary_lengths * math.sqrt(fluid.tension / fluid.gravity)
        for node in _peaks(slopes):
            way, slope = -math.copysign(1, slopes[node]), abs(slopes[node])
            top, height, speed = faces.measure(profile, node, way)
            if (top, way) in taken or height <= lowest or len(self.active) == _MOST_AT_ONCE:
                continue
            onset_speed = BREAKING.onset_speed * math.sqrt(fluid.gravity * height)
            onset = _breaker(height, profile[faces.DEPTH, node]).onset_slope
            if not speed - way * fluid.current > onset_speed:
                is_jet = faces.leans_on_wall(profile, top, way, height)
                onset = BREAKING.jet_slope if is_jet else BREAKING.sure_slope
            if slope > onset:
                taken.add((top, way))
                x = float(profile[faces.X, top])
                self.active.append(Event(t, x, height, way=way, node=node, face=height))

    def save(self) -> Saved:
        events = np.array([astuple(event) for event in self.active], dtype=float)
        return {**super().save(), "events": events.reshape(-1, len(fields(Event)))}

    def restore(self, saved: Saved) -> None:
        super().restore(saved)
        self.active = [Event(*row) for row in saved["events"].tolist()]


def _peaks(slopes: Reals) -> list[int]:
    """Those past the least onset slope, from the top of each face down, whichever way it looks."""
    peaks, node = [], -1
    while (node := faces.next_peak(slopes, node + 1, DEEP.onset_slope)) >= 0:
        peaks.append(node)
    looking_right = [node for node in peaks if slopes[node] < 0]
    return looking_right + [node for node in reversed(peaks) if slopes[node] > 0]


def _patch(profile: Reals, event: Event, gravity: float, film: float) -> Patch:
    node = int(event.node)
    breaker = _breaker(event.face, profile[faces.DEPTH, node])
    face = max(event.face, BREAKING.least_face * profile[faces.ARC, node])
    excess = abs(profile[faces.SLOPE, node]) / breaker.onset_slope
    grown = min(event.duration / (breaker.growth_time * math.sqrt(face / gravity)), 1.0) ** 2
    least = DEEP.viscosity * max(excess, 1) ** BREAKING.slope_exponent
    viscosity = max(breaker.viscosity * grown, least) * math.sqrt(gravity * face**3)
    # A face can become a waterfall from one step to the next, and the step was chosen before.
    event.viscosity = min(viscosity, BREAKING.most_growth * event.viscosity)
    return Patch(
        node,
        breaker.half_width * face,
        event.viscosity * event.intensity,
        min(BREAKING.eddy * face, film),
    )
