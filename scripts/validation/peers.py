"""Against HOS-NWT's records, at the default resolution."""

from pathlib import Path

from scripts.validation import cases
from scripts.validation.drawing import label_traces, trace
from scripts.validation.page import Findings, listed, span, table
from wavetank.pictures.style import new_figure

_WINDOWS = {"piston": (50, 60), "flap": (50, 60), "irregular": (90, 120)}


def study(data: Path, work: Path) -> Findings:
    figure = new_figure(4.8)
    panels = figure.subplots(len(cases.PEERS))
    rows, headlines = [], []
    for axes, name in zip(panels, cases.PEERS, strict=True):
        found = cases.peer(data, work, name)
        trace(axes, found, -1, _WINDOWS[name], "HOS-NWT")
        axes.set_title(f"{name}, {axes.get_title('left')}")
        differences = listed(found.relative_rms, ".1%"), listed(found.size_ratio, ".3f")
        rows.append([name, listed(found.x, "g"), *differences])
        headlines.append(f"{name} {span(found.relative_rms, '.1%')}")
    label_traces(figure, panels)
    heading = "case", "gauges (m)", "RMS difference", "RMS, ours over HOS-NWT's"
    return Findings("RMS difference: " + "; ".join(headlines), table(heading, *rows), figure)
