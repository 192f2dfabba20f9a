"""A report under the keys of `analyse --json`, which are public."""

import cmath
import math
from typing import Any

from wavetank.analysis.reports.array_report import ArrayReport
from wavetank.analysis.reports.channel_report import ChannelReport
from wavetank.analysis.reports.gauge_report import GaugeRow
from wavetank.analysis.reports.gauge_source import GaugeArray
from wavetank.analysis.reports.overtopping_report import Section
from wavetank.analysis.reports.wave_report import WaveReport

Row = dict[str, Any]

_OF_A_SHORE = {
    "runup_max": "max",
    "runup_max_time": "max_time",
    "R2pct": "peak2pct",
    "rundown_min": "min",
    "rundown_min_time": "min_time",
    "setup": "mean",
    "runups": "cycles",
    "start_up_max": "start_up_max",
}


def by_key(report: WaveReport) -> dict[str, Any]:
    """Every report has the same keys. Those that do not apply are empty."""
    waves, packet, transmission = report.waves, None, None
    if report.packet:
        packet = {key: getattr(report.packet, key) for key in ("coefficient", "boundary", "time")}
    if waves.transmission:
        before, behind, figures = waves.transmission
        places = {"gauges": _numbers(before), "gauges_behind": _numbers(behind)}
        transmission = places | figures._asdict()
    shores = zip(_signals(report.channels.get("shoreline")), report.run_up, strict=True)
    return {
        "window": waves.window,
        "period": waves.period,
        "split_frequency": waves.split,
        "gauges": [_gauge(row) for row in waves.gauges],
        "reflection": [_reflection(array) for array in waves.arrays],
        "no_reflection": waves.no_reflection,
        "transmission": transmission,
        "packet": packet,
        **{word: _signals(report.channels.get(word)) for word in ("probes", "paddle", "loads")},
        "shoreline": [_shore(row) | run_up._asdict() for row, run_up in shores],
        "overtopping": [_section(section) for section in report.overtopping],
    }


def _numbers(array: GaugeArray) -> list[int]:
    return [gauge + 1 for gauge in array.gauges]


def _gauge(found: GaugeRow) -> Row:
    row = {"gauge": found.number, "x": found.x} | found.figures._asdict()
    row |= {"dry": found.dry, "name": found.name}
    if terms := found.harmonics.tolist():
        row["amplitudes"] = [abs(term) for term in terms]
        row["phases"] = [math.degrees(cmath.phase(term)) for term in terms]
    return row


def _reflection(report: ArrayReport) -> Row:
    array, found = report
    figures = "incident_height", "reflected_height", "coefficient", "condition", "misfit"
    return (
        {"gauges": _numbers(array), "depth": array.water.depth}
        | {key: getattr(found, key) for key in figures}
        | {"energy_coefficient": found.energy_coefficient, "current": array.current}
        | {"reason": " ".join(found.obstacles) or None}
    )


def _signals(report: ChannelReport | None) -> list[Row]:
    if report is None:
        return []
    return [
        row.member.keys
        | {"quantity": row.quantity, "unit": row.unit, "window": report.window}
        | row.figures._asdict()
        | {"start_up_max": row.start_up_max, "start_up_min": row.start_up_min}
        for row in report.rows
    ]


def _shore(row: Row) -> Row:
    named = {key: row[figure] for key, figure in _OF_A_SHORE.items()}
    return {"shore": row["shore"], "window": row["window"]} | named


def _section(section: Section) -> Row:
    volumes, waves = section.volumes, section.incident_waves
    events = math.nan if volumes is None else volumes.size
    return {
        "x": section.x,
        "window": section.window,
        "q_mean": section.q_mean,
        "volume": section.volume,
        "events": events,
        "incident_waves": waves,
        # A window may cut a wave at each end.
        "share": min(events / (waves or math.nan), 1.0),
        "volume_max": math.nan if volumes is None else float(volumes.max(initial=0.0)),
    }
