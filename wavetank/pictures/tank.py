"""The tank from the side: bed, paddle, beaches, gauges, dynamic pressure and velocity."""

import math
from collections.abc import Iterable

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
from wavetank.maps.tank import Pose
from wavetank.pictures.labels import label, label_x
from wavetank.pictures.mesh import LEVELS, Mesh
from wavetank.pictures.request import Stretch
from wavetank.pictures.style import DIVERGING, ETA_LABEL, INK, WIDTH, at_time
from wavetank.pictures.surface import draw_bed, draw_surface, range_of, surface_line
from wavetank.pictures.tank_marks import mark
from wavetank.setup.beds import is_moving
from wavetank.setup.plan import Plan
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot
from wavetank.studies.sampling import water_edges
from wavetank.waves.paddles import FlapFace

_STILL_WATER = "#dcebf5"
_BANDS = 21  # odd, so that calm water is one colour and not a speckle of two
_FLATTEST, _TALLEST = 0.24, 0.6  # of the drawing's width
_ARROWS_PER_WAVE, _FEWEST_ARROWS, _MOST_ARROWS = 8, 44, 72
_LONGEST_ARROW = 1.7  # of their spacing
_FELT = 0.4  # of a wavelength, by which depth the motion has fallen to 8 %
_LAND = 0.3  # of the height of the water in view
_FAINT = 0.03  # of the drawing's height
_STRIP = 0.9  # inches


def visible(plan: Plan, stretch: Stretch | None) -> Stretch:
    """The part of the tank that --x asks for."""
    geometry = plan.case.settings.geometry
    left, right = stretch or (geometry.start, geometry.end)
    shown = max(left, geometry.start), min(right, geometry.end)
    if not shown[1] - shown[0] > 1e-6 * geometry.length:
        raise InputError(
            f"--x {left:g}:{right:g} shows none of {geometry.extent}. Choose a stretch within that."
        )
    return shown


def _felt_depth(plan: Plan, left: float, right: float) -> float:
    """How far down to draw: to the bed, unless the waves die out far above it."""
    depths = plan.bed.depths_within(left, right)
    reach = max((_FELT * math.tau / waves.k for waves in plan.sources), default=math.inf)
    if depths.min() <= 0:  # a shore is shown from its foot
        return float(depths.max())
    if depths.min() < 2 * reach:  # the top of a bar or a plate
        reach = max(reach, 1.3 * depths.min())
    return float(reach if depths.max() > 1.5 * reach else depths.max())


def _calm(plan: Plan) -> float:
    """The height below which waves are only the method's errors, or the very start of a ramp."""
    asked = max((waves.height for waves in plan.sources), default=0.0)
    return max(
        1e-4 * asked, (1e-4 if plan.bed.has_shore and not asked else 1e-9) * plan.bed.deepest
    )


class TankView:
    """Its scales are fixed by the snapshots that it is first shown, so that a film stays steady."""

    def __init__(
        self,
        plan: Plan,
        stretch: Stretch | None,
        samples: Iterable[Snapshot],
        heights: Stretch | None = None,
    ) -> None:
        self._plan = plan
        self._left, self._right = left, right = visible(plan, stretch)
        depths, felt = plan.bed.depths_within(left, right), _felt_depth(plan, left, right)
        deepest, land = depths.max(), -depths.min()
        self._share = max((-heights[0] if heights else felt) / deepest, 1e-3) if deepest > 0 else 1
        self._mesh: Mesh | None = None
        self._pressure = self._speed = 0.0
        lines, bottom = [], -deepest
        for snapshot in samples:
            bottom = min(bottom, self._survey(snapshot))
            lines.append(surface_line(snapshot, (left, right)))
        self._moves = self._pressure > plan.fluid.density * plan.fluid.gravity * _calm(plan)
        self._waves = range_of(lines)
        self._crest = max(line.imag.max(initial=0) for line in lines)
        if heights and not (heights[0] < self._crest and heights[1] > bottom):
            raise InputError(
                f"--y {heights[0]:g}:{heights[1]:g} shows none of the water, which lies between "
                f"y = {bottom:.4g} and {self._crest:.4g} m. y is negative below still water."
            )
        is_cut = self._moves and felt < deepest and not is_moving(plan.case)
        # Of high land, only the part that is near the water is shown.
        top = max(self._crest, min(land, self._crest + _LAND * (self._crest - bottom)))
        top = top if top > bottom else max(land, bottom + 1e-3 * plan.bed.deepest)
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
        self._probes: PointTracker | None = None
        self._drawn: list[Artist] = []

    def _survey(self, snapshot: Snapshot) -> float:
        """Widens the scales of pressure and speed to hold this one. Gives its lowest water."""
        z, pressure = self._mesh_for(snapshot).sample()
        inside = (z.real >= self._left) & (z.real <= self._right)
        is_wet = bool(inside.any())
        inside |= not is_wet
        # The pressure is singular at a sharp corner, so the upper water sets the scales.
        upper = inside & (np.arange(len(z)) >= len(z) - LEVELS // 2)[:, None]
        if self._plan.shaking and self._plan.shaking.heave:  # which presses hardest on the bed
            upper = inside
        self._pressure = max(self._pressure, np.abs(pressure[upper]).max(initial=0))
        top = snapshot.flow.on_mesh(np.ones(1), 2049)
        seen = (top.z.real >= self._left) & (top.z.real <= self._right)
        self._speed = max(self._speed, np.abs(top.velocity[seen]).max(initial=0))
        return float(z.imag[inside].min()) if is_wet else math.inf

    def _mesh_for(self, snapshot: Snapshot) -> Mesh:
        # An overhang's nook drifts through the ζ plane, so its mesh is only good for an instant.
        overhangs = (np.diff(self._plan.bed.points.real) < 0).any()
        changes = overhangs or is_moving(self._plan.case)
        if self._mesh is None or changes or not self._mesh.still_covers():
            self._mesh = Mesh(snapshot.flow, self._left, self._right, self._share)
        return self._mesh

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
        self._axes, self._strip, settings = axes, strip, self._plan.case.settings
        left, right = self._left, self._right
        if (paddle := self._plan.paddle) and left == settings.geometry.start:
            left -= 1.5 * paddle.extremes.stroke + 0.012 * (right - left)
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
        mark(axes, settings, self._left, self._right)

    def clear(self) -> None:
        while self._drawn:
            self._drawn.pop().remove()
        self._axes.set_title("")

    def show(self, snapshot: Snapshot, decimals: int | None = None) -> None:
        """`decimals` is for the time, so that it keeps its width through a film."""
        self.clear()
        panels = [self._axes, *filter(None, [self._strip])]
        fixed = {artist for axes in panels for artist in axes.get_children()}
        self._draw_water(snapshot)
        self._draw_solids(snapshot.equations.pose)
        if self._moves:
            self._draw_arrows(snapshot)
        if self._strip:
            line = surface_line(snapshot, (self._left, self._right))
            draw_surface(self._strip, line, self._plan.tank.bed.outline(snapshot.t))
        self._drawn = [each for axes in panels for each in axes.get_children() if each not in fixed]
        notes = [at_time(snapshot.t, decimals)]
        if self._exaggeration != 1:
            notes.append(f"vertical scale × {self._exaggeration:.3g}")
        depths = self._plan.bed.depths_within(self._left, self._right)
        if self._bottom > -depths.min() and depths.min() > 0:
            notes.append(
                f"the bed is {depths.min():.4g} m down" + " or more" * bool(np.ptp(depths))
            )
        self._axes.set_title(", ".join(notes))

    def _draw_water(self, snapshot: Snapshot) -> None:
        axes, mesh = self._axes, self._mesh_for(snapshot)
        z, pressure = mesh.sample()
        first, last = ([] if edge is None else [edge] for edge in water_edges(snapshot))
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
            for pocket, value in mesh.pockets(z[0], pressure[0]):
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
        bed, fluid = self._plan.bed, self._plan.fluid
        before, after = (
            [np.linspace(complex(e.real, min(-bed.depth(e.real), e.imag)), e, len(z)) for e in edge]
            for edge in (first, last)
        )
        low, high = (
            [np.full(len(z), fluid.density * fluid.gravity * e.imag) for e in edge]
            for edge in (first, last)
        )
        return np.column_stack([*before, z, *after]), np.column_stack([*low, pressure, *high])

    def _draw_solids(self, pose: Pose) -> None:
        axes, plan, tank = self._axes, self._plan, self._plan.tank
        draw_bed(axes, tank.bed.outline(pose.t))
        if plan.paddle is None:
            return
        position, face = pose.left[0], plan.paddle.face
        depth = plan.bed.depth(tank.start)
        y = np.array([-depth, -face.foot(depth), max(self._top, self._crest)])
        x = tank.start + position * face.share(y)
        axes.fill_betweenx(y, tank.start - tank.length, x, color="#e6e3de", linewidth=0, zorder=2.5)
        axes.plot(x[:2], y[:2], color=INK, linewidth=0.8, zorder=4)
        axes.plot(x[1:], y[1:], color=INK, linewidth=2.4, solid_capstyle="butt", zorder=4)
        if isinstance(face, FlapFace) and face.hinge_depth <= depth:
            axes.plot(x[1], y[1], "o", color=INK, markerfacecolor="white", markersize=4, zorder=5)
        if plan.paddle.translates:
            axes.axvline(tank.start + tank.length + position, color=INK, linewidth=2.4)

    def _draw_arrows(self, snapshot: Snapshot) -> None:
        width = self._right - self._left
        waves = width * max((s.k for s in self._plan.sources if s.periodic), default=0) / math.tau
        if not self._speed or _ARROWS_PER_WAVE * waves > 2 * _MOST_ARROWS:
            return  # so few to a wave would draw a false pattern
        across = int(np.clip(_ARROWS_PER_WAVE * waves, _FEWEST_ARROWS, _MOST_ARROWS))
        x = self._left + (np.arange(across) + 0.5) * width / across
        rise = (self._top - self._bottom) / (self.shape * across)
        y = rise * (np.arange(self._bottom // rise, min(self._crest, self._top) // rise + 1) + 0.5)
        points = (x + 1j * y[:, None]).ravel()
        self._probes = self._probes or PointTracker(snapshot, points)
        velocity = self._probes.read().velocity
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
