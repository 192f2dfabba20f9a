"""What `analyse`, `plot` and `export` make of a result's other instruments."""

import csv
import math
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

import wavetank
from tests.analysis.test_pictures import texts
from tests.measures import wavenumber
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.pictures.request import PictureRequest
from wavetank.pictures.summary_names import describe
from wavetank.studies import drawing
from wavetank.studies.opening import saved_run

K = wavenumber(1, 0.5)
SLOSH = """
geometry:
  {kind: flat, length: 1, depth: 0.5, motion: {sway: {kind: regular, period: 3, amplitude: 0.01}}}
time: {duration: 24}
numerics: {modes: 32, tolerance: 1e-5}
output:
  gauges: {x: [0, 0.1, 0.3]}
  loads: {parts: [{name: wall, wall: right}, {name: "=Plätte, {top}", x: [0, 0.5]}]}
  field: false
"""


@pytest.fixture
def broken(simulate, cli):
    """A result that is given two breaking events, the later one first."""
    shutil.copy(simulate("piston"), "broken.h5")
    events = {"time": [30, 29], "x": [5, 4], "height": 0.1, "duration": 0.5, "energy": 2}
    with h5py.File("broken.h5", "r+") as file:
        for key, values in events.items():
            file["breaking"][key][:2] = values
        file["breaking/n_frames"][()] = 2
    return "broken.h5"


def test_a_probe_and_the_paddle_have_the_amplitudes_of_linear_theory(simulate, cli):
    found = cli("analyse --json", simulate("piston")).json
    deep, surface = (
        {row["quantity"]: row for row in found["probes"] if row["probe"] == probe}
        for probe in (1, 2)
    )
    a = found["gauges"][0]["amplitudes"][0]
    pressure = 9810 * a * math.cosh(0.3 * K) / math.cosh(0.5 * K)
    assert deep["pressure"]["amplitude"] == pytest.approx(pressure, rel=0.01)
    assert deep["pressure"]["mean"] == pytest.approx(9810 * 0.2, rel=1e-3)
    speed = math.tau * a * math.cosh(0.3 * K) / math.sinh(0.5 * K)
    assert deep["u"]["amplitude"] == pytest.approx(speed, rel=0.02)
    assert surface["pressure"]["dry"] == pytest.approx(1 - math.acos(0.005 / a) / math.pi, abs=0.04)
    assert (surface["pressure"]["min"], surface["u"]["amplitude"]) == (0, None)
    position, force = found["paddle"]
    gain = 2 * (math.cosh(K) - 1) / (math.sinh(K) + K)
    assert position["amplitude"] == pytest.approx(0.015 / gain, rel=1e-6)
    stored = wavetank.open_result(simulate("piston"))["wavemaker"]
    assert force["max"] == stored["force"][stored["time"] >= force["window"][0] - 1e-9].max()


def test_a_swayed_tank_has_the_waves_and_the_wall_force_of_linear_theory(simulate, cli):
    found = cli("analyse --json --from 9", simulate(SLOSH)).json
    k, omega = np.pi * np.arange(1, 400, 2), math.tau / 3
    push, natural = 4 * 0.01 * omega**2 / k**2, 9.81 * k * np.tanh(0.5 * k)
    assert (found["period"], found["reflection"], found["warnings"]) == (3, [], [])
    elevation = np.sum(push / 9.81 * natural / (natural - omega**2))
    assert found["gauges"][0]["amplitudes"][0] == pytest.approx(elevation, rel=0.02)
    wall = found["loads"][0]
    assert (wall["part"], wall["quantity"], wall["unit"]) == ("wall", "force_x", "N/m")
    force = 1000 * push @ (0.5 + omega**2 / (natural - omega**2) * np.tanh(0.5 * k) / k)
    assert (wall["amplitude"], wall["Tz"]) == pytest.approx((force, 3), rel=0.01)


def test_a_load_that_is_still_growing_is_warned_of(simulate, cli):
    assert "the load on wall is not steady" in cli("analyse", simulate(SLOSH)).err


def test_an_upright_wall_is_shown_with_no_upward_force(simulate, cli):
    rows = [line.split() for line in cli("analyse", simulate(SLOSH)).out.splitlines()]
    assert ["wall", "force_y", "(N/m)", "0", "0", "0", "-", "0", "-", "0"] in rows


def test_the_new_figures_are_columns_of_a_summary(simulate, cli):
    found = cli("analyse --json", simulate(SLOSH)).json
    columns = summary_columns(saved_run(wavetank.open_result(simulate(SLOSH))))
    assert columns["load_wall_force_x_max"] == found["loads"][0]["max"]
    assert columns["gauge1_skewness"] == found["gauges"][0]["skewness"]
    assert not [name for name in columns if "_" in describe(name)[0]]


def test_loads_are_exported_and_drawn(simulate, cli):
    assert cli("export --what loads -o loads.csv", simulate(SLOSH)).code == 0
    headings, *_, last = csv.reader(Path("loads.csv").read_text(encoding="utf-8").splitlines())
    stored = wavetank.open_result(simulate(SLOSH))["loads/force_y"][-1, 1]
    assert float(last[headings.index("force_y on =Plätte, {top} (N/m)")]) == pytest.approx(stored)
    assert cli("plot --part wall -o a.svg", simulate(SLOSH)).code == 0
    assert "$F_x$ (N/m)" in texts()
    assert "It has wall, =Plätte, {top}" in cli("plot --part roof -o a.svg", simulate(SLOSH)).err


def test_breaking_events_are_exported_and_marked(broken, cli):
    assert "2 events" in cli("export --what breaking -o all.csv", broken).out
    assert np.loadtxt("all.csv", delimiter=",", skiprows=1)[:, :2].tolist() == [[29, 4], [30, 5]]
    assert "1 event" in cli("export --what breaking --from 29.5 -o late.csv", broken).out
    with wavetank.open_result(broken) as result:
        figure = drawing.of_result(
            "spacetime", saved_run(result), PictureRequest(Selection((), 29.5, 30.5))
        )
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[5, 30]]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plot -o a.png --what loads", "Add output.loads"),
        ("plot -o a.png --probe 3", "no such probe. It has 1, 2"),
        ("plot -o a.png --y 1:2", "shows none of the water"),
        ("plot -o a.png --y 1", "not a stretch"),
        ("plot -o a.png --what tank --time 1 --time 2", "--what surface holds several"),
        ("plot -o a.png --what heights --x 5:9", "has 0 in view"),
        ("plot -o a.png --what reflection --gauge 1", "no array"),
        ("export -o a.csv --what reflection --to 2", "within 3 periods"),
        ("analyse --depth 1", "--depth does not apply to a result"),
    ],
)
def test_a_mistake_exits_2_and_says_what_there_is(line, message, simulate, cli):
    outcome = cli(line, simulate("piston"))
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err
