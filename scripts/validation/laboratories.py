"""Against measurements in flumes, at the default resolution."""

from pathlib import Path

import numpy as np

from scripts.validation import cases
from scripts.validation.cases import Comparison
from scripts.validation.drawing import label_traces, trace
from scripts.validation.page import Findings, row, span, table
from wavetank.arrays import Reals
from wavetank.pictures.style import COLOURS, INK, X_LABEL, new_figure

_BAR_PERIOD = 2.857
_BEACH_DEPTH = 0.218
_BEFORE_REFLECTION = 276.0  # s, at the composite beach's first gauge


def _gauges(comparison: Comparison) -> list[str]:
    return row("gauge at x (m)", comparison.x, "g")


def _agreement(comparison: Comparison) -> str:
    return table(
        _gauges(comparison),
        row("correlation", comparison.correlation, ".3f"),
        row("RMS, ours over measured", comparison.size_ratio, ".2f"),
        row("highest crest, measured (mm)", 1e3 * comparison.theirs.max(axis=0), ".1f"),
        row("highest crest, ours (mm)", 1e3 * comparison.ours.max(axis=0), ".1f"),
    )


def marin_focused(data: Path, work: Path) -> Findings:
    found = cases.marin_focused(data, work)
    figure = new_figure(4.8)
    panels = figure.subplots(3, 2).T.ravel()
    windows = [(70, 100), (75, 105), (85, 115), (103, 116), (103, 116), (103, 119)]
    for gauge, window in enumerate(windows):
        trace(panels[gauge], found, gauge, window)
    label_traces(figure, panels)
    headline = (
        f"correlation {span(found.correlation, '.2f')}; the focused crest is "
        f"{1e3 * found.ours.max():.1f} mm, against {1e3 * found.theirs.max():.1f} mm"
    )
    return Findings(headline, _agreement(found), figure)


def marin_flap(data: Path, work: Path) -> Findings:
    found = cases.marin_flap(data, work)
    figure = new_figure(3.6)
    panels = figure.subplots(2, sharex=True, sharey=True)
    highest = found.time[found.theirs[:, 0].argmax()]
    start = min(highest - 30, found.time[-1] - 60)
    for gauge, axes in enumerate(panels):
        trace(axes, found, gauge, (start, start + 60))
    label_traces(figure, panels)
    return Findings(f"correlation {span(found.correlation, '.2f')}", _agreement(found), figure)


def nantes_flap(data: Path, work: Path) -> Findings:
    found = cases.nantes_flap(data, work)
    ours, theirs = (1e3 * each for each in found.harmonics(cases.NANTES_PERIOD, 3))
    figure = new_figure(2.8)
    for order, axes in enumerate(figure.subplots(1, 2, sharex=True)):
        axes.plot(found.x, theirs[order], "o", label="measured", fillstyle="none", color=INK)
        axes.plot(found.x, ours[order], "x:", label="wavetank", color=COLOURS[1])
        axes.set(xlabel=X_LABEL, ylabel="amplitude (mm)", title=f"harmonic {order + 1}")
        axes.set(xlim=(16.5, 20.3), ylim=(0, 1.2 * theirs[order].max()))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    headline = (
        f"the first harmonic is {span(ours[0] / theirs[0], '.2f')} times that measured; the "
        f"second beats from {span(ours[1], '.1f')} mm, against {span(theirs[1], '.1f')} mm"
    )
    return Findings(headline, table(_gauges(found), *_harmonic_rows(ours, theirs)), figure)


def _harmonic_rows(ours: Reals, theirs: Reals) -> list[list[str]]:
    return [
        [f"harmonic {n}, ours / measured (mm)", *map("{:.1f} / {:.1f}".format, *pair)]
        for n, pair in enumerate(zip(ours, theirs, strict=True), start=1)
    ]


def dingemans(data: Path, work: Path) -> Findings:
    found = cases.dingemans(data, work)
    ours, theirs = (1e3 * each for each in found.harmonics(_BAR_PERIOD, 4))

    rough = cases.dingemans(data, work, "damping.friction.width=1").harmonics(_BAR_PERIOD, 4)[0]

    figure = new_figure(5.2)
    grid = figure.add_gridspec(2, 1, height_ratios=[3, 2])
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    # There is no paddle record, so one shift of the clock lines up the first gauge.
    phasors = np.exp(2j * np.pi * found.time / _BAR_PERIOD)
    lag = np.angle((phasors @ found.theirs[:, 0]) / (phasors @ found.ours[:, 0]))
    shift = lag / (2 * np.pi) * _BAR_PERIOD
    shifted = [np.interp(found.time - shift, found.time, each) for each in found.ours.T]
    aligned = found._replace(ours=np.column_stack(shifted))
    panels = above.subplots(2, 3, sharex=True, sharey=True).ravel()
    for gauge, axes in enumerate(panels):
        trace(axes, aligned, gauge, (60, 60 + 2 * _BAR_PERIOD))
    label_traces(above, panels)
    axes = below.subplots()
    for order, colour in enumerate(COLOURS[:4]):
        axes.plot(found.x, ours[order], "x:", color=colour, label=f"harmonic {order + 1}")
        axes.plot(found.x, theirs[order], "o", color=colour, fillstyle="none")
    axes.set(xlabel=X_LABEL, ylabel="amplitude (mm)", xlim=(0, 40), ylim=(0, None))
    axes.set_title("circles: measured; crosses: wavetank")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))

    rows = _harmonic_rows(ours, theirs)
    headline = (
        f"the first four harmonics differ by {np.sqrt(np.mean((ours - theirs) ** 2)):.1f} mm RMS "
        f"and {np.abs(ours - theirs).max():.1f} mm at most, on a wave 40 mm high; with friction, "
        f"by {np.sqrt(np.mean((1e3 * rough - theirs) ** 2)):.1f} mm and "
        f"{np.abs(1e3 * rough - theirs).max():.1f} mm"
    )
    return Findings(headline, table(_gauges(found), *rows), figure)


def _water_passed(time: Reals, elevation: Reals) -> float:
    """What a long wave carries past a gauge (m²), from the discharge of a simple wave."""
    early = time < _BEFORE_REFLECTION
    depth = _BEACH_DEPTH + elevation[early]
    speed = 2 * (np.sqrt(9.81 * depth) - np.sqrt(9.81 * _BEACH_DEPTH))
    return float(np.trapezoid(depth * speed, time[early]))


def composite_beach(data: Path, work: Path) -> Findings:
    """As recorded, and with the stroke cut to the water that the first gauge saw."""
    frames, paddle = "output.surface.interval=0.02", cases.composite_paddle(data)
    found = cases.composite_beach(data, work, frames)
    run_up = found.result["surface"]["y"][:, -1].max()
    displaced = _BEACH_DEPTH * (paddle[-1, 1] - paddle[0, 1]) / 100
    ours, theirs = (
        _water_passed(found.time, each[:, 0]) / displaced for each in (found.ours, found.theirs)
    )
    cut = cases.composite_beach(data, work, frames, cases.with_stroke(paddle, theirs, work))
    cut_run_up = cut.result["surface"]["y"][:, -1].max()

    figure = new_figure(4.6)
    panels = figure.subplots(3, sharex=True)
    for axes, gauge in zip(panels, (0, 3, 6), strict=True):
        trace(axes, found, gauge, (268, 291))
        label = f"wavetank, with {theirs:.0%} of the stroke"
        axes.plot(cut.time, 1e3 * cut.ours[:, gauge], color=COLOURS[0], label=label)
        axes.set_xlim(268, 291)
    label_traces(figure, panels)

    crests = np.append(found.theirs.max(axis=0), cases.composite_run_up(data))
    high = np.append(found.ours.max(axis=0), run_up) / crests
    low = np.append(cut.ours.max(axis=0), cut_run_up) / crests
    details = table(
        [*_gauges(found), "wall"],
        row("highest crest, measured (mm)", 1e3 * crests, ".1f"),
        row("ours over measured", high, ".2f"),
        row(f"the same, with {theirs:.0%} of the stroke", low, ".2f"),
    )
    headline = (
        f"crests are {span(high[:-1], '.2f')} times those measured; run-up {high[-1]:.2f} times. "
        f"The first gauge accounts for {theirs:.0%} of the water displaced, and ours for {ours:.0%}"
    )
    return Findings(headline, details, figure)


def ciemito_wall(data: Path, work: Path) -> Findings:
    found = cases.ciemito_wall(data, work)
    figure = new_figure(4.6)
    panels = figure.subplots(3, sharex=True)
    for gauge, axes in enumerate(panels):
        trace(axes, found, gauge, (0, 10))
    label_traces(figure, panels)
    crests = found.ours.max(axis=0) / found.theirs.max(axis=0)
    headline = (
        f"correlation {span(found.correlation, '.2f')}; the highest crests are "
        f"{span(crests, '.2f')} times those measured"
    )
    return Findings(headline, _agreement(found), figure)
