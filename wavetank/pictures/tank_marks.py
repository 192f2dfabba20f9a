"""The beaches, handovers, gauges and probes in a picture of the tank."""

import math

import numpy as np
from matplotlib.axes import Axes

from wavetank.pictures.style import BEACH, INK
from wavetank.results.description import Description

_NUMBER, _NUMBERS = 0.025, 0.05  # of the width: the room for one gauge's label, and for a group's
_WORD = 0.08


def mark(axes: Axes, tank: Description, left: float, right: float) -> None:
    gauges = sorted((x, n) for n, x in enumerate(tank.gauges, 1) if left <= x <= right)
    _mark_gauges(axes, gauges, left, right)
    for beach in tank.beaches:
        _mark_beach(axes, beach.start, beach.end, [x for x, _ in gauges], left, right)
    mark_handovers(axes, tank, left, right)
    if tank.probes:
        points = np.array(tank.probes).T
        axes.plot(*points, "o", color=INK, markerfacecolor="white", markersize=3.5, zorder=6)


def mark_handovers(axes: Axes, tank: Description, left: float, right: float) -> None:
    for x in (x for x in tank.handovers if left <= x <= right):
        axes.axvline(x, color=INK, linewidth=0.6, linestyle=(0, (4, 3)), zorder=2.8)
        side = "right" if x - left > _WORD * (right - left) else "left"
        top = axes.get_xaxis_transform()
        axes.text(x, 0.88, " handover ", ha=side, size=8, transform=top, zorder=6)


def _mark_beach(
    axes: Axes, start: float, end: float, gauges: list[float], left: float, right: float
) -> None:
    """A wedge that grows with the beach's strength, named where no gauge is in the way."""
    along_x, word = axes.get_xaxis_transform(), _WORD * (right - left)
    wedge = [start, end, end], [1, 1, 0.9]
    axes.fill(*wedge, color=BEACH, alpha=0.55, linewidth=0, transform=along_x, zorder=3.5)
    low, high = np.clip(sorted([start, end]), left, right)
    if high - low > word:
        places = np.linspace(high - word / 2, low + word / 2, 20)[:: 1 if end > start else -1]
        for x in [x for x in places if all(abs(x - gauge) > 0.8 * word for gauge in gauges)][:1]:
            axes.text(x, 0.985, "beach", ha="center", va="top", size=8, transform=along_x, zorder=6)


def _mark_gauges(axes: Axes, gauges: list[tuple[float, int]], left: float, right: float) -> None:
    along_x, width, x = axes.get_xaxis_transform(), right - left, [place for place, _ in gauges]
    tops = [0.975] * len(x)
    axes.plot(x, tops, "v", color=INK, markersize=4, transform=along_x, zorder=6, clip_on=False)
    crowd: list[tuple[float, int]] = []  # gauges too close for a number each share one label
    for (place, number), following in zip(gauges, [*x[1:], math.inf], strict=False):
        crowd.append((place, number))
        room = width * (_NUMBER if len(crowd) == 1 else _NUMBERS)
        if following - place > room:
            text = f"{crowd[0][1]}" + f"–{number}" * (len(crowd) > 1)
            height, side = 0.985, "left"
            if right - place < room:  # by the wall, the label goes under the marks
                height, side = 0.94, "right"
            axes.annotate(
                text,
                (place, height),
                (5 if side == "left" else -3, 0),
                xycoords=along_x,
                textcoords="offset points",
                ha=side,
                va="top",
                size=8,
                zorder=6,
            )
            crowd.clear()
