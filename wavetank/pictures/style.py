"""What all pictures share: their look, and how they are saved."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import ScalarFormatter

from wavetank.errors import WavetankWarning
from wavetank.files import replacing
from wavetank.wording import shorten

WIDTH, TRACE_HEIGHT = 9.0, 1.15  # inches
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
"""Okabe and Ito's, which stay apart in all common kinds of colour blindness."""
DIVERGING = "RdBu_r"
INK, SOLID, BEACH = "#1a1a1a", "#b9b2a6", "#E69F00"
X_LABEL, ETA_LABEL, TIME_LABEL = "$x$ (m)", r"$\eta$ (m)", "time (s)"

_STYLE: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.7,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 6),
    "axes.xmargin": 0,
    "figure.titlesize": 11,
    "figure.labelsize": 9,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.linewidth": 1.0,
    "savefig.dpi": 160,
    "pdf.fonttype": 42,
    "svg.hashsalt": "wavetank",
}


@contextmanager
def house_style(warn: Callable[[str], None]) -> Iterator[None]:
    """The same look, whatever the user's matplotlibrc says."""
    with (
        matplotlib.style.context(["default", _STYLE]),
        warnings.catch_warnings(record=True) as seen,
    ):
        warnings.filterwarnings("always", "Glyph")
        warnings.simplefilter("always", WavetankWarning)
        yield
    for warning in seen:
        is_glyph = "Glyph" in (text := str(warning.message))
        warn("the font lacks some characters of the labels." if is_glyph else text)


class Page(Figure):
    """A notebook shows it even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := BytesIO(), format="png", dpi=110, bbox_inches="tight")
        return image.getvalue()


def new_figure(height: float, width: float = WIDTH) -> Figure:
    figure = Page((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def titled(height: float, title: str, width: float = WIDTH) -> Figure:
    figure = new_figure(height + 0.3 * bool(title), width)
    if title:
        figure.suptitle(plain(title))
    return figure


def stacked(figure: FigureBase, count: int, sharey: bool = True) -> list[Axes]:
    """Panels one above another, with one horizontal axis."""
    return list(figure.subplots(count, sharex=True, sharey=sharey, squeeze=False)[:, 0])


def line_styles() -> Iterator[dict[str, Any]]:
    return ({"color": colour, "linestyle": dash} for dash in ("-", "--") for colour in COLOURS)


def plain(text: str) -> str:
    """A user's text, on one line, which matplotlib will not take for mathematics."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return shorten(printable.strip()).replace("$", r"\$")


def at_place(x: float, axis: str = "x") -> str:
    distance = f"{x / 1000:g} km" if abs(x) >= 1e4 else f"{x:g} m"
    return f"${axis}$ = {distance}".replace(" -", " −")


def at_time(t: float, decimals: int | None = None) -> str:
    """With every digit that a user would have typed, unless `decimals` says how many."""
    text = f"{t:.10g}" if decimals is None else f"{t:.{decimals}f}"
    return f"$t$ = {text} s".replace(" -", " −")


def _spare_mathematics(figure: Figure) -> None:
    """Setting ticks as mathematics takes a fifth of the time, and only a power of ten needs it."""
    panels = [each for axes in figure.axes for each in (axes, *axes.child_axes)]
    for axis in (axis for axes in panels for axis in (axes.xaxis, axes.yaxis)):
        formatter, size = axis.get_major_formatter(), max(map(abs, axis.get_view_interval()))
        if isinstance(formatter, ScalarFormatter) and 2e-3 < size < 5e5:
            formatter.set_useMathText(False)


def save(figure: Figure, path: Path) -> None:
    _spare_mathematics(figure)
    with replacing(path) as temporary:
        figure.savefig(temporary, format=path.suffix[1:].lower(), bbox_inches="tight")
