"""Records against time: the gauges, the budget, and a packet's reflection."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.measured import Measurement, agreement
from wavetank.analysis.series import blocks
from wavetank.arrays import Reals
from wavetank.pictures.style import COLOURS, INK, TIME_LABEL, at_place, plain
from wavetank.studies.packet import PacketReflection
from wavetank.studies.saved_run import SavedRun, gauge_series

_MOST_POINTS = 6000
_WRONG_UNIT = 20  # measured over computed height


def outline(read: Callable[[slice], Reals], rows: range, width: int) -> Reals:
    """Rows of time and values, or of their least and greatest in each bin, which draws the same."""
    size = math.ceil(len(rows) / _MOST_POINTS)
    if size == 1:
        return read(slice(rows.start, rows.stop))
    size *= 2
    low, high = np.full((2, math.ceil(len(rows) / size), width), np.nan)
    for part in blocks(rows, width):
        bins, starts = np.unique((np.r_[part] - rows.start) // size, return_index=True)
        table = read(part)
        low[bins] = np.fmin(low[bins], np.fmin.reduceat(table, starts))
        high[bins] = np.fmax(high[bins], np.fmax.reduceat(table, starts))
    return np.stack([low, high], axis=1).reshape(-1, width)


def draw_gauges(
    panels: Sequence[Axes],
    saved: SavedRun,
    gauges: Sequence[int],
    rows: range,
    measured: Sequence[Measurement] = (),
) -> None:
    records = saved.records("gauges")
    series, x = gauge_series(records, rows, gauges), records["x"]

    def read(part: slice) -> Reals:
        return np.column_stack([records.read("time", part), series.read(part)])

    time, *elevations = outline(read, rows, len(gauges) + 1).T
    for axes, gauge, elevation in zip(panels, gauges, elevations, strict=True):
        axes.plot(time, elevation, color=COLOURS[0], linewidth=0.9, label="computed")
        axes.set_title(f"gauge {gauge + 1}, {at_place(x[gauge])}", pad=3)
        axes.set_ylabel(r"$\eta$ (m)")
    for axes, gauge, elevation, record in zip(panels, gauges, elevations, measured, strict=False):
        within = record.table[(record.table[:, 0] >= time[0]) & (record.table[:, 0] <= time[-1])]
        line = outline(within.__getitem__, range(len(within)), 2).T
        axes.plot(*line, color=COLOURS[1], linewidth=0.9, dashes=(3.5, 1.5), label="measured")
        if np.ptp(line[1]) > _WRONG_UNIT * np.ptp(elevation) > 0:
            saved.warn(
                f"{record.name} is {np.ptp(line[1]) / np.ptp(elevation):.3g} times as high as "
                f"gauge {gauge + 1}. If it is not in metres, put its unit in the heading: WG1 (mm)."
            )
        correlation, difference = agreement(gauge_series(records, rows, [gauge]), record)
        score = f"correlation {correlation:.3f}, RMS difference {difference:.2g} m"
        axes.set_title(f"{plain(record.name)}: {score}", loc="right", size=8, pad=3)
    if measured:
        handles, labels = panels[0].get_legend_handles_labels()
        panels[0].figure.legend(handles, labels, loc="outside lower center", ncols=2)
    panels[-1].set_xlabel(TIME_LABEL)


def draw_budget(energies: Axes, errors: Axes | None, saved: SavedRun, rows: range) -> None:
    records = saved.records("diagnostics")
    volume, energy = (records.read(name, 0) for name in ("volume", "energy"))

    def read(part: slice) -> Reals:
        d = {name: records.read(name, part) for name in records}
        imbalance = d["energy"] - energy - d["work"] + d["dissipated"]
        drift = (d["volume"] - d["volume_added"] - volume) / volume
        names = "time", "energy", "work", "dissipated", "dissipated_breaking", "spectral_tail"
        return np.column_stack([*(d[name] for name in names), np.abs(imbalance), np.abs(drift)])

    time, held, work, lost, broken, tail, imbalance, drift = outline(read, rows, 8).T
    terms = {"in the waves": held, "work done": work, "dissipated": lost, "by breaking": broken}
    dashes = "-", "--", "-.", ":"
    for (label, values), colour, dash in zip(terms.items(), COLOURS, dashes, strict=False):
        if values is held or values.any():
            energies.plot(time, values, dash, color=colour, label=label, linewidth=1.3)
    energies.set(ylabel="energy (J/m)", title="Energy budget")
    energies.legend()
    if errors is None or not energies.get_shared_x_axes().joined(energies, errors):
        energies.set_xlabel(TIME_LABEL)
    if errors is None:
        return
    supplied = max(held.max(), energy + work.max()) or 1.0
    terms = {"energy": imbalance / supplied, "volume": drift, "spectral tail": tail}
    for (label, values), colour, dash in zip(terms.items(), COLOURS, dashes, strict=False):
        errors.plot(time, np.maximum(values, 1e-16), dash, color=colour, label=label)
    largest = max(1e-15, *(values.max() for values in terms.values()))
    least = max(min(np.median(values) for values in terms.values()), 1e-15)
    errors.set(yscale="log", ylim=(least / 30, 5 * largest * (largest / least) ** 0.25))
    errors.set(xlabel=TIME_LABEL, ylabel="relative error", title="Conservation errors")
    errors.legend(loc="upper left", ncols=3, columnspacing=1)


def draw_packet(axes: Axes, packet: PacketReflection) -> None:
    axes.plot(packet.times, packet.history, color=COLOURS[0], linewidth=1.3)
    label = f"filtered minimum, {packet.coefficient:.3f}"
    axes.axhline(packet.coefficient, color=INK, linestyle="--", linewidth=0.8, label=label)
    axes.set(xlabel=TIME_LABEL, ylabel="$C_r(t)$", ylim=(0, 1.08))
    axes.set_title(f"Reflection of the packet at {at_place(packet.boundary)}")
    axes.legend(loc="center right")
