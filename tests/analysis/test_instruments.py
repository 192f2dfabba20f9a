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
from wavetank.pictures.summary_names import describe
from wavetank.studies.sweep_columns import summary_columns

K = wavenumber(1, 0.5)
TIME = 0.02 * np.arange(1601)


def add_group(file, name, constants, **datasets):
    """Each dataset is given as its units and its rows."""
    group = file.require_group(name)
    for key, (units, rows) in ({"time": ("s", TIME)} | datasets).items():
        group.pop(key, None)
        group.create_dataset(key, data=rows, maxshape=(None, *rows.shape[1:])).attrs["units"] = (
            units
        )
    group.update(constants)
    group.pop("n_frames", None)
    group["n_frames"] = TIME.size
    group.attrs["datasets"] = " ".join(["time", *datasets, *constants])
    if name not in file["run"].attrs["groups"].split():
        file["run"].attrs["groups"] += f" {name}"


@pytest.fixture
def known(simulate, cli):
    """A result with loads and breaking events that are known exactly."""
    shutil.copy(simulate("piston"), "known.h5")
    wave = np.cos(math.tau * TIME)[:, None]
    with h5py.File("known.h5", "r+") as file:
        add_group(
            *(file, "loads", {"name": np.array([b"wall", "=Pl\u00e4tte, {top}".encode()])}),
            force_x=("N m-1", 2 + wave * [100, 10]),
            force_y=("N m-1", wave * [0, 30]),
            moment=("N m m-1", wave * [5, 1]),
        )
        events = {"time": [30, 29], "x": [5, 4], "height": 0.1, "duration": 0.5, "energy": 2}
        for key, values in events.items():
            file["breaking"][key][:2] = values
        file["breaking/n_frames"][()] = 2
    return "known.h5"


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


def test_loads_are_reported_and_summarised(known, cli):
    found = cli("analyse --json", known).json
    wall = found["loads"][0]
    assert (wall["part"], wall["quantity"], wall["unit"]) == ("wall", "force_x", "N/m")
    assert [wall[key] for key in ("mean", "max", "min", "amplitude")] == pytest.approx(
        [2, 102, -98, 100]
    )
    assert "force_x (N/m)" in cli("analyse", known).out
    columns = summary_columns(wavetank.open_result(known))
    assert columns["load_wall_force_x_max"] == pytest.approx(102)
    assert columns["gauge1_skewness"] == found["gauges"][0]["skewness"]
    assert not [name for name in columns if "_" in describe(name)[0]]


def test_loads_and_breaking_events_are_exported(known, cli):
    assert cli("export --what loads -o loads.csv", known).code == 0
    headings, first, *_ = csv.reader(Path("loads.csv").read_text(encoding="utf-8").splitlines())
    assert dict(zip(headings, first, strict=True))["force_y on =Plätte, {top} (N/m)"] == "30"
    assert "2 events" in cli("export --what breaking -o all.csv", known).out
    assert np.loadtxt("all.csv", delimiter=",", skiprows=1)[:, :2].tolist() == [[29, 4], [30, 5]]
    assert "1 event" in cli("export --what breaking --from 29.5 -o late.csv", known).out


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ("--part wall", "$F_x$ (N/m)"),
        ("--what spacetime --from 28", "a wave starts to break"),
    ],
)
def test_they_are_drawn(line, label, known, cli):
    outcome = cli(f"plot {line} -o a.svg", known)
    assert outcome.code == 0, outcome.err
    assert label in texts()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plot -o a.png --part roof", "no such part. It has wall, =Plätte, {top}"),
        ("plot -o a.png --probe 3", "no such probe. It has 1, 2"),
        ("plot -o a.png --y 1:2", "shows none of the water"),
        ("plot -o a.png --y 1", "not a stretch"),
        ("plot -o a.png --what tank --time 1 --time 2", "--what surface holds several"),
        ("plot -o a.png --what heights --x 5:9", "has 0 in view"),
        ("plot -o a.png --what reflection --gauge 1,2", "no array"),
        ("export -o a.csv --what reflection --to 2", "within 3 periods"),
        ("analyse --depth 1", "--depth does not apply to a result"),
    ],
)
def test_a_mistake_exits_2_and_says_what_there_is(line, message, known, cli):
    outcome = cli(line, known)
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err
