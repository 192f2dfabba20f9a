"""Files in each format, as they were first written. They must never be regenerated."""

import gzip
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

import wavetank
from wavetank.results.format1 import DATASETS
from wavetank.results.summary import summarise

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_a_result_of_format_1_opens_whole(cli):
    path = FIXTURES / "format1_finished.h5"
    result = wavetank.open_result(path)
    assert result.status == "finished"
    assert set(result) == set(DATASETS)
    assert all(list(result[group]) == names.split() for group, names in DATASETS.items())
    assert result["gauges"]["elevation"].shape == (41, 2)
    assert cli("info", path).code == 0
    assert cli("export", path, "--what=kinematics", "-o", "flow.csv").code == 0


@pytest.mark.parametrize(("name", "duration"), [("interrupted", 4), ("finished", 6)])
def test_a_checkpoint_of_format_1_goes_on_to_the_same_waves(tmp_path, name, duration):
    case = wavetank.load_case(FIXTURES / "format1.yaml", [f"time.duration={duration}"])
    old = shutil.copy(FIXTURES / f"format1_{name}.h5", tmp_path / "old.h5")
    assert wavetank.open_result(old).status == name
    resumed = wavetank.run(case, old, resume=True)
    # It goes on with the tolerance that it began with.
    as_begun = [f"time.duration={duration}", "numerics.tolerance=1.0e-6"]
    fresh = wavetank.run(
        wavetank.load_case(FIXTURES / "format1.yaml", as_begun), tmp_path / "new.h5"
    )
    assert resumed["gauges/elevation"] == pytest.approx(fresh["gauges/elevation"], abs=1e-6)
    assert resumed["field/pressure"] == pytest.approx(fresh["field/pressure"], abs=0.01)


TANKS = sorted(path.stem for path in (FIXTURES / "format1").glob("*.yaml"))


def unpacked(tank, status, folder, version=1):
    path, packed = folder / f"{status}.h5", FIXTURES / f"format{version}/{tank}_{status}.h5.gz"
    path.write_bytes(gzip.decompress(packed.read_bytes()))
    return path


@pytest.mark.parametrize("tank", TANKS)
def test_every_number_is_read_and_the_flow_replays_as_it_did(tank, cli, tmp_path):
    result = wavetank.open_result(path := unpacked(tank, "finished", tmp_path))
    with h5py.File(path) as file:
        for group in set(file) - {"inputs", "run"}:
            stored = {name for name, data in file[group].items() if data.ndim and not data.is_scale}
            assert stored <= set(result[group])

    expected = np.loadtxt(FIXTURES / f"format1/{tank}_flow.csv", delimiter=",", skiprows=1)
    times, x, y = (np.unique(column) for column in expected.T[:3])
    grid = f"--x={x[0]}:{x[-1]}:4", f"--y={y[0]}:{y[-1]}:2", f"--interval={times[1]}"
    assert cli("export", path, *grid, "-o", "flow.csv").code == 0
    found = np.loadtxt("flow.csv", delimiter=",", skiprows=1)
    # Between stored states a breaking crest is marched by today's model.
    exact = np.isin(expected[:, 0], result["state"]["time"]) | (tank != "breaking_sea")
    errors = np.abs(found - expected) / np.nanmax(np.abs(expected), axis=0)
    assert (np.isnan(found) == np.isnan(expected))[exact].all()
    assert np.nanmax(errors[exact]) < 1e-4
    assert np.nanmax(errors[:, 3]) < 0.1


def test_the_other_commands_take_a_result_of_format_1(cli, tmp_path):
    path = unpacked("flap_polygon", "interrupted", tmp_path)
    assert cli("analyse", path).code == 0
    assert cli("plot", path, "--time=2.3", "-o", "tank.png").code == 0
    assert cli("animate", path, "--from=2", "--interval=0.5", "-o", "tank.gif").code == 0
    assert cli("export", path, "--what=paddle", "-o", "paddle.csv").code == 0
    assert Path("paddle.csv").read_text().startswith("time (s),position (m),velocity (m/s),force")


@pytest.mark.parametrize("tank", TANKS)
def test_a_checkpoint_goes_on_to_the_end_that_it_was_bound_for(tank, tmp_path):
    expected = wavetank.open_result(unpacked(tank, "finished", tmp_path))
    old = unpacked(tank, "interrupted", tmp_path)
    before = wavetank.open_result(old)["gauges"]["elevation"]
    resumed = wavetank.run(FIXTURES / f"format1/{tank}.yaml", old, resume=True)
    assert resumed.status == "finished"
    assert (resumed["gauges"]["elevation"][: len(before)] == before).all()
    if tank == "breaking_sea":
        ours, theirs = (each["gauges"]["elevation"][len(before) :] for each in (resumed, expected))
        assert ours.std(axis=0) == pytest.approx(theirs.std(axis=0), rel=0.05)
        assert summarise(resumed)["conservation"]["energy_error"] < 0.02
        assert np.isin(expected["breaking"]["time"][:4], resumed["breaking"]["time"]).all()
        return
    for group, records in expected.items():
        for name, values in records.items():
            allowed = 1e-5 * np.abs(values).max(initial=0) + 1e-9
            assert resumed[group][name] == pytest.approx(values, abs=allowed), (group, name)


FORMAT_2 = sorted(path.stem for path in (FIXTURES / "format2").glob("*.yaml"))


def leaves(found, key=""):
    if isinstance(found, dict | list):
        for name, inner in found.items() if isinstance(found, dict) else enumerate(found):
            yield from leaves(inner, f"{key}/{name}")
    else:
        yield key, found


@pytest.mark.parametrize("tank", FORMAT_2)
def test_format_2_gives_the_figures_that_its_release_gave(tank, cli, tmp_path):
    found = dict(leaves(cli("analyse --json", unpacked(tank, "finished", tmp_path, 2).name).json))
    expected = dict(leaves(json.loads((FIXTURES / f"format2/{tank}_analysis.json").read_text())))
    for key, value in expected.items():
        is_figure = isinstance(value, float)
        assert found[key] == (pytest.approx(value, rel=1e-7) if is_figure else value), key


@pytest.mark.parametrize("tank", FORMAT_2)
def test_format_2_gives_the_kinematics_that_its_release_gave(tank, cli, tmp_path):
    expected = np.loadtxt(FIXTURES / f"format2/{tank}_flow.csv", delimiter=",", skiprows=1)
    t, x, y = (np.unique(column) for column in expected.T[:3])
    grid = f"--x={x[0]}:{x[-1]}:4 --y={y[0]}:{y[-1]}:2 --from={t[0]} --to={t[-1]} --interval=0.75"
    assert cli(f"export {grid} -o flow.csv", unpacked(tank, "finished", tmp_path, 2)).code == 0
    found = np.loadtxt("flow.csv", delimiter=",", skiprows=1)
    assert (np.isnan(found) == np.isnan(expected)).all()
    assert np.nanmax(np.abs(found - expected) / np.nanmax(np.abs(expected), axis=0)) < 1e-3


@pytest.mark.parametrize("tank", FORMAT_2)
def test_a_checkpoint_of_format_2_goes_on(tank, tmp_path):
    expected = wavetank.open_result(unpacked(tank, "finished", tmp_path, 2))
    old = unpacked(tank, "interrupted", tmp_path, 2)
    resumed = wavetank.run(FIXTURES / f"format2/{tank}.yaml", old, resume=True)
    assert resumed["gauges/elevation"] == pytest.approx(expected["gauges/elevation"], abs=2e-5)
    assert {name: list(records) for name, records in resumed.items()} == {
        name: list(records) for name, records in expected.items()
    }
