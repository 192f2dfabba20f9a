"""The fixed beds: two protruding plates, and the wavy bed."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import wavetank
from scripts.examples.drawing import draw_grid
from scripts.examples.runs import case_file, run
from wavetank.analysis.reports.saved_run import SavedRun
from wavetank.pictures.style import X_LABEL, new_figure
from wavetank.pictures.tank import TankView, view_of
from wavetank.results.summary import conservation
from wavetank.setup.plan import make_plan
from wavetank.studies.camera import Camera
from wavetank.studies.replay import Replay

_LEVEL_PLATE = "geometry.angles=[90, 90, -90, -90]", "geometry.positions=[0, 0.1, 1.1, 1.6]"


def plate(folder: Path) -> Figure:
    study = run(folder, "plate")
    printed = run(folder, "plate", "damping.modal.strength=0.25", may_stop=True).report
    print(f"with r = 0.25 as printed: {printed['status']} at {printed['time']:.1f} s")
    level = make_plan(wavetank.load_case(case_file("plate"), _LEVEL_PLATE))
    figure = new_figure(4.9)
    panels = figure.subplot_mosaic("ab;cc", height_ratios=(1, 1.15))
    for key, plan in (("a", level), ("b", Replay(study).plan)):
        print("corners (x, y):", *(f"({z.real:.3f}, {z.imag:.3f})" for z in plan.bed.points[1:-1]))
        draw_grid(panels[key], plan.tank.bed, (-1.6, 1.2))
        panels[key].set(xlabel=X_LABEL, ylabel="$y$ (m)")
    _draw_waves(panels["c"], study, (-3.5, 3), 11.4)
    return figure


def wavy_bed(folder: Path) -> Figure:
    study = run(folder, "wavy_bed")
    tank = Replay(study).plan.tank.bed
    bed = tank.at(0.0, np.linspace(0, tank.length, 4001, dtype=complex) - 1j * tank.depth).place
    wanted = 0.5 + 0.1 * (np.cos(4 * bed.real) + np.sin(6 * bed.real))
    print(f"the map misses the bed by {np.abs(bed.imag + wanted).max():.1e} m")
    figure = new_figure(3.6)
    grid, waves = figure.subplots(2, height_ratios=(1, 2))
    draw_grid(grid, tank, (0, math.tau), levels=8)
    grid.set_ylabel("$y$ (m)")
    _draw_waves(waves, study, (0, math.tau), 5.0)
    return figure


def _draw_waves(axes: Axes, study: SavedRun, stretch: tuple[float, float], t: float) -> None:
    budget = conservation(study.records("diagnostics"))
    names = "volume_error", "energy_error", "modal_share"
    print(*(f"{name} {budget[name]:.1e}" for name in names), sep=", ")
    view = view_of(study.tank, stretch)
    frame = Camera(study.tank, view).frame(Replay(study).at(t))
    drawing = TankView(study.tank, view, [frame])
    drawing.lay_out(axes)
    drawing.show(frame)
