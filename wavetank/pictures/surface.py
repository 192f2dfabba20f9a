"""The surface from the side, on a vertical scale of its own."""

import numpy as np
from matplotlib.axes import Axes

from wavetank.arrays import Complexes
from wavetank.pictures.frames import Outline
from wavetank.pictures.request import Stretch
from wavetank.pictures.style import COLOURS, INK, SOLID


def range_of(lines: list[Complexes]) -> Stretch:
    """Heights that hold these surfaces and still water, with a margin."""
    heights = np.concatenate([[0.0], *(line.imag for line in lines)])
    margin = 0.1 * np.ptp(heights) or 1e-3
    return heights.min() - margin, heights.max() + margin


def draw_surface(axes: Axes, outline: Outline) -> None:
    """The limits must be set. The bed shows only where it rises into them."""
    _, line, bed = outline
    axes.axhline(0, color="0.75", linewidth=0.6)
    axes.plot(line.real, line.imag, color=COLOURS[0], linewidth=1.2, label="computed")
    if bed.imag.max() > axes.get_ylim()[0]:
        draw_bed(axes, bed)


def draw_bed(axes: Axes, bed: Complexes) -> None:
    """Solid, and on past both ends of the picture."""
    beyond, (bottom, top) = np.ptp(bed.real), axes.get_ylim()
    floor = 1j * (min(bottom, bed.imag.min()) - (top - bottom))
    ends = bed[[-1, 0]] + [beyond, -beyond]
    solid = np.concatenate([ends[1:], bed, ends[:1], ends.real + floor])
    axes.set_autoscale_on(False)
    axes.fill(solid.real, solid.imag, facecolor=SOLID, edgecolor=INK, linewidth=0.8, zorder=3)
