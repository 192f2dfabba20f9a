"""The tables that `analyse` prints."""

import math
from collections.abc import Iterator
from typing import Any

from wavetank.cli.tabulating import cell, table
from wavetank.wording import counted

_GAUGE = {"gauge": "gauge", "x": "x (m)"}
_WAVES = _GAUGE | {
    "Hm0": "Hm0 (m)",
    "Tp": "Tp (s)",
    "Tz": "Tz (s)",
    "waves": "waves",
    "Hmean": "Hmean (m)",
    "H13": "H1/3 (m)",
    "Hmax": "Hmax (m)",
    "crest": "crest (m)",
    "crest_time": "at (s)",
}
_SPECTRA = {
    "gauge": "gauge",
    "Tm01": "Tm01 (s)",
    "Tm_10": "Tm-1,0 (s)",
    "Hm0_short": "short (m)",
    "Hm0_long": "long (m)",
    "H2pct": "H2% (m)",
    "mean": "mean (m)",
    "skewness": "skewness",
    "asymmetry": "asymmetry",
    "kurtosis": "kurtosis",
}
_REFLECTION = {
    "gauges": "gauges",
    "depth": "depth (m)",
    "incident_height": "incident (m)",
    "reflected_height": "reflected (m)",
    "coefficient": "coefficient",
    "energy_coefficient": "by energy",
    "condition": "condition",
    "misfit": "misfit",
}
_TRANSMISSION = {
    "gauges": "before",
    "gauges_behind": "behind",
    "incident_height": "incident (m)",
    "transmitted_height": "transmitted (m)",
    "coefficient": "coefficient",
}
_SIGNAL = {
    "quantity": "quantity",
    "mean": "mean",
    "std": "std",
    "max": "max",
    "max_time": "at (s)",
    "min": "min",
    "min_time": "at (s)",
}
_SHORE = {
    "shore": "shore",
    "runup_max": "highest (m)",
    "runup_max_time": "at (s)",
    "R2pct": "R2% (m)",
    "runups": "run-ups",
    "Ru2pct": "Ru2% (m)",
    "rundown_min": "lowest (m)",
    "rundown_min_time": "at (s)",
    "setup": "set-up (m)",
}
_SECTION = {
    "x": "x (m)",
    "q_mean": "q (m3/s per m)",
    "litres": "q (l/s per m)",
    "events": "events",
    "share": "share of waves",
    "volume_max": "greatest (m3/m)",
    "volume": "in all (m3/m)",
}
_MEMBERS = {"probes": {"probe": "probe"}, "paddle": {}, "loads": {"part": "part"}}
_IF_ANY = {
    "peak2pct": "2% peak",
    "trough2pct": "2% trough",
    "amplitude": "amplitude",
    "dry": "share dry",
}
_LEVELS = "mean", "max", "min", "peak2pct", "trough2pct"
_SIZES = *_LEVELS, "std", "amplitude", "start_up_max", "start_up_min"
_ROUNDING = 1e-7  # of the largest standard deviation in the same unit


def describe(found: dict[str, Any]) -> Iterator[str]:
    """A paragraph for each table. `found` has the keys of --json."""
    found = _with_nan(found)
    if found["gauges"]:
        yield from _gauges(found)
    measure = "heights" if found["period"] else "Hm0"
    if rows := found["reflection"]:
        yield f"Incident and reflected {measure}\n{table(_REFLECTION, rows)}"
    elif len(found["gauges"]) > 1:
        yield f"No reflection is given. {found['no_reflection']}"
    if passed := found["transmission"]:
        yield f"Incident and transmitted {measure}\n{table(_TRANSMISSION, [passed])}" + (
            "\nOf the incident energy, {reflected_energy:.1%} is reflected and "
            "{transmitted_energy:.1%} is transmitted, which makes {balance:.1%}."
        ).format(**passed) * math.isfinite(passed["balance"])
    if packet := found["packet"]:
        yield (
            f"Packet reflection coefficient: {packet['coefficient']:.4f}, from the energy before "
            f"x = {packet['boundary']:g} m at {packet['time']:.4g} s"
        )
    for word, headings in _MEMBERS.items():
        cleaned = [_without_rounding(row, found[word]) for row in found[word]]
        if rows := [_in_words(row) for row in cleaned]:
            shown = headings | _SIGNAL | _those_with_values(_IF_ANY, cleaned)
            if word == "loads":
                shown |= _beyond_at_first(cleaned, "start_up_max", "max", "min", "max in start-up")
                shown |= _beyond_at_first(cleaned, "start_up_min", "min", "max", "min in start-up")
            yield f"{word.capitalize()} {_during(rows[0])}\n{table(shown, rows)}"
    if rows := found["shoreline"]:
        extremes = "start_up_max", "runup_max", "rundown_min"
        shown = _SHORE | _beyond_at_first(rows, *extremes, "in start-up (m)")
        shown |= _those_with_values({"crest": "ends at crest (m)"}, rows)
        yield f"Run-up above still water {_during(rows[0])}{_of(rows[0])}\n{table(shown, rows)}"
    if rows := [row | {"litres": 1000 * row["q_mean"]} for row in found["overtopping"]]:
        yield f"Overtopping {_during(rows[0])}{_of(rows[0])}\n{table(_SECTION, rows)}"


def _with_nan(value: Any) -> Any:
    """In place of the figures that could not be had."""
    if isinstance(value, dict):
        kept = ("period", "transmission", "packet")
        return {k: v if k in kept and v is None else _with_nan(v) for k, v in value.items()}
    if isinstance(value, list):
        return [*map(_with_nan, value)]
    return math.nan if value is None else value


def _gauges(found: dict[str, Any]) -> Iterator[str]:
    gauges, split = found["gauges"], found["split_frequency"]
    headings = _WAVES | _those_with_values({"dry": "share dry"}, gauges)
    if any(row["name"] != f"gauge {row['gauge']}" for row in gauges):
        headings["name"] = "column"
    yield f"Waves {_during(found)}\n{table(headings, gauges)}"
    parted = f", with Hm0 parted at {split:.4g} Hz" * math.isfinite(split)
    yield f"Spectrum and shape{parted}\n{table(_SPECTRA, gauges)}"
    if period := found["period"]:
        rows = [row | {f"a{n}": a for n, a in enumerate(row["amplitudes"], 1)} for row in gauges]
        orders = range(1, len(gauges[0]["amplitudes"]) + 1)
        headings = _GAUGE | {"mean": "mean (m)"} | {f"a{n}": f"a{n} (m)" for n in orders}
        headings["H"] = "H (m)"
        yield f"Harmonic amplitudes, for a period of {period:.6g} s\n{table(headings, rows)}"


def _without_rounding(row: dict[str, Any], rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Shows as 0 what is only rounding error, such as the flow through a wall."""
    spreads = [each["std"] for each in rows if each["unit"] == row["unit"] and each["std"] > 0]
    least = _ROUNDING * max(spreads, default=0)
    row = row | {key: 0.0 for key in _SIZES if abs(row[key]) < least}
    if row["max"] == row["min"]:
        row |= {"max_time": math.nan, "min_time": math.nan}
    return row


def _in_words(row: dict[str, Any]) -> dict[str, Any]:
    """With digits enough to show the waves on top of a large mean, as in a deep pressure."""
    ratio = abs(row["mean"]) / row["std"] if row["std"] > 0 else 0
    digits = 4 + min(math.ceil(math.log10(ratio)), 5) if ratio > 10 else 4
    levels = {key: cell(row[key], digits) for key in _LEVELS}
    return row | levels | {"quantity": "{quantity} ({unit})".format(**row)}


def _beyond_at_first(
    rows: list[dict[str, Any]], early: str, extreme: str, opposite: str, text: str
) -> dict[str, str]:
    """A column for an extreme of the start-up, if that is clearly beyond the window's."""
    pairs = ((row[early] - row[extreme], row[extreme] - row[opposite]) for row in rows)
    return {early: text} if any(beyond * span > span**2 / 20 for beyond, span in pairs) else {}


def _during(row: dict[str, Any]) -> str:
    return "from {:.6g} to {:.6g} s".format(*row["window"])


def _of(row: dict[str, Any]) -> str:
    waves = row["incident_waves"]
    return f", in {counted(round(waves), 'incident wave')}" if math.isfinite(waves) else ""


def _those_with_values(headings: dict[str, str], rows: list[dict[str, Any]]) -> dict[str, str]:
    return {key: text for key, text in headings.items() if any(abs(row[key]) > 0 for row in rows)}
