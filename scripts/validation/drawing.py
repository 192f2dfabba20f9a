"""What the validation's figures share."""

import io
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from PIL import Image

from scripts.validation.cases import Comparison
from wavetank.pictures.style import COLOURS, INK, TIME_LABEL, at_place, house_style

IMAGES = Path(__file__).parents[2] / "docs" / "images"
OURS: dict[str, Any] = {"color": COLOURS[1], "linewidth": 1.0}
THEIRS: dict[str, Any] = {"color": INK, "linewidth": 1.8, "alpha": 0.45}
ELEVATION = r"$\eta$ (mm)"


def look() -> AbstractContextManager[None]:
    return house_style(lambda warning: print(warning, file=sys.stderr))


def trace(
    axes: Axes,
    comparison: Comparison,
    gauge: int,
    window: tuple[float, float],
    source: str = "measured",
) -> None:
    """Both records at one gauge."""
    shown = (comparison.time >= window[0]) & (comparison.time <= window[1])
    time = comparison.time[shown]
    axes.plot(time, 1e3 * comparison.theirs[shown, gauge], label=source, **THEIRS)
    axes.plot(time, 1e3 * comparison.ours[shown, gauge], label="wavetank", **OURS)
    axes.set_title(at_place(comparison.x[gauge]))


def label_traces(figure: Figure | SubFigure, panels: Sequence[Axes]) -> None:
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
    figure.supxlabel(TIME_LABEL)
    figure.supylabel(ELEVATION)


def save(figure: Figure, path: Path) -> None:
    """With a palette, which makes the file a third of the size."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=130)
    with Image.open(drawn) as image:
        small = image.convert("RGB").quantize(
            64, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
        )
    small.save(path, optimize=True)
