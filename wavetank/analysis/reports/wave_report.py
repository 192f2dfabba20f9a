"""Everything that `wavetank analyse` finds in a result."""

import math
from dataclasses import dataclass, field

from wavetank.analysis.reports import travel
from wavetank.analysis.reports.channel_report import ChannelReport, reduce_channels
from wavetank.analysis.reports.channels import GROUPS
from wavetank.analysis.reports.echoes import check_rereflection
from wavetank.analysis.reports.gauge_report import Choices, GaugeReport, reduce_gauges
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.overtopping_report import Section, reduce_overtopping
from wavetank.analysis.reports.packet import PacketReflection, packet_reflection
from wavetank.analysis.reports.run_up import RunUp, reduce_run_up
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.tank_gauges import TankGauges


@dataclass(frozen=True)
class WaveReport:
    waves: GaugeReport
    packet: PacketReflection | None = None
    channels: dict[str, ChannelReport] = field(default_factory=dict)
    """By the user's word for each group."""
    run_up: list[RunUp] = field(default_factory=list)
    overtopping: list[Section] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not (self.waves.gauges or self.packet or self.channels)


def analyse(saved: SavedRun, selection: Selection, choices: Choices | None = None) -> WaveReport:
    """Choosing gauges leaves the other instruments out."""
    choices, waves = choices or Choices(), GaugeReport()
    choices.check()
    if saved.has("gauges") or selection.gauges:
        source = TankGauges(saved)
        waves = reduce_gauges(source, selection, choices)
        if waves.window and any(row.figures.waves for row in waves.gauges):
            x = source.x[source.indices(selection.gauges)]
            check_rereflection(saved, x, waves.window, _reflection_at_paddle(source, waves))
    period = choices.period or waves.period or saved.tank.forcing.period
    channels = {
        word: reduce_channels(saved, group, selection.start, selection.end, period)
        for word, group in GROUPS.items()
        if saved.has(group) and not selection.gauges and group != "overtopping"
    }
    run_up, overtopping = [], []
    if shoreline := channels.get("shoreline"):
        run_up = reduce_run_up(saved, shoreline, period)
        if saved.has("overtopping"):
            overtopping = reduce_overtopping(saved, selection.start, selection.end, period)
    return WaveReport(waves, packet_reflection(saved), channels, run_up, overtopping)


def _reflection_at_paddle(source: TankGauges, waves: GaugeReport) -> float | None:
    """That of the first array which has a coefficient, and nothing between it and the paddle."""
    saved = source.saved
    nearest = travel.reflectors(saved.tank, saved.tank.start).nearest
    for array, found in waves.arrays:
        if math.isfinite(found.coefficient) and source.x[array.gauges[0]] <= nearest:
            return found.coefficient
    return None
