"""A shelf that rises at a steady rate. Here g = h = 1."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from scripts.examples.drawing import surface
from scripts.examples.runs import run
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.style import INK, SOLID, new_figure
from wavetank.solver.probes import PointTracker
from wavetank.solver.snapshot import Snapshot
from wavetank.studies.replay import Replay

_FRAMES = 5
_CLEAR = 1.0  # of the edge, whose rounded face also moves sideways


class Uplift(NamedTuple):
    name: str
    height: float
    duration: float
    end: float

    def run(self, folder: Path, *overrides: str) -> SavedRun:
        return run(
            folder,
            "tsunami",
            f"geometry.rise.height={self.height}",
            f"geometry.rise.duration={self.duration}",
            f"time.duration={self.end}",
            f"output.surface.interval={self.end / _FRAMES}",
            *overrides,
        )


CASES = Uplift("light", 0.25, 1, 10), Uplift("slow", 0.5, 10, 20), Uplift("abrupt", 0.5, 0.5, 10)


def tsunami(folder: Path) -> Figure:
    figure = new_figure(5.6)
    panels = figure.subplots(3, 2)
    shades = colormaps["viridis"](np.linspace(0.85, 0, _FRAMES))
    for axes, case in zip(panels[:, 0], CASES, strict=True):
        study = case.run(folder)
        print(f"{case.name}: {_findings(study, case)}", flush=True)
        for row, shade in enumerate(shades, 1):
            z = surface(study, row)
            axes.plot(z.real, z.imag, color=shade, label=f"{row * case.end / _FRAMES:g}")
        axes.set(ylabel="$η/h$", title=f"{case.name}: {case.height} $h$ in {case.duration} √(h/g)")
        axes.legend(title=r"$t\sqrt{g/h}$", loc="upper right", handlelength=1.2, labelspacing=0.1)

    z, fine = surface(study), surface(case.run(folder, "numerics.modes=1024"))
    change = np.abs(np.interp(z.real, fine.real, fine.imag) - z.imag).max()
    print(f"abrupt, with twice the modes: the surface moves by {change / case.height:.1e} Δh")
    replay = Replay(study)
    for axes, share in zip(panels[:, 1], (0.5, 2, 20), strict=True):
        _draw_flow(axes, replay.at(share * case.duration))
        axes.set(ylabel="$y/h$", title=f"abrupt, after {share:g} times the rise's duration")
    for axes in panels[-1]:
        axes.set_xlabel("$x/h$")
    return figure


def _findings(study: SavedRun, case: Uplift) -> str:
    bed = Replay(study).at(case.duration / 2).flow.on_mesh(np.zeros(1), 1025)
    x, rising = bed.z.real, bed.velocity.imag * case.duration / case.height
    slip = np.abs(rising - (x < 0))[np.abs(x) > _CLEAR].max()
    z = surface(study)
    return (
        f"v on the bed out by {slip:.1e} of the rise's speed, far shelf {z.imag[0]:.4f}, "
        f"highest crest off the shelf {z.imag[z.real > 0].max():.3f}"
    )


def _draw_flow(axes: Axes, snapshot: Snapshot) -> None:
    """Lines of equal potential, and arrows on a scale of their own."""
    flow, reach = snapshot.flow, 2.2
    mesh = flow.on_mesh(np.linspace(0, 1, 40), 2049)
    near = np.abs(mesh.z[-1].real) < 1.5 * reach
    z, potential = mesh.z[:, near], mesh.potential[:, near]
    axes.contourf(z.real, z.imag, potential, 24, cmap="Blues", alpha=0.6)
    axes.plot(z[-1].real, z[-1].imag, color=INK)
    solid = np.append(z[0], z[0, [-1, 0]].real - 2j)
    axes.fill(solid.real, solid.imag, facecolor=SOLID, edgecolor=INK, linewidth=0.8)
    x, y = np.linspace(-2.1, 2.1, 22, dtype=complex), np.arange(-0.92, 0.6, 0.16)
    points = (x + 1j * y[:, None]).ravel()
    velocity = PointTracker(snapshot, points).read().velocity
    wet = np.isfinite(velocity)
    points, arrows = points[wet], velocity[wet] / np.quantile(np.abs(velocity[wet]), 0.9)
    axes.quiver(
        points.real, points.imag, arrows.real, arrows.imag, color=INK, scale=30, pivot="middle"
    )
    axes.set(xlim=(-reach, reach), ylim=(-1.1, 0.6))
