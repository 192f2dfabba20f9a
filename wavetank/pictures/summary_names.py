"""Words and units for the keys and columns of a sweep's summary."""

import re

from wavetank.case.validation import unit_of_key

_FIGURES = {
    "packet_reflection": ("packet reflection coefficient", None),
    "reflection": ("reflection coefficient", None),
    "transmission": ("transmission coefficient", None),
    "incident_height": ("incident wave height", "m"),
    "reflected_height": ("reflected wave height", "m"),
    "transmitted_height": ("transmitted wave height", "m"),
    "reflected_energy": ("reflected share of the energy", None),
    "transmitted_energy": ("transmitted share of the energy", None),
    "energy_balance": ("reflected and transmitted share of the energy", None),
    "runup_max": ("highest run-up", "m"),
    "R2pct": ("run-up exceeded by 2 %", "m"),
    "Ru2pct": ("run-up exceeded by 2 % of the incident waves", "m"),
    "q_mean": ("mean overtopping discharge", "m³/s per m"),
    "overtopping_events": ("number of overtopping waves", None),
    "overtopping_share": ("share of the waves that overtop", None),
    "volume_max": ("greatest overtopping volume", "m³/m"),
    "rundown_min": ("lowest run-down", "m"),
    "setup": ("set-up at the shoreline", "m"),
    "analysis_warnings": ("number of warnings", None),
    "wall_seconds": ("time taken", "s"),
}
_AT_A_GAUGE = {
    "Hm0": ("significant wave height Hm0", "m"),
    "Hm0_short": ("Hm0 of the short waves", "m"),
    "Hm0_long": ("Hm0 of the long waves", "m"),
    "H": ("wave height", "m"),
    "Hmean": ("mean wave height", "m"),
    "H13": ("significant wave height H1/3", "m"),
    "H2pct": ("wave height exceeded by 2 %", "m"),
    "Hmax": ("greatest wave height", "m"),
    "crest": ("highest crest", "m"),
    "trough": ("lowest trough", "m"),
    "mean": ("mean level", "m"),
    "Tp": ("peak period", "s"),
    "Tz": ("zero-crossing period", "s"),
    "Tm01": ("mean period Tm01", "s"),
    "Tm_10": ("spectral period Tm−1,0", "s"),
} | {f"a{n}": (f"amplitude of harmonic {n}", "m") for n in range(1, 5)}
_QUANTITIES = {
    "pressure": ("pressure", "Pa"),
    "u": ("horizontal velocity", "m/s"),
    "v": ("vertical velocity", "m/s"),
    "position": ("position", "m"),
    "angle": ("angle", "deg"),
    "force": ("force", "N/m"),
    "force_x": ("horizontal force", "N/m"),
    "force_y": ("upward force", "N/m"),
    "moment": ("moment", "Nm/m"),
}
_STATISTICS = {
    "mean": "mean",
    "std": "standard deviation of the",
    "max": "greatest",
    "min": "least",
    "peak2pct": "2 % peak of the",
    "trough2pct": "2 % trough of the",
    "amplitude": "amplitude of the",
}
_SIGNAL = re.compile(
    rf"(?:probe(\d+)|load_(.+)|paddle)_({'|'.join(_QUANTITIES)})_({'|'.join(_STATISTICS)})", re.S
)
_SECTIONS = {
    "wavemaker.motion": "wave",
    "wavemaker": "paddle",
    "initial": "initial wave",
    "geometry.motion": "",
    "geometry": "",
    "damping": "",
    "physics": "",
    "numerics": "",
    "output": "",
    "time": "run",
}
_KEYS = {
    "wavemaker.motion.significant_height": "significant wave height",
    "wavemaker.motion.peak_period": "peak period",
    "geometry.depth": "water depth",
    "geometry.depths.0": "depth left of the step",
    "geometry.depths.1": "depth right of the step",
    "geometry.length": "tank length",
    "numerics.modes": "number of modes",
}
_UNITS_OF_KEYS = {
    "s": r"period|duration|ramp|interval|time",
    "m": r"height|depth|depths\.\d|length|width|position|amplitude|crest|\.x|"
    r"(beach|geometry)\.(start|end)",
    "m/s": r"current|beach\.strength",
}


def describe(name: str) -> tuple[str, str | None]:
    """A column or a varied key in words, and its unit."""
    if name in _FIGURES:
        return _FIGURES[name]
    if (match := re.fullmatch(r"(left|right)_(\w+)", name)) and match[2] in _FIGURES:
        return f"{_FIGURES[match[2]][0]}, {match[1]} shore", "m"
    if (match := re.fullmatch(r"section(\d+)_(\w+)", name)) and match[2] in _FIGURES:
        words, unit = _FIGURES[match[2]]
        return f"{words} at section {match[1]}", unit
    if match := re.fullmatch(r"gauge(\d+)_(\w+)", name):
        words, unit = _AT_A_GAUGE.get(match[2], (match[2], None))
        return f"{words} at gauge {match[1]}", unit
    if match := _SIGNAL.fullmatch(name):
        probe, part, quantity, statistic = match.groups()
        place = f"at probe {probe}" if probe else f"on {part}" if part else "of the paddle"
        words, unit = _QUANTITIES[quantity]
        return f"{_STATISTICS[statistic]} {words} {place}", unit
    units = (unit for unit, end in _UNITS_OF_KEYS.items() if re.search(f"({end})$", name))
    return _key_in_words(name), unit_of_key(name) or next(units, None)


def _key_in_words(key: str) -> str:
    if key in _KEYS:
        return _KEYS[key]
    section = next((section for section in _SECTIONS if key.startswith(f"{section}.")), "")
    parts = key.removeprefix(section).replace("_", " ").split(".")
    words = [f"no. {int(part) + 1}" if part.isdecimal() else part for part in parts]
    return " ".join(filter(None, [_SECTIONS.get(section), *words]))
