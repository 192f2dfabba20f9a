"""How a run went, in a few numbers."""

from typing import Any

import numpy as np

from wavetank.results.reader import Records, Result, read_report

_ROWS_AT_ONCE = 2**16
_STILL = 1e-15  # J/m³: less energy than this is rounding error


def conservation(diagnostics: Records) -> dict[str, float]:
    """The worst errors so far: in volume over the volume, and in energy over that supplied.

    The volume error includes the drift that was undone, since that is what tells of the resolution.
    """
    if not diagnostics.n_frames:
        return {}
    volume, energy = (diagnostics.read(name, 0) for name in ("volume", "energy"))
    worst = np.zeros(4)
    for first in range(0, diagnostics.n_frames, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        d = {name: diagnostics.read(name, rows) for name in diagnostics}
        drift = d["volume"] - d["volume_added"] - volume
        imbalance = d["energy"] - energy - d["work"] + d["dissipated"]
        supplied = np.maximum(d["energy"], energy + d["work"])
        if "energy_of_waves" in d:  # a current's own would make any error look small
            supplied = np.maximum(d["energy_of_waves"], np.abs(d["work"]))
        worst = np.fmax(worst, np.abs([drift, imbalance, supplied, d["spectral_tail"]]).max(axis=1))
    scale = max(worst[2], _STILL * volume)
    return {
        "volume_error": float(worst[0] / volume),
        "energy_error": float(worst[1] / scale),
        "energy_supplied": float(worst[2]),
        "spectral_tail": float(worst[3]),
        "breaking_share": float(d["dissipated_breaking"][-1] / scale),
        "modal_share": float(d["dissipated_modal"][-1] / scale),
    }


def summarise(result: Result) -> dict[str, Any]:
    with result:
        return {
            "file": result.path and str(result.path),
            **read_report(result),
            "conservation": conservation(result["diagnostics"]),
            "breaking_events": result["breaking"].n_frames,
            "frames": {name: records.n_frames for name, records in result.items()},
            "format_version": int(result.attrs["format_version"]),
            "wavetank_version": result.attrs["wavetank_version"],
        }
