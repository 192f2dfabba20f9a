"""Run-up as design manuals count it, and the crest at which it ends."""

import math
from typing import NamedTuple

from wavetank.analysis.reports.channel_report import ChannelReport, ChannelRow
from wavetank.analysis.reports.channels import Channels
from wavetank.analysis.reports.incident_waves import incident_waves
from wavetank.analysis.reports.overtopping_report import LONGER_SEA
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.series import Series
from wavetank.analysis.signals import extreme
from wavetank.analysis.statistics import levels, zero_crossings
from wavetank.bed_line import BedLine
from wavetank.results.description import Kind
from wavetank.wording import counted

_SHARE = 0.02
_FEWEST_WAVES, _ENOUGH_WAVES = 49, 300
_SCATTER = 1.2  # over √waves. Independent Rayleigh run-ups give 0.9, and they come in groups


class RunUp(NamedTuple):
    Ru2pct: float
    """The level that 2 % of the incident waves exceed."""
    incident_waves: float
    crest: float
    """The height of the one at which the run-up ended, or NaN if it reached none."""

    @property
    def is_at_crest(self) -> bool:
        return math.isclose(self.Ru2pct, self.crest, rel_tol=1e-3)


def reduce_run_up(saved: SavedRun, report: ChannelReport, period: float | None) -> list[RunUp]:
    """For each shore. `period` is that of regular waves."""
    channels, rows = Channels(saved, "shoreline"), saved.rows("shoreline", *report.window)
    waves, found = incident_waves(saved, report.window, period), []
    for shore, row in enumerate(report.rows):
        x, y = (channels.series(name, rows, [shore]).held() for name in "xy")
        crest = _crest_reached(saved.tank.bed, x, row)
        found.append(RunUp(_exceeded(y, waves), waves, crest))
        if math.isfinite(crest):
            over = " Any higher figure is the level of water on or behind it."
            saved.warn(
                f"the water reaches the crest of the {row.member.label}, {crest:.4g} m above still "
                "water. Run-up ends there, so its figures are limited by the crest"
                f"{', and Ru2% is only a lower bound' * found[-1].is_at_crest}. To find the run-up "
                "of the slope itself, carry the slope higher."
                + over
                * (row.figures.max > 1.001 * crest)
            )
    is_free = not all(each.is_at_crest for each in found)
    if not period and saved.tank.forcing.kind is Kind.random and waves < _ENOUGH_WAVES and is_free:
        doubt = f"Ru2% needs {_FEWEST_WAVES}"
        if waves >= _FEWEST_WAVES:
            doubt = f"chance alone makes Ru2% uncertain by up to {_SCATTER / math.sqrt(waves):.0%}"
        saved.warn(
            f"the run-up is that of only {counted(int(waves), 'incident wave')}, and {doubt}. "
            f"{LONGER_SEA}"
        )
    return found


def _exceeded(heights: Series, waves: float) -> float:
    """Waves that make no run-up of their own, as when bores merge, count among the lowest."""
    if not waves >= _FEWEST_WAVES:
        return math.nan
    found = levels(heights)
    (run_ups,) = zero_crossings(heights, found, sharpen=False)
    share = _SHARE * (waves + 1) / (run_ups.count + 1)
    return found.mean.item() + run_ups.crests.exceeded_by(share)


def _crest_reached(bed: BedLine, x: Series, row: ChannelRow) -> float:
    """The highest land, or a lower crest with a lagoon behind it. Water that stands above the
    highest land is climbing the tank's wall."""
    way = row.member.way
    summit, barrier = float(bed.land(way).imag.max()), bed.barrier(way)
    if math.isclose(row.figures.max, summit, rel_tol=1e-6):
        return summit
    is_passed = barrier.imag < summit and way * extreme(x, way).value.item() >= barrier.real
    return barrier.imag if is_passed else math.nan
