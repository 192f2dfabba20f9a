"""Hsiao and Lin's (2010) solitary wave, which breaks on a beach and overtops a seawall."""

from pathlib import Path

import numpy as np

from scripts.validation.cases import run_text
from scripts.validation.drawing import OURS
from scripts.validation.page import Findings, row, span, table
from wavetank.pictures.style import INK, TIME_LABEL, new_figure

_BEFORE = {1: 5.9, 3: 7.6, 10: 9.644, 22: 10.462}
_OVER = {28: 10.732, 37: 11.005, 40: 11.12}
_BED = [[7, 0.2], [10.6, 0.02], [10.9, -0.056], [10.948, -0.056], [11.045, -0.002], [15, -0.19975]]
_LEAD = 1.5  # s before the crest passes the first gauge
_SPEED = (9.81 * 0.27) ** 0.5


def study(data: Path, work: Path) -> Findings:
    gauges = _BEFORE | _OVER
    text = f"""
geometry: {{kind: polygon, length: 15, points: {_BED}}}
initial: {{kind: solitary, height: 0.07, position: {_BEFORE[1] - _LEAD * _SPEED}}}
time: {{start: {-_LEAD}, duration: {_LEAD + 8}}}
output: {{gauges: {{x: {list(gauges.values())}, interval: 0.01}}, surface: false}}
"""
    record = run_text(text, work)["gauges"]
    ours = 1e3 * record["elevation"]
    ours[:, len(_BEFORE) :] -= ours[0, len(_BEFORE) :]
    figure, peaks = new_figure(5.6), []
    panels = figure.subplots(4, 2, sharex=True).T.ravel()
    for axes, (number, x), computed in zip(panels, gauges.items(), ours.T, strict=False):
        time, measured = np.loadtxt(data / "lab" / "hsiao_lin_seawall" / f"wg{number}.txt").T
        axes.plot(time, 1e3 * measured, ".", color=INK, markersize=3, label="measured")
        axes.plot(record["time"], computed, label="wavetank", **OURS)
        what = "elevation" if number in _BEFORE else "thickness"
        axes.set(title=f"x = {x:g} m", ylabel=f"{what} (mm)", xlim=(-_LEAD, 8))
        peaks.append(1e3 * measured.max())
    panels[-1].axis("off")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center")
    figure.supxlabel(TIME_LABEL)
    ratios = ours.max(axis=0) / peaks
    details = table(
        row("x (m)", gauges.values(), "g"),
        row("greatest reading, measured (mm)", peaks, ".0f"),
        row("ours over that", ratios, ".2f"),
    )
    headline = (
        f"crests before the wall are {span(ratios[: len(_BEFORE)], '.2f')} times those measured"
    )
    return Findings(headline, details, figure)
