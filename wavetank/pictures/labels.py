"""Axes in units that suit their size, and legends that stay off the data."""

import math
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter
from matplotlib.transforms import ScaledTranslation

from wavetank.analysis.reports.gauge_source import GaugeSource
from wavetank.pictures.style import at_place, plain

_MILLI_BELOW, _PREFIXED_FROM = 0.05, 1e4
_PREFIXES = {-1: "m", 0: "", 1: "k", 2: "M", 3: "G"}
_BELOW_THE_LABEL = 0.46  # inches


class _Scaled(Formatter):
    """Ticks in a larger unit, all with the same number of decimals."""

    def __init__(self, factor: float) -> None:
        self._factor = factor

    def __call__(self, value: float, position: int | None = None) -> str:
        return self.format_ticks([value])[0]

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        scaled = [round(value / self._factor, 9) + 0.0 for value in values]
        decimals = next(n for n in range(10) if all(round(v, n) == v for v in scaled))
        return [f"{value:.{decimals}f}".replace("-", "−") for value in scaled]


def label(axis: Axis, name: str, unit: str, size: float, may_shrink: bool = False) -> None:
    """In kilo, mega or giga if `size` calls for it, or perhaps milli. The data keep their unit."""
    power = -1 if may_shrink and size < _MILLI_BELOW else 0
    if size >= _PREFIXED_FROM and unit not in ("deg", "m/s"):
        power = 1 if unit == "m" else min(math.floor(math.log10(size / 10) / 3), 3)
    if power:
        axis.set_major_formatter(_Scaled(1000.0**power))
    axis.set_label_text(f"{name} ({_PREFIXES[power]}{unit})")


def label_x(axes: Axes) -> None:
    """Once its limits are set."""
    left, right = axes.get_xlim()
    label(axes.xaxis, "$x$", "m", right - left)


def label_y(axes: Axes, name: str, unit: str, may_shrink: bool = False) -> None:
    """Once its data are drawn."""
    label(axes.yaxis, name, unit, max(map(abs, axes.get_ylim())), may_shrink)


def name_gauge(source: GaugeSource, gauge: int) -> str:
    x = source.x[gauge]
    return plain(source.label(gauge)) + (f", {at_place(x)}" if math.isfinite(x) else "")


def legend_below(axes: Axes, columns: int, *sources: Axes) -> None:
    """Under the label of the horizontal axis, for the curves of these axes or of `sources`."""
    entries: dict[str, Artist] = {}
    for source in sources or [axes]:
        handles, labels = source.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    drop = ScaledTranslation(0, -_BELOW_THE_LABEL, axes.figure.dpi_scale_trans)
    axes.legend(
        entries.values(),
        entries.keys(),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=axes.transAxes + drop,
        borderaxespad=0,
        ncols=columns,
        columnspacing=1.4,
    )
