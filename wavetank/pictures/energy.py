"""Energy through time: the budget, and a packet's reflection."""

import numpy as np
from matplotlib.axes import Axes

from wavetank.analysis.reports.packet import PacketReflection
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.arrays import Reals
from wavetank.pictures.labels import label_y, legend_below
from wavetank.pictures.style import COLOURS, INK, TIME_LABEL, at_place
from wavetank.pictures.traces import outline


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
    energies.set(xlabel=TIME_LABEL, title="Energy budget")
    label_y(energies, "energy", "J/m")
    legend_below(energies, 2 if broken.any() else 3)
    if errors is None:
        return
    supplied = max(held.max(), energy + work.max()) or 1.0
    terms = {"energy": imbalance / supplied, "volume": drift, "spectral tail": tail}
    for (label, values), colour, dash in zip(terms.items(), COLOURS, dashes, strict=False):
        errors.plot(time, np.maximum(values, 1e-16), dash, color=colour, label=label)
    largest = max(1e-15, *(values.max() for values in terms.values()))
    least = max(min(np.median(values) for values in terms.values()), 1e-15)
    errors.set(yscale="log", ylim=(least / 30, 5 * largest))
    errors.set(xlabel=TIME_LABEL, ylabel="relative error", title="Conservation errors")
    legend_below(errors, 3)


def draw_packet(axes: Axes, packet: PacketReflection) -> None:
    axes.plot(packet.times, packet.history, color=COLOURS[0], linewidth=1.3)
    label = f"filtered minimum, {packet.coefficient:.3f}"
    axes.axhline(packet.coefficient, color=INK, linestyle="--", linewidth=0.8, label=label)
    axes.set(xlabel=TIME_LABEL, ylabel="$C_r(t)$", ylim=(0, 1.08))
    axes.set_title(f"Reflection of the packet at {at_place(packet.boundary)}")
    legend_below(axes, 1)
