"""What all pictures share: their look, and how they are saved."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from wavetank.files import replacing
from wavetank.wording import shorten

WIDTH = 9.0  # inches
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
"""Okabe and Ito's, which stay apart in all common kinds of colour blindness."""
DIVERGING = "RdBu_r"
INK, SOLID, BEACH = "#1a1a1a", "#b9b2a6", "#E69F00"
X_LABEL, TIME_LABEL = "$x$ (m)", "time (s)"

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
        yield
    for warning in seen:
        is_glyph = "Glyph" in (text := str(warning.message))
        warn("the font lacks some characters of the labels." if is_glyph else text)


def new_figure(height: float, width: float = WIDTH) -> Figure:
    figure = Figure((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def plain(text: str) -> str:
    """A user's text, on one line, which matplotlib will not take for mathematics."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return shorten(printable.strip()).replace("$", r"\$")


def at_place(x: float) -> str:
    return f"$x$ = {x:g} m".replace(" -", " −")


def save(figure: Figure, path: Path) -> None:
    with replacing(path) as temporary:
        figure.savefig(temporary, format=path.suffix[1:].lower(), bbox_inches="tight")
