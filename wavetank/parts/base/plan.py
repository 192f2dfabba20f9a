"""A case with all its defaults chosen, and its tank built."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from wavetank.bed_line import BedLine
from wavetank.case.case import Case, Mistake
from wavetank.maps.base import BedMap
from wavetank.maps.ends.base import EndMap
from wavetank.maps.tank import Tank
from wavetank.parts.base.needs import Needs
from wavetank.parts.base.part import Part, Trait
from wavetank.results.description import Description
from wavetank.results.layout import Schedule
from wavetank.solver.physics import Fluid
from wavetank.solver.terms.modal import ModalProfile
from wavetank.spectral.grid import Grid
from wavetank.waves.source import WaveSource
from wavetank.waves.surfaces import Surface

MAX_ROWS = 10**8


@dataclass(frozen=True)
class Plan:
    given: Case
    case: Case
    """With every default filled in."""
    description: Description
    parts: Sequence[Part]
    traits: Trait
    needs: Needs
    start_time: float
    bed: BedLine
    tank: Tank
    surface: Surface
    sources: Sequence[WaveSource]
    grid: Grid
    fluid: Fluid
    """Its current includes the initial waves' circulation."""
    modal: ModalProfile
    longest_step: float
    """That an explicit method could take."""
    exponential_step: float | None
    """The exponential method's longest, if that is the one to use."""
    warnings: list[str]
    notes: list[str]

    @property
    def end_time(self) -> float:
        return self.start_time + self.case.settings.time.duration

    def schedule(self, record: str, most_rows: int = MAX_ROWS) -> Schedule:
        """The times of one of the `output` section's records."""
        interval = self.description.intervals[record]
        schedule = Schedule.over(self.start_time, self.case.settings.time.duration, interval)
        if schedule.count > most_rows:
            message = (
                f"{interval:g} s makes {schedule.count:.3g} rows, more than the disk should be "
                f"asked to hold (the limit is {most_rows:.0e}). Lengthen the interval."
            )
            self.given.refuse([Mistake(f"output.{record}.interval", message)])
        return schedule


def tank_of(parts: Iterable[Part], bed: BedMap) -> Tank:
    """A bed's map, between the ends that the parts give it."""
    ends = {"left": EndMap(), "right": EndMap()}
    for part in parts:
        ends |= part.end_maps(bed)
    return Tank(bed, **ends)
