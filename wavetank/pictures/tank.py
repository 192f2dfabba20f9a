"""The tank from the side: bed, paddle, beaches, gauges, dynamic pressure and velocity."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wavetank.arrays import Complexes, Reals
from wavetank.errors import InputError
from wavetank.pictures.frames import MESH_LEVELS, Frame
from wavetank.pictures.labels import label, label_x
from wavetank.pictures.request import Stretch
from wavetank.pictures.style import DIVERGING, ETA_LABEL, INK, WIDTH, at_time
from wavetank.pictures.surface import draw_bed, draw_surface, range_of
from wavetank.pictures.tank_marks import mark
from wavetank.results.description import Description

_STILL_WATER = "#dcebf5"
_BANDS = 21  # odd, so that calm water is one colour and not a speckle of two
_FLATTEST, _TALLEST = 0.24, 0.6  # of the drawing's width
_ARROWS_PER_WAVE, _FEWEST_ARROWS, _MOST_ARROWS = 8, 44, 72
_LONGEST_ARROW = 1.7  # of their spacing
_FELT = 0.4  # of a wavelength, by which depth the motion has fallen to 8 %
_LAND = 0.3  # of the height of the water in view
_FAINT = 0.03  # of the drawing's height
_STRIP = 0.9  # inches


class View(NamedTuple):
    stretch: Stretch
    heights: Stretch | None
    """If the user chose them."""
    felt: float
    """How far down the waves are felt."""
    depth_fraction: float
    """How much of the depth, from the surface down, is in view."""


def view_of(tank: Description, x: Stretch | None, y: Stretch | None = None) -> View:
    """The part of the tank that --x and --y ask for."""
    left, right = x or (tank.start, tank.end)
    shown = max(left, tank.start), min(right, tank.end)
    if not shown[1] - shown[0] > 1e-6 * (tank.end - tank.start):
        raise InputError(
            f"--x {left:g}:{right:g} shows none of the tank, which runs from {tank.start:g} to "
            f"{tank.end:g} m. Choose a stretch within that."
        )
    felt, deepest = _felt_depth(tank, *shown), tank.bed.depths_within(*shown).max()
    return View(shown, y, felt, max((-y[0] if y else felt) / deepest, 1e-3) if deepest > 0 else 1)


def _felt_depth(tank: Description, left: float, right: float) -> float:
    """How far down to draw: to the bed, unless the waves die out far above it."""
    depths = tank.bed.depths_within(left, right)
    reach = max((_FELT * math.tau / waves.k for waves in tank.waves), default=math.inf)
    if depths.min() <= 0:  # a shore is shown from its foot
        return float(depths.max())
    if depths.min() < 2 * reach:  # the top of a bar or a plate
        reach = max(reach, 1.3 * depths.min())
    return float(reach if depths.max() > 1.5 * reach else depths.max())


def _calm(tank: Description) -> float:
    """The height below which waves are only the method's errors, or the very start of a ramp."""
    asked = max((waves.height for waves in tank.waves), default=0.0)
    return max(
        1e-4 * asked, (1e-4 if tank.bed.has_dry_land and not asked else 1e-9) * tank.bed.deepest
    )


class TankView:
    """Its scales are fixed by the frames that it is first shown, so that a film stays steady."""

    def __init__(self, tank: Description, view: View, samples: Iterable[Frame]) -> None:
        self._tank, ((left, right), heights, felt, _) = tank, view
        self._left, self._right, depths = left, right, tank.bed.depths_within(left, right)
        deepest, land = depths.max(), -depths.min()
        self._pressure = self._speed = 0.0
        lines, bottom = [], -deepest
        for frame in samples:
            bottom = min(bottom, self._survey(frame))
            lines.append(frame.outline.surface)
        self._moves = self._pressure > tank.density * tank.gravity * _calm(tank)
        self._waves = range_of(lines)
        self._crest = max(line.imag.max(initial=0) for line in lines)
        if heights and not (heights[0] < self._crest and heights[1] > bottom):
            raise InputError(
                f"--y {heights[0]:g}:{heights[1]:g} shows none of the water, which lies between "
                f"y = {bottom:.4g} and {self._crest:.4g} m. y is negative below still water."
            )
        is_cut = self._moves and felt < deepest and not tank.bed_moves
        # Of high land, only the part that is near the water is shown.
        top = max(self._crest, min(land, self._crest + _LAND * (self._crest - bottom)))
        top = top if top > bottom else max(land, bottom + 1e-3 * tank.bed.deepest)
        room = 0.17 * (top + (felt if is_cut else -bottom))
        usual: Stretch = -felt if is_cut else bottom - 0.4 * room, top + room
        self._bottom, self._top = heights or usual
        true_shape = (self._top - self._bottom) / (right - left)
        self.shape = min(true_shape, 1.5) if true_shape > 0.75 * _FLATTEST else _FLATTEST
        """The drawing's height over its width."""
        self._exaggeration = self.shape / true_shape
        is_faint = self._moves and np.ptp(self._waves) < _FAINT * (self._top - self._bottom)
        self.panels = [_STRIP] * bool(is_faint) + [(WIDTH - 1.5) * min(self.shape, _TALLEST)]
        """Their heights (inches). Waves too low to see get a strip of their own, above the tank."""
        self._drawn: list[Artist] = []

    def _survey(self, frame: Frame) -> float:
        """Widens the scales of pressure and speed to hold this one. Gives its lowest water."""
        z, pressure = frame.mesh, frame.pressure
        if not frame.outline.surface.size:  # only dry land is in view
            return math.inf
        inside = (z.real >= self._left) & (z.real <= self._right) & np.isfinite(pressure)
        is_wet = bool(inside.any())
        inside |= np.isfinite(pressure) & (not is_wet)
        # The pressure is singular at a sharp corner, so the upper water sets the scales.
        upper = inside & (np.arange(len(z)) >= len(z) - MESH_LEVELS // 2)[:, None]
        if "heave" in self._tank.shaken:  # which presses hardest on the bed
            upper = inside
        self._pressure = max(self._pressure, np.abs(pressure[upper]).max(initial=0))
        self._speed = max(self._speed, frame.speed)
        return float(z.imag[inside].min()) if is_wet else math.inf

    @property
    def height(self) -> float:
        """Of a figure that holds the drawing and its labels (inches)."""
        return sum(self.panels) + 0.45 + 0.35 * len(self.panels)

    def fill(self, figure: Figure) -> list[Axes]:
        """Lays out a figure that holds nothing else."""
        panels = figure.subplots(len(self.panels), height_ratios=self.panels, squeeze=False)[:, 0]
        self.lay_out(*panels[::-1])
        return list(panels)

    def lay_out(self, axes: Axes, strip: Axes | None = None) -> None:
        """Draw what does not change."""
        self._axes, self._strip, tank = axes, strip, self._tank
        left, right = self._left, self._right
        if (end := tank.at_end("left")).makes and left == tank.start:
            left -= 1.5 * (tank.start - end.start) + 0.012 * (right - left)
        axes.set(xlim=(left, right), ylim=(self._bottom, self._top), ylabel="$y$ (m)")
        label_x(axes)
        axes.set_box_aspect(self.shape * (right - self._left) / (right - left))
        axes.set_anchor("N")
        if strip:
            strip.set(xlim=(left, right), ylim=self._waves, ylabel=ETA_LABEL)
            strip.set_box_aspect(_STRIP / (WIDTH - 1.5))
            strip.tick_params(labelbottom=False)
        if self._moves:
            self._levels = np.linspace(-self._pressure, self._pressure, _BANDS + 1)
            self._colours = colormaps[DIVERGING].resampled(256)
            self._norm = BoundaryNorm(self._levels, 256, extend="both")
            bar = axes.figure.colorbar(
                ScalarMappable(self._norm, self._colours),
                cax=axes.inset_axes((1.015, 0, 0.016, 1)),
                ticks=MaxNLocator(5, symmetric=True, steps=[1, 2, 5, 10]),
            )
            bar.minorticks_off()
            label(bar.ax.yaxis, "dynamic pressure", "Pa", self._pressure)
            bar.formatter = bar.ax.yaxis.get_major_formatter()  # or the bar puts its own back
        mark(axes, tank, self._left, self._right)

    def clear(self) -> None:
        while self._drawn:
            self._drawn.pop().remove()
        self._axes.set_title("")

    def show(self, frame: Frame, decimals: int | None = None) -> None:
        """`decimals` is for the time, so that it keeps its width through a film."""
        self.clear()
        panels = [self._axes, *filter(None, [self._strip])]
        fixed = {artist for axes in panels for artist in axes.get_children()}
        self._draw_water(frame)
        self._draw_solids(frame)
        if self._moves:
            self._draw_arrows(frame)
        if self._strip:
            draw_surface(self._strip, frame.outline)
        self._drawn = [each for axes in panels for each in axes.get_children() if each not in fixed]
        notes = [at_time(frame.outline.t, decimals)]
        if self._exaggeration != 1:
            notes.append(f"vertical scale × {self._exaggeration:.3g}")
        depths = self._tank.bed.depths_within(self._left, self._right)
        if self._bottom > -depths.min() and depths.min() > 0:
            notes.append(
                f"the bed is {depths.min():.4g} m down" + " or more" * bool(np.ptp(depths))
            )
        self._axes.set_title(", ".join(notes))

    def _draw_water(self, frame: Frame) -> None:
        axes, z, pressure = self._axes, frame.mesh, frame.pressure
        first, last = ([] if edge is None else [edge] for edge in frame.edges)
        surface = np.concatenate([first, z[-1], last])
        left, right = (first or z[0, :1])[0], (last or z[0, -1:])[0]
        water = np.append(surface, [right, *(np.real([right, left]) + 1j * self._bottom), left])
        colour = self._colours(0.5) if self._moves else _STILL_WATER
        axes.fill(water.real, water.imag, color=colour, linewidth=0, zorder=0.5)
        if self._moves:
            places, values = self._to_the_edges(z, pressure, first, last)
            bands = axes.contourf(
                *(places.real, places.imag, values, self._levels),
                cmap=self._colours,
                norm=self._norm,
                extend="both",
            )
            bands.set(edgecolor="face", linewidth=0.3)  # or else PDF viewers show the seams
            for pocket, value in frame.pockets:
                colour = self._colours(self._norm(value))
                axes.fill(pocket.real, pocket.imag, color=colour, zorder=0.7)
            for edge, column in (first, 0), (last, -1):  # under a wedge, where the bed is hollow
                if edge:
                    wedge = np.array(
                        [z[-1, column], *edge, edge[0].real + 1j * self._bottom, z[0, column]]
                    )
                    colour = self._colours(self._norm(pressure[:, column].mean()))
                    axes.fill(wedge.real, wedge.imag, color=colour, linewidth=0.3, zorder=0.7)
        axes.plot(surface.real, surface.imag, color=INK, linewidth=1.0, zorder=2)

    def _to_the_edges(
        self, z: Complexes, pressure: Reals, first: list[complex], last: list[complex]
    ) -> tuple[Complexes, Reals]:
        """The mesh with a column at each shoreline, where the pressure is hydrostatic."""
        bed, weight = self._tank.bed, self._tank.density * self._tank.gravity
        before, after = (
            [np.linspace(complex(e.real, min(-bed.depth(e.real), e.imag)), e, len(z)) for e in edge]
            for edge in (first, last)
        )
        low, high = ([np.full(len(z), weight * e.imag) for e in edge] for edge in (first, last))
        return np.column_stack([*before, z, *after]), np.column_stack([*low, pressure, *high])

    def _draw_solids(self, frame: Frame) -> None:
        axes, tank = self._axes, self._tank
        draw_bed(axes, frame.outline.bed)
        for behind, face in zip(
            (tank.start - tank.end, tank.end - tank.start), frame.faces, strict=True
        ):
            if face is not None:
                x, y = face.real, face.imag
                axes.fill_betweenx(y, x + behind, x, color="#e6e3de", linewidth=0, zorder=2.5)
                axes.plot(x[:2], y[:2], color=INK, linewidth=0.8, zorder=4)
                axes.plot(x[1:], y[1:], color=INK, linewidth=2.4, solid_capstyle="butt", zorder=4)
        for pivot in filter(None, (place.pivot for place in tank.places)):
            axes.plot(*pivot, "o", color=INK, markerfacecolor="white", markersize=4, zorder=5)

    def _draw_arrows(self, frame: Frame) -> None:
        width = self._right - self._left
        waves = width * max((s.k for s in self._tank.waves if s.periodic), default=0) / math.tau
        if not self._speed or _ARROWS_PER_WAVE * waves > 2 * _MOST_ARROWS:
            return  # so few to a wave would draw a false pattern
        across = int(np.clip(_ARROWS_PER_WAVE * waves, _FEWEST_ARROWS, _MOST_ARROWS))
        x = self._left + (np.arange(across) + 0.5) * width / across
        rise = (self._top - self._bottom) / (self.shape * across)
        y = rise * (np.arange(self._bottom // rise, min(self._crest, self._top) // rise + 1) + 0.5)
        points = (x + 1j * y[:, None]).ravel()
        velocity = frame.velocity_at(points)
        shown, scale = np.abs(velocity) > 0.02 * self._speed, self._speed * across / _LONGEST_ARROW
        arrows = self._axes.quiver(
            *(points[shown].real, points[shown].imag, velocity[shown].real, velocity[shown].imag),
            color=INK,
            pivot="middle",
            scale=scale,
            scale_units="width",
            width=0.0013,
            headwidth=4,
            minlength=0,
            zorder=2.2,
        )
        key = float(f"{self._speed:.1g}")
        place = 1 - key / scale, 1 + 0.012 / min(self.shape, _TALLEST)
        self._axes.quiverkey(arrows, *place, key, f"{key:g} m/s", labelpos="W")
