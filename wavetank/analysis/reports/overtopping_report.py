"""The water that passes each section: its mean discharge, and the waves that bring it."""

import math
from typing import NamedTuple

from wavetank.analysis.gauges import Window
from wavetank.analysis.overtopping import single_volumes
from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.incident_waves import incident_waves
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.start_up import settled_rows
from wavetank.arrays import Reals
from wavetank.results.description import Kind
from wavetank.wording import counted

_LEAST_VOLUME = 1e-4  # of the wave height squared
_ROWS_PER_WAVE = 4
_ENOUGH_EVENTS = 50
_SCATTER = 2.0  # over √events. Independent Weibull volumes give 1.7, and they come in groups
_UNSEEN = 3  # events: if more were due, there is under a 5 % chance of seeing none
LONGER_SEA = "Lengthen time.duration, and the sea's block if it has one, or run more seeds."


class Section(NamedTuple):
    x: float
    window: Window
    volume: float
    """All that passed in the window, less what flowed back (m³/m)."""
    incident_waves: float
    volumes: Reals | None
    """Of each event, or None if the rows are too far apart to tell them."""

    @property
    def q_mean(self) -> float:
        return self.volume / (self.window.end - self.window.start or math.nan)


def reduce_overtopping(
    saved: SavedRun, start: float | None, end: float | None, period: float | None
) -> list[Section]:
    """`period` is that of regular waves, whose figures are over whole periods."""
    channels, tank = Channels(saved, "overtopping"), saved.tank
    rows = settled_rows(saved, "overtopping", start, end, max(each.x for each in channels.members))
    series = channels.series("volume", rows, range(len(channels.members)))
    if period and (periods := math.floor((series.end - series.start) / period + 1e-9)):
        series = series.last(round(periods * period / series.interval) + 1)
    window = Window(series.start, series.end)
    waves = incident_waves(saved, window, period)

    height = max((each.height for each in tank.waves), default=0.0) or 0.01 * tank.bed.deepest
    shortest = period or min((each.period for each in tank.waves), default=math.inf)
    shortest = min(shortest, tank.forcing.train_period or math.inf)
    if math.isinf(shortest):
        shortest = math.tau * math.sqrt(tank.bed.deepest / tank.gravity)
    if is_coarse := series.interval > shortest / _ROWS_PER_WAVE:
        saved.warn(
            f"the overtopping has only {shortest / series.interval:.2g} rows a wave, too few to "
            "tell one wave's volume from the next. The mean discharge holds. Shorten "
            "output.overtopping.interval."
        )
    sections = []
    for index, member in enumerate(channels.members):
        volume = series.column(index).held()
        first, last = (
            next(part.blocks())[1].item() for part in (volume.part(0, 1), volume.last(1))
        )
        volumes = None if is_coarse else single_volumes(volume, shortest, _LEAST_VOLUME * height**2)
        sections.append(Section(member.x, window, last - first, waves, volumes))
    if not period and tank.forcing.kind is Kind.random and math.isfinite(waves):
        _check_events(saved, sections)
    return sections


def _check_events(saved: SavedRun, sections: list[Section]) -> None:
    """Of each kind of doubt, only the worst section is named."""
    counts = [(each.volumes.size, each.x) for each in sections if each.volumes is not None]
    if few := [(events, x) for events, x in counts if 0 < events < _ENOUGH_EVENTS]:
        events, x = min(few)
        scatter = _SCATTER / math.sqrt(events)
        doubt = f"{scatter:.0%}" if scatter < 0.7 else f"a factor of {round(1 + scatter)}"
        saved.warn(
            f"only {counted(events, 'wave')} overtopped at x = {x:.4g} m, so chance alone makes "
            f"the mean discharge uncertain by up to {doubt}, and the greatest volume by more. "
            f"{LONGER_SEA}"
        )
    if dry := [x for events, x in counts if not events]:
        waves, bound = sections[0].incident_waves, "They are too few to show anything"
        if waves > 2 * _UNSEEN:
            bound = (
                f"That only shows that under about {100 * _UNSEEN / waves:.2g}% of such waves do"
            )
        saved.warn(
            f"none of {counted(int(waves), 'wave')} overtopped at x = {dry[0]:.4g} m. "
            f"{bound}. {LONGER_SEA}"
        )
