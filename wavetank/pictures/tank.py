"""The tank from the side: bed, paddle, beaches, gauges, dynamic pressure and velocity."""

import math
from collections.abc import Iterable

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.ticker import MaxNLocator

from wavetank.errors import InputError
from wavetank.maps.tank import Pose
from wavetank.pictures.mesh import LEVELS, Mesh
from wavetank.pictures.style import BEACH, DIVERGING, INK, SOLID, WIDTH, X_LABEL
from wavetank.setup.beds import is_moving
from wavetank.setup.plan import Plan
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot
from wavetank.waves.paddles import FlapFace

Stretch = tuple[float, float]

_STILL_WATER = "#dcebf5"
_BANDS = 21  # odd, so that calm water is one colour and not a speckle of two
_FLATTEST, _TALLEST = 0.24, 0.6  # of the drawing's width
_ARROWS_PER_WAVE, _FEWEST_ARROWS, _MOST_ARROWS = 8, 44, 72
_LONGEST_ARROW = 1.7  # of their spacing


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


class TankView:
    """Its scales are fixed by the snapshots that it is first shown, so that a film stays steady."""

    def __init__(self, plan: Plan, stretch: Stretch | None, samples: Iterable[Snapshot]) -> None:
        self._plan = plan
        left, right = visible(plan, stretch)
        self._left, self._right = left, right
        self._mesh: Mesh | None = None
        self._pressure = self._speed = crest = bottom = 0.0
        for snapshot in samples:
            z, pressure = self._mesh_for(snapshot).sample()
            inside = (z.real >= left) & (z.real <= right)
            inside |= not inside.any()
            # The pressure is singular at a sharp corner, so the upper water sets the scales.
            upper = inside & (np.arange(len(z)) >= len(z) - LEVELS // 2)[:, None]
            self._pressure = max(self._pressure, np.abs(pressure[upper]).max(initial=0))
            crest, bottom = max(crest, z.imag[inside].max()), min(bottom, z.imag[inside].min())
            top = snapshot.flow.on_mesh(np.ones(1), 2049)
            seen = (top.z.real >= left) & (top.z.real <= right)
            self._speed = max(self._speed, np.abs(top.velocity[seen]).max(initial=0))
        bottom = min(bottom, -plan.bed.depths_within(left, right).max())
        self._moves = self._pressure > -1e-9 * plan.fluid.density * plan.fluid.gravity * bottom
        self._crest, room = crest, 0.17 * (crest - bottom)
        self._bottom, self._top = bottom - 0.4 * room, crest + room
        true_shape = (self._top - self._bottom) / (right - left)
        self.shape = min(true_shape, 1.5) if true_shape > 0.75 * _FLATTEST else _FLATTEST
        """The drawing's height over its width."""
        self._exaggeration = self.shape / true_shape
        self._probes: PointTracker | None = None
        self._drawn: list[Artist] = []

    def _mesh_for(self, snapshot: Snapshot) -> Mesh:
        # An overhang's nook drifts through the ζ plane, so its mesh is only good for an instant.
        overhangs = (np.diff(self._plan.bed.points.real) < 0).any()
        if self._mesh is None or overhangs or is_moving(self._plan.case):
            self._mesh = Mesh(snapshot.flow, self._left, self._right)
        return self._mesh

    @property
    def height(self) -> float:
        """Of a figure that holds the drawing and its labels (inches)."""
        return (WIDTH - 1.5) * min(self.shape, _TALLEST) + 0.8

    def lay_out(self, axes: Axes) -> None:
        """Draw what does not change."""
        self._axes, geometry = axes, self._plan.case.settings.geometry
        left, right = self._left, self._right
        if (paddle := self._plan.paddle) and left == geometry.start:
            left -= 1.5 * paddle.extremes.stroke + 0.012 * (right - left)
        axes.set(xlim=(left, right), ylim=(self._bottom, self._top))
        axes.set(xlabel=X_LABEL, ylabel="$y$ (m)")
        axes.set_box_aspect(self.shape * (right - self._left) / (right - left))
        axes.set_anchor("N")
        if self._moves:
            self._levels = np.linspace(-self._pressure, self._pressure, _BANDS + 1)
            self._colours = colormaps[DIVERGING].resampled(256)
            self._norm = BoundaryNorm(self._levels, 256, extend="both")
            bar = axes.figure.colorbar(
                ScalarMappable(self._norm, self._colours),
                cax=axes.inset_axes((1.015, 0, 0.016, 1)),
                label="dynamic pressure (Pa)",
                ticks=MaxNLocator(5, symmetric=True, steps=[1, 2, 5, 10]),
            )
            bar.minorticks_off()
        self._mark_beaches()
        self._mark_instruments()

    def clear(self) -> None:
        while self._drawn:
            self._drawn.pop().remove()
        self._axes.set_title("")

    def show(self, snapshot: Snapshot) -> None:
        self.clear()
        axes, fixed = self._axes, set(self._axes.get_children())
        self._draw_water(snapshot)
        self._draw_solids(snapshot.equations.pose)
        if self._moves:
            self._draw_arrows(snapshot)
        self._drawn = [artist for artist in axes.get_children() if artist not in fixed]
        scale = f", vertical scale × {self._exaggeration:.3g}" if self._exaggeration != 1 else ""
        axes.set_title(f"$t$ = {snapshot.t:.{self._decimals}f} s{scale}")

    @property
    def _decimals(self) -> int:
        period = min((waves.period for waves in self._plan.sources), default=1.0)
        return max(0, math.ceil(1.5 - math.log10(period)))

    def _draw_water(self, snapshot: Snapshot) -> None:
        axes, mesh = self._axes, self._mesh_for(snapshot)
        z, pressure = mesh.sample()
        water = np.append(z[-1], [z[0, -1], *(z[0, [-1, 0]].real + 1j * self._bottom), z[0, 0]])
        colour = self._colours(0.5) if self._moves else _STILL_WATER
        axes.fill(water.real, water.imag, color=colour, linewidth=0, zorder=0.5)
        if self._moves:
            bands = axes.contourf(
                *(z.real, z.imag, pressure, self._levels),
                cmap=self._colours,
                norm=self._norm,
                extend="both",
            )
            bands.set(edgecolor="face", linewidth=0.3)  # or else PDF viewers show the seams
            for pocket, value in mesh.pockets(z[0], pressure[0]):
                colour = self._colours(self._norm(value))
                axes.fill(pocket.real, pocket.imag, color=colour, zorder=0.7)
        axes.plot(z[-1].real, z[-1].imag, color=INK, linewidth=1.0, zorder=2)

    def _draw_solids(self, pose: Pose) -> None:
        axes, plan, tank = self._axes, self._plan, self._plan.tank
        bed, beyond = tank.bed.outline(pose.t), tank.length
        floor = 1j * (min(self._bottom, bed.imag.min()) - tank.depth)
        ends = bed[[-1, 0]] + [beyond, -beyond]
        bed = np.concatenate([ends[1:], bed, ends[:1], ends.real + floor])
        axes.fill(bed.real, bed.imag, facecolor=SOLID, edgecolor=INK, linewidth=0.8, zorder=3)
        if plan.paddle is None:
            return
        position, face = pose.left[0], plan.paddle.face
        depth = plan.bed.depth(tank.start)
        y = np.array([-depth, -face.foot(depth), self._top])
        x = tank.start + position * face.share(y)
        axes.fill_betweenx(y, tank.start - beyond, x, color="#e6e3de", linewidth=0, zorder=2.5)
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
        y = rise * (np.arange(self._bottom // rise, self._crest // rise + 1) + 0.5)
        points = (x + 1j * y[:, None]).ravel()
        self._probes = self._probes or PointTracker(snapshot.flow, points)
        velocity = self._probes.read()[1].velocity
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

    def _mark_beaches(self) -> None:
        """A wedge that grows with the beach's strength."""
        axes, along_x = self._axes, self._axes.get_xaxis_transform()
        for beach in self._plan.case.settings.damping.beaches:
            x = [beach.start, beach.end, beach.end]
            axes.fill(x, [1, 1, 0.9], color=BEACH, alpha=0.55, linewidth=0, transform=along_x)
            low, high = np.clip(sorted(x[:2]), self._left, self._right)
            if high - low > 0.08 * (self._right - self._left):
                where, side = (high, "right") if beach.end > beach.start else (low, "left")
                axes.text(where, 0.985, " beach ", ha=side, va="top", size=8, transform=along_x)

    def _mark_instruments(self) -> None:
        axes, output = self._axes, self._plan.case.settings.output
        along_x = axes.get_xaxis_transform()
        places = enumerate(output.gauges.places if output.gauges else [], 1)
        gauges = sorted((x, number) for number, x in places if self._left <= x <= self._right)
        x = [place for place, _ in gauges]
        axes.plot(x, [0.975] * len(x), "v", color=INK, markersize=4, transform=along_x, zorder=6)
        crowd = []  # gauges too close for a number each share one label
        for (place, number), following in zip(gauges, [*x[1:], math.inf], strict=False):
            crowd.append(number)
            if following - place > (0.025 if len(crowd) == 1 else 0.05) * (
                self._right - self._left
            ):
                text = f"  {crowd[0]}" + f"–{number}" * (len(crowd) > 1)
                axes.text(place, 0.985, text, va="top", size=8, transform=along_x, clip_on=True)
                crowd.clear()
        if output.probes:
            points = np.array(output.probes.points).T
            axes.plot(*points, "o", color=INK, markerfacecolor="white", markersize=3.5, zorder=6)
