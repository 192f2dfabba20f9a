"""What it takes to converge the irregular sea wave by wave."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from scripts.validation import cases
from scripts.validation.cases import relative_rms
from scripts.validation.page import Findings, listed, table
from wavetank.arrays import Reals
from wavetank.pictures.style import COLOURS, TIME_LABEL, new_figure
from wavetank.results.reader import read_report

_DURATION = 120
_MODES = ("auto", 1024, 2048, 4096)
_VARIED_AT = 1024
_VARIATIONS = (
    "numerics.tolerance=1e-4",
    "numerics.tolerance=1e-7",
    "wavemaker.motion.lowpass=false",
    "wavemaker.motion.lowpass=2.5",
)


class Sea(NamedTuple):
    modes: int
    steps: int
    time: Reals
    elevation: Reals
    breaking: Reals
    """When crests began to break."""


def _run(data: Path, work: Path, modes: int | str, *overrides: str) -> Sea:
    changes = f"time.duration={_DURATION}", "output.surface=false", f"numerics.modes={modes}"
    found = cases.peer(data, work, "irregular", *changes, *overrides)
    report, breaking = read_report(found.result), found.result["breaking"]["time"]
    return Sea(report["modes"], report["steps"], found.time, found.ours, breaking)


def _row(label: str, sea: Sea, reference: Sea) -> list[str]:
    cells = [label, str(sea.modes), str(sea.steps), str(sea.breaking.size)]
    if sea is reference:
        return [*cells, "", "", ""]
    change = np.abs(sea.elevation.std(axis=0) / reference.elevation.std(axis=0) - 1).max()
    difference = listed(relative_rms(sea.elevation, reference.elevation), ".2%")
    return [*cells, str(reference.modes), difference, f"{change:.2%}"]


def _running_difference(sea: Sea, reference: Sea) -> Reals:
    """Over all gauges and about two waves."""
    squares = np.mean((sea.elevation - reference.elevation) ** 2, axis=1)
    window = np.hanning(round(8 / (sea.time[1] - sea.time[0])))
    return np.sqrt(np.convolve(squares, window / window.sum(), "same")) / reference.elevation.std()


def study(data: Path, work: Path) -> Findings:
    """The same sea with half the stroke tells resolution from breaking."""
    halved = cases.with_stroke(cases.peer_signal(data, "irregular"), 0.5, work)
    ladders = {
        "as given": [_run(data, work, modes) for modes in _MODES],
        "at half stroke": [_run(data, work, modes, halved) for modes in _MODES],
    }
    figure = new_figure(3.0)
    panels = figure.subplots(1, 2, sharey=True)
    rows, headlines = [], []
    for axes, (label, seas) in zip(panels, ladders.items(), strict=True):
        *coarser, finest = seas
        rows += [_row(label, sea, finest) for sea in seas]
        for sea, colour in zip(coarser, COLOURS, strict=False):
            difference = 100 * _running_difference(sea, finest)
            axes.semilogy(sea.time, difference, color=colour, label=f"{sea.modes} modes")
        if finest.breaking.size:
            marks = finest.breaking, np.full(finest.breaking.size, 30)
            axes.plot(*marks, "kv", markersize=4, label=f"a crest breaks, at {finest.modes}")
        axes.set(title=label, xlabel=TIME_LABEL, ylim=(3e-3, 50))
        worst = relative_rms(coarser[-1].elevation, finest.elevation).max()
        headlines.append(f"{worst:.2%} {label}")
    panels[0].set_ylabel(f"RMS difference from {_MODES[-1]} modes (%)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=4)

    base = ladders["as given"][_MODES.index(_VARIED_AT)]
    rows += [_row(f"`{each}`", _run(data, work, _VARIED_AT, each), base) for each in _VARIATIONS]
    heading = "run", "modes", "steps", "breaking crests", "against modes", "RMS difference", "in Hs"
    headline = f"{_MODES[-2]} modes differ from {_MODES[-1]} by " + ", and by ".join(headlines)
    return Findings(headline, table(heading, *rows), figure)
