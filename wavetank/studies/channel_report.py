"""The figures of a result's probes, paddle, loads and shoreline."""

from typing import NamedTuple

from wavetank.analysis.gauges import Window
from wavetank.analysis.signals import SignalFigures, has_spike, signal_figures
from wavetank.studies.channels import Channels, Member
from wavetank.studies.saved_run import SavedRun
from wavetank.studies.start_up import settled_rows

_MEMBERS_AT_ONCE = 16
_REPORTED = {
    "probes": ("pressure", "u", "v"),
    "wavemaker": ("position", "angle", "force", "moment"),
    "shoreline": ("y",),
}
_ROUNDING = 1e-6  # in SI units. Less is rounding error, as in the vertical force on a wall


class ChannelRow(NamedTuple):
    member: Member
    quantity: str
    unit: str
    figures: SignalFigures


class ChannelReport(NamedTuple):
    window: Window
    rows: list[ChannelRow]


def reduce_channels(
    saved: SavedRun, group: str, start: float | None, end: float | None, period: float | None
) -> ChannelReport:
    """`period` is that of regular waves."""
    channels = Channels(saved, group)
    members = channels.members
    rows = settled_rows(saved, group, start, end, max(member.x for member in members))
    quantities = [name for name in _REPORTED.get(group, channels.units) if name in channels.units]
    found: dict[tuple[int, int], ChannelRow] = {}
    coarse = []
    for order, quantity in enumerate(quantities):
        for first in range(0, len(members), _MEMBERS_AT_ONCE):
            batch = range(len(members))[first : first + _MEMBERS_AT_ONCE]
            series = channels.series(quantity, rows, batch).held()
            for column, figures in enumerate(signal_figures(series, period)):
                row = ChannelRow(
                    members[first + column], quantity, channels.units[quantity], figures
                )
                found[first + column, order] = row
                if figures.std > _ROUNDING and has_spike(series.column(column), figures):
                    coarse.append(row)
    if group == "probes":  # the pressure has no gaps, so the velocity tells when a probe was dry
        for member in range(len(members)):
            pressure, dry = found[member, 0], found[member, 1].figures.dry
            found[member, 0] = pressure._replace(figures=pressure.figures._replace(dry=dry))
    for row in coarse[:1]:
        saved.warn(
            f"the extreme of {row.quantity} at {row.member.label} is caught by a single row, so "
            f"the true one may be larger. Shorten output.{group}.interval."
        )
    return ChannelReport(Window(series.start, series.end), [found[key] for key in sorted(found)])
