"""A result's figures as one flat row, for a sweep's summary."""

from wavetank.results.reader import Result
from wavetank.studies.saved_run import SavedRun
from wavetank.studies.wave_report import Selection, analyse

_OF_A_GAUGE = "Hm0", "Tp", "Tz", "Hmean", "H13", "Hmax", "crest", "trough", "mean"


def summary_columns(result: Result) -> dict[str, float]:
    """The figures of `wavetank analyse` that apply to a result, with NaN for those it cannot give.

    `analysis_warnings` counts the warnings that the command would print.
    """
    with result:
        saved = SavedRun(result)
        found = analyse(saved, Selection())
    columns = {}
    if found.packet:
        columns["packet_reflection"] = found.packet.coefficient
    for *_, reflection in found.arrays[:1]:
        columns["reflection"] = reflection.coefficient
        columns["incident_height"] = reflection.incident_height
        columns["reflected_height"] = reflection.reflected_height
    for gauge in found.gauges:
        figures = {key: getattr(gauge.figures, key) for key in _OF_A_GAUGE}
        figures |= {f"a{n}": abs(term) for n, term in enumerate(gauge.harmonics.tolist(), 1)}
        columns |= {f"gauge{gauge.number}_{key}": value for key, value in figures.items()}
    return columns | {"analysis_warnings": len(saved.warnings)} if columns else {}
