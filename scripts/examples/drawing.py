"""What the manual's figures share."""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.arrays import Complexes
from wavetank.maps.base import BedMap
from wavetank.pictures.style import COLOURS, INK, SOLID

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"

_DPI = 130
_SAMPLES = 1500
_OFF_THE_BED = 1 - 1e-12


def publish(figure: Figure, name: str) -> None:
    """Saves with a palette, which makes the file several times smaller."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=_DPI, bbox_inches="tight")
    image = Image.open(drawn).convert("RGB")
    small = image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)


def surface(study: SavedRun, row: int = -1) -> Complexes:
    """One frame of the surface, as x + iy."""
    frames = study.records("surface")
    return frames.read("x", row) + 1j * frames.read("y", row)


def draw_grid(
    axes: Axes, tank: BedMap, stretch: tuple[float, float], t: float = 0.0, levels: int = 10
) -> None:
    """The bed, and the image of a square grid in the prescribed plane."""
    along = np.linspace(0, tank.length, _SAMPLES)
    cell = tank.depth / levels
    seen = np.interp(stretch, tank.rest_places(t, along), along)
    left, right = np.clip(seen + 3 * tank.depth * np.array([-1, 1]), 0, tank.length)
    heights = -tank.depth * _OFF_THE_BED * (1 - np.linspace(0, 1, 200) ** 4)
    across = np.linspace(left, right, _SAMPLES)[:, None] - 1j * cell * np.arange(levels)
    upright = np.arange(left, right, cell) + 1j * heights[:, None]
    for lines in (across, upright):
        z = tank.at(t, lines).place
        axes.plot(z.real, z.imag, color=COLOURS[0], linewidth=0.4)

    bed = tank.outline(t)
    bottom = 1.1 * bed.imag.min()
    solid = np.append(bed, bed[[-1, 0]].real + 2j * bottom)
    axes.fill(solid.real, solid.imag, facecolor=SOLID, edgecolor=INK, linewidth=0.8, zorder=3)
    top = tank.at(t, across[:, 0]).place.imag.max()
    axes.set(xlim=stretch, ylim=(bottom, top - 0.05 * bottom), aspect="equal")
