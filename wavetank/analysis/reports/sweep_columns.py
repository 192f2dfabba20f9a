"""A result's figures as one flat row, for a sweep's summary."""

from typing import Any

from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.report_keys import by_key
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.analysis.reports.wave_report import analyse

_OF_A_GAUGE = (
    *("Hm0", "Tp", "Tz", "Hmean", "H13", "Hmax", "crest", "trough", "mean", "H2pct"),
    *("Tm01", "Tm_10", "Hm0_short", "Hm0_long", "skewness", "asymmetry", "kurtosis"),
)
_OF_A_SIGNAL = "mean", "std", "max", "min", "peak2pct", "trough2pct"
_OF_A_SHORE = "runup_max", "R2pct", "rundown_min", "setup", "Ru2pct"
_OF_A_SECTION = {
    "q_mean": "q_mean",
    "overtopping_events": "events",
    "overtopping_share": "share",
    "volume_max": "volume_max",
}
_OF_TRANSMISSION = {
    "transmission": "coefficient",
    "transmitted_height": "transmitted_height",
    "reflected_energy": "reflected_energy",
    "transmitted_energy": "transmitted_energy",
    "energy_balance": "balance",
}


def summary_columns(saved: SavedRun) -> dict[str, float]:
    """The figures of `wavetank analyse` that apply to a result, with NaN for those it cannot give.

    `analysis_warnings` counts the warnings that the command would print.
    """
    found = by_key(analyse(saved, Selection()))
    columns = _of_the_tank(found)
    for gauge in found["gauges"]:
        figures = {key: gauge[key] for key in _OF_A_GAUGE}
        if amplitudes := gauge.get("amplitudes"):
            figures |= {"H": gauge["H"]} | {f"a{n}": a for n, a in enumerate(amplitudes, 1)}
        columns |= {f"gauge{gauge['gauge']}_{key}": value for key, value in figures.items()}
    for word, start in ("probes", "probe{probe}"), ("paddle", "paddle"), ("loads", "load_{part}"):
        for row in found[word]:
            keys = *_OF_A_SIGNAL, "amplitude"
            columns |= {f"{start.format(**row)}_{row['quantity']}_{key}": row[key] for key in keys}
    return columns | {"analysis_warnings": len(saved.warnings)} if columns else {}


def _of_the_tank(found: dict[str, Any]) -> dict[str, float]:
    columns = {}
    if packet := found["packet"]:
        columns["packet_reflection"] = packet["coefficient"]
    for array in found["reflection"][:1]:
        columns["reflection"] = array["coefficient"]
        columns |= {key: array[key] for key in ("incident_height", "reflected_height")}
    if passed := found["transmission"]:
        columns |= {name: passed[key] for name, key in _OF_TRANSMISSION.items()}
    for shore in found["shoreline"]:
        side = f"{shore['shore']}_" * (len(found["shoreline"]) > 1)
        columns |= {side + key: shore[key] for key in _OF_A_SHORE}
    for number, section in enumerate(found["overtopping"], 1):
        start = f"section{number}_" * (len(found["overtopping"]) > 1)
        columns |= {start + name: section[key] for name, key in _OF_A_SECTION.items()}
    return columns
