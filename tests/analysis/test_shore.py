"""Reports, pictures and exports of a real beach."""

import numpy as np
import pytest

import wavetank
from tests.analysis.test_pictures import colours_at
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.pictures import style
from wavetank.pictures.request import PictureRequest
from wavetank.pictures.tank import TankView, view_of
from wavetank.studies import drawing
from wavetank.studies.camera import Camera
from wavetank.studies.opening import saved_run
from wavetank.studies.replay import Replay

BEACH = """
geometry: {kind: polygon, length: 7, points: [[5, 0.5], [7, -0.3]]}
wavemaker:
  {kind: piston, absorption: true, motion: {kind: regular, period: 2, height: 0.02, ramp: 2}}
time: {duration: 19}
numerics: {modes: 64, tolerance: 1e-4}
output: {gauges: {x: [2, 6.25, 6.8]}, field: false}
"""
SURGE = """
geometry: {kind: polygon, length: 7, points: [[5, 0.2], [7, -0.2]]}
initial: {kind: solitary, height: 0.02, position: 3}
time: {duration: 3}
numerics: {modes: 64, tolerance: 1e-4}
output: {field: false}
"""


def test_run_up_and_dry_gauges_are_reported(simulate, cli):
    found, stored = (
        cli("analyse --json", simulate(BEACH)).json,
        wavetank.open_result(simulate(BEACH)),
    )
    (shore,), (_, edge, land) = found["shoreline"], found["gauges"]
    time, height = stored["shoreline/time"], stored["shoreline/y"][:, 0]
    settled = time >= shore["window"][0] - 1e-9
    falls = np.count_nonzero(np.diff(np.sign(height[settled] - shore["setup"])) < 0)
    assert (shore["shore"], shore["runups"]) == ("right", falls - 1)
    assert (shore["runup_max"], shore["rundown_min"]) == (
        height[settled].max(),
        height[settled].min(),
    )
    assert shore["start_up_max"] == height[~settled].max()
    assert edge["dry"] == pytest.approx(np.mean(height[settled] < 0), abs=0.03)
    assert (land["dry"], land["crest"], land["mean"]) == (1, None, None)
    assert summary_columns(saved_run(stored))["setup"] == shore["setup"]


def test_dry_land_has_no_elevation_on_a_grid(simulate, cli):
    assert cli("export --x 6:6.5:101 --from 17 --to 19 -o a.csv", simulate(BEACH)).code == 0
    time, x, elevation = np.loadtxt("a.csv", delimiter=",", skiprows=1).T
    shoreline = wavetank.open_result(simulate(BEACH))["shoreline"]
    beyond = x - np.interp(time, shoreline["time"], shoreline["x"][:, 0])
    clear = np.abs(beyond) > 0.003
    assert (np.isnan(elevation) == (beyond > 0))[clear].all()


def test_the_water_is_drawn_up_to_its_edge(simulate):
    edge = wavetank.open_result(simulate(BEACH))["shoreline"].read("x", -1)[0]
    bed = 0.4 * (edge - 6.25)
    points = [(edge - 0.012, bed - 0.0025), (edge + 0.02, bed), (edge + 0.02, bed + 0.014)]
    wedge, land, air = colours_at(simulate(BEACH), (edge - 0.1, edge + 0.05), points)
    assert (land, air) == (style.SOLID, "#ffffff")
    assert wedge not in (land, air)


def test_an_overview_shows_the_land_and_the_run_up_but_no_gauge_on_land(simulate):
    with wavetank.open_result(simulate(BEACH)) as result:
        figure = drawing.of_result(
            "overview", saved_run(result), PictureRequest(Selection(start=15))
        )
    panels = {axes.get_title("left") or axes.get_title(): axes for axes in figure.axes}
    assert "Run-up on the right shore" in panels
    assert [title[:7] for title in panels if "gauge" in title] == ["gauge 1"]
    edge = panels["Surface elevation"].lines[0].get_xdata()
    assert edge[-50:] == pytest.approx(result["shoreline/x"][-50:, 0])


def test_a_film_of_a_stretch_keeps_its_water_as_the_shoreline_moves(simulate):
    with wavetank.open_result(simulate(SURGE)) as result:
        saved = saved_run(result)
        replay, axes = Replay(saved), style.new_figure(3).subplots()
        camera = Camera(saved.tank, seen := view_of(saved.tank, (5, 7)))
        view = TankView(saved.tank, seen, [camera.frame(replay.at(0))])
        view.lay_out(axes)
        view.show(camera.frame(replay.at(3)))
    (surface,) = (line for line in axes.lines if line.get_linewidth() == 1 and line.zorder == 2)
    assert surface.get_xdata().min() <= 5 < 6.2 < surface.get_xdata().max()
