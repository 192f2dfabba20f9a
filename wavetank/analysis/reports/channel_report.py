"""The figures of a result's probes, paddle, loads and shoreline."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from wavetank.analysis.gauges import GaugeRecords, Window, worst_drift
from wavetank.analysis.reports.channels import Channels, GroupMember
from wavetank.analysis.reports.saved_run import SavedRun, time_at
from wavetank.analysis.reports.start_up import settled_rows
from wavetank.analysis.signals import SignalFigures, extreme, has_spike, signal_figures

_MEMBERS_AT_ONCE = 16
_REPORTED = {
    "probes": ("pressure", "u", "v"),
    "wavemaker": ("position", "angle", "force", "moment"),
    "shoreline": ("y",),
}
NEGLIGIBLE = 1e-5
"""A quantity this much smaller than another in the same unit is rounding error."""
_ROUNDING = 1e-6  # in SI units, for still water


class ChannelRow(NamedTuple):
    member: GroupMember
    quantity: str
    unit: str
    figures: SignalFigures
    start_up_max: float
    """The greatest value in the start-up, if the window leaves that out."""
    start_up_min: float
    has_spike: bool


class ChannelReport(NamedTuple):
    window: Window
    rows: list[ChannelRow]


def reduce_channels(
    saved: SavedRun, group: str, start: float | None, end: float | None, period: float | None
) -> ChannelReport:
    """`period` is that of regular waves."""
    channels, records = Channels(saved, group), saved.records(group)
    rows = settled_rows(saved, group, start, end, max(member.x for member in channels.members))
    start_up = range(rows.start if start is None else 0)
    quantities = [name for name in _REPORTED.get(group, channels.units) if name in channels.units]
    by_quantity = [_reduce(channels, name, rows, start_up, period) for name in quantities]
    found = []
    for of_member in zip(*by_quantity, strict=True):
        # A probe's pressure has no gaps, so only its velocity tells when it was dry.
        dry = max(row.figures.dry for row in of_member)
        found += [row._replace(figures=row.figures._replace(dry=dry)) for row in of_member]
    window = Window(time_at(records, rows[0]), time_at(records, rows[-1]))
    _check_extremes(saved, group, found, window)
    if group == "loads" and period:
        _check_steadiness(saved, channels, found, rows, period)
    return ChannelReport(window, found)


def _reduce(
    channels: Channels, quantity: str, rows: range, start_up: range, period: float | None
) -> Iterator[ChannelRow]:
    members, unit = channels.members, channels.units[quantity]
    for first in range(0, len(members), _MEMBERS_AT_ONCE):
        batch = range(len(members))[first : first + _MEMBERS_AT_ONCE]
        series = channels.series(quantity, rows, batch).held()
        earlier = channels.series(quantity, start_up, batch)
        tops, bottoms = (extreme(earlier, sign).value.tolist() for sign in (1, -1))
        for column, figures in enumerate(signal_figures(series, period)):
            is_sharp = has_spike(series.column(column), figures)
            member = members[first + column]
            yield ChannelRow(
                member, quantity, unit, figures, tops[column], bottoms[column], is_sharp
            )


def _real(rows: list[ChannelRow]) -> list[ChannelRow]:
    largest: dict[str, float] = defaultdict(float)
    for row in rows:
        largest[row.unit] = max(largest[row.unit], row.figures.std)
    return [row for row in rows if row.figures.std > max(NEGLIGIBLE * largest[row.unit], _ROUNDING)]


def _check_steadiness(
    saved: SavedRun, channels: Channels, found: list[ChannelRow], rows: range, period: float
) -> None:
    """By the force that varies most."""
    forces = [row for row in _real(found) if row.quantity != "moment"]
    if not forces:
        return
    row = max(forces, key=lambda row: row.figures.std)
    records = GaugeRecords(
        np.zeros(len(channels.members)), partial(channels.series, row.quantity, rows)
    )
    if drift := worst_drift(records, [channels.members.index(row.member)], period, regular=True):
        saved.warn(
            f"the load on {row.member.label} is not steady: the amplitude of {row.quantity} is "
            f"{1 - drift.lowest / drift.highest:.0%} smaller in one part of the window than in "
            "another. Choose a steady part with --from and --to."
        )


def _check_extremes(saved: SavedRun, group: str, rows: list[ChannelRow], window: Window) -> None:
    for row in [row for row in _real(rows) if row.has_spike][:1]:
        saved.warn(
            f"the extreme of {row.quantity} at {row.member.label} is caught by a single row, so "
            f"the true one may be larger. Shorten output.{group}.interval."
        )
    for row in rows if group == "shoreline" else ():
        figures = row.figures
        has_moved = figures.std > 1e-4 * saved.tank.bed.deepest
        if has_moved and figures.cycles < 2 and math.isclose(figures.max_time, window.end):
            saved.warn(
                f"the water was still rising on the {row.member.label} at {window.end:.6g} s, so "
                "it may run higher than this."
            )
