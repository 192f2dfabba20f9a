import json
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
import yaml

import wavetank
from scripts import write_reference
from wavetank.case.load import case_from_text
from wavetank.results.format1 import DATASETS

EXAMPLES = sorted((Path(__file__).parents[2] / "configs").glob("*.yaml"))
CASE = """
title: Ein Versuch mit Wellen – $1 & "mehr"
geometry: {kind: flat, length: 8, depth: 1}
wavemaker:
  kind: flap
  hinge_depth: 0.8
  motion: {kind: signal, file: stroke.txt, unit: cm}
time: {duration: 2.1}
output:
  gauges: {x: [3, 8], interval: 0.7}
  probes: {points: [[2, -0.5], [2, 0.5]]}
  surface: {interval: 0.3}
  field: {interval: 1, x: [2, 4], levels: 3}
"""


@pytest.fixture
def case(write_case, tmp_path):
    t = np.arange(5, 9, 0.05)
    np.savetxt(tmp_path / "stroke.txt", np.c_[t, 2 * np.sin(2 * (t - 5)) ** 3])
    return write_case(CASE)


@pytest.fixture
def result(cli, case):
    assert cli("run", case).code == 0
    return Path("case.h5")


def test_records_start_with_the_signal_and_include_the_end(result):
    opened = wavetank.open_result(result)
    assert opened["gauges"]["time"] == pytest.approx([5, 5.7, 6.4, 7.1])
    assert opened["wavemaker"]["time"] == pytest.approx([5, 5.7, 6.4, 7.1])
    assert opened["state"]["time"] - 5 == pytest.approx(sorted([*np.arange(8) * 0.3, 1, 2]))
    assert np.isnan(opened["probes"]["pressure"][:, 1]).all()
    assert opened["probes"]["pressure"][0, 0] == pytest.approx(0.5 * 9810, rel=1e-3)
    assert (np.diff(opened["surface"]["x"]) > 0).all()
    assert opened["field"]["x"][0, 0, [0, -1]] == pytest.approx([2, 4], abs=0.1)
    assert opened["field"]["y"][0, :, 0] == pytest.approx([-1, -0.5, 0], abs=1e-6)


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_xarray_opens_every_group(result, engine):
    with xarray.open_datatree(result, engine=engine) as tree:
        assert set(tree.children) == {*DATASETS, "inputs", "run"}
        assert tree["field"]["pressure"].dims == ("time", "level", "column")
        assert tree["gauges"]["elevation"].dims == ("time", "gauge")
        assert tree["gauges"]["time"].values == pytest.approx([5, 5.7, 6.4, 7.1])


def test_a_result_stands_alone(result, tmp_path):
    with h5py.File(result) as file:
        datasets = []
        file.visititems(lambda _, item: datasets.append(item) if hasattr(item, "shape") else None)
        assert all({"units", "long_name"} <= set(item.attrs) for item in datasets)
        assert file.attrs["format_version"] == 3
        assert file["inputs/wavemaker"][()] == pytest.approx(np.loadtxt(tmp_path / "stroke.txt"))
        text = file.attrs["case"]
    assert isinstance(yaml.safe_load(text)["numerics"]["modes"], int)
    inputs = wavetank.load_case(tmp_path / "case.yaml").inputs
    again = wavetank.run(case_from_text(text, inputs, "again.yaml"), "again.h5")
    assert (again["surface/y"] == wavetank.open_result(result)["surface/y"]).all()


def test_a_result_is_only_overwritten_by_force(cli, case, result):
    before = result.read_bytes()
    outcome = cli("run", case, "--set", "time.duration=1")
    assert outcome.code == 2 and "--force" in outcome.err
    assert cli("run", case, "--force", "--set", "time.duration=-1").code == 2
    assert result.read_bytes() == before
    assert cli("run", case, "--force", "--set", "time.duration=1").code == 0
    assert wavetank.open_result(result)["gauges"].n_frames == 2


def test_info_speaks_to_people_and_to_scripts(cli, result):
    assert "case.h5: finished" in cli("info", result).out
    summary = json.loads(cli("info", result, "--json").out)
    assert summary["status"] == "finished"
    assert summary["case"]["title"].endswith('$1 & "mehr"')
    assert summary["conservation"]["energy_error"] < 0.01


def test_info_says_what_a_wrong_file_is(cli, case):
    h5py.File("other.h5", "w").close()
    for name, expected in (
        ("absent.h5", "not exist"),
        (case, "not an HDF5"),
        ("other.h5", "not a"),
    ):
        outcome = cli("info", name)
        assert outcome.code == 2 and expected in outcome.err


def test_check_reports_the_paddle_and_the_waves_and_writes_nothing(cli):
    cli("init", "piston")
    out = cli(
        "check", "piston.yaml", "--set=wavemaker.kind=flap", "--set=wavemaker.hinge_depth=1"
    ).out
    for expected in ("stroke 0.0507 m", "speed 0.212", "angle 2.9", "kh 1.87", "Ursell number 1.1"):
        assert expected in out
    assert "x = 20 m: waves arrive at 15.2" in out and "far end at 45.6" in out
    assert [path.name for path in Path().iterdir()] == ["piston.yaml"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_is_listed_and_loads_once_copied(cli, example):
    assert example.stem in cli("init").out
    assert cli("init", example.stem).code == 0
    assert wavetank.load_case(example.name).settings.time.duration > 0
    assert "takes" in example.read_text().lower()
    assert cli("init", example.stem).code == 2


def test_the_schema_describes_every_key(cli):
    schema = json.loads(cli("schema").out)
    assert schema["required"] == ["geometry", "time"]
    for section in (schema, *schema["$defs"].values()):
        assert all("description" in v for k, v in section["properties"].items() if k != "kind")


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_numerical_library(flag):
    command = [sys.executable, "-X", "importtime", "-m", "wavetank", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "wavetank" in done.stdout
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded and not loaded & {"numba", "scipy", "numpy", "h5py"}


def test_the_case_reference_matches_the_schema():
    assert write_reference.PAGE.read_text("utf-8") == write_reference.page()
