"""The tank as it is used from a notebook."""

import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pytest
import xarray
import yaml

import wavetank
from wavetank.interface import progress
from wavetank.results import reader
from wavetank.simulation.simulation import Simulation

FLUME = {
    "geometry": {"kind": "flat", "length": 10, "depth": 1},
    "wavemaker": {"kind": "piston", "motion": {"kind": "regular", "period": 1.5, "height": 0.05}},
    "damping": {"beach": {"start": 5, "end": 10}},
    "time": {"duration": 12},
    "numerics": {"modes": 64},
    "output": {
        "gauges": {"x": [3, 1, 1.3, 1.8], "interval": 0.05},
        "probes": {"points": [[3, -0.2]]},
        "loads": {"parts": [{"name": "end", "wall": "right"}]},
        "field": False,
    },
}
HIGHER = {"wavemaker.motion.height": 0.08}


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


@pytest.fixture(scope="module")
def result():
    return wavetank.run(FLUME)


def test_the_examples_in_the_manual_run():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text("utf-8")
    examples, names = re.findall(r"```python\n(.*?)```", page, re.DOTALL), {}
    exec("".join(examples), names)
    assert [row["status"] for row in names["rows"]] == ["finished"] * 2
    assert Path("spectra.png").stat().st_size > 10_000


@pytest.mark.parametrize("in_memory", [True, False])
def test_a_mapping_leaves_no_file_and_runs_as_its_file_does(in_memory, tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "_MOST_IN_MEMORY", 2**30 * in_memory)
    found = pickle.loads(pickle.dumps(wavetank.run(FLUME)))
    assert (found.path, list(tmp_path.iterdir())) == (None, [])
    Path("flume.yaml").write_text(yaml.safe_dump(FLUME))
    assert np.array_equal(found["gauges/elevation"], wavetank.run("flume.yaml")["gauges/elevation"])
    assert wavetank.open_result(found.save("kept.h5"))["loads/force_x"].any()


def test_numpy_values_and_paths_are_values():
    Path("bed.csv").write_text("0,1\n10,0.5\n")
    changes = {
        "geometry": {"kind": "polygon", "length": np.int64(10), "file": Path("bed.csv")},
        "wavemaker.motion.height": np.float32(0.01),
        "wavemaker.absorption": np.True_,
        "output.gauges.x": np.arange(1, 4),
        "title": 'a: "b", #1 é',
    }
    settings = wavetank.load_case(FLUME, changes).settings
    assert (settings.wavemaker.motion.height, settings.wavemaker.absorption) == (0.01, True)
    assert (settings.output.gauges.x, settings.title) == ((1, 2, 3), changes["title"])
    assert wavetank.load_case(FLUME | {"geometry": changes["geometry"]}).inputs


@pytest.mark.parametrize(
    "change",
    [{"time": {"duration": -1}}, {"physics": {"gravty": 3}}, {"physics": {"current": 1}}],
)
def test_a_mistake_has_the_commands_words(change, cli):
    Path("case.yaml").write_text(yaml.safe_dump(FLUME | change))
    with pytest.raises(wavetank.InputError) as refusal:
        wavetank.run(FLUME | change)
    assert re.sub(r"error: case.yaml:\d+", "case", cli("run case.yaml").err) == f"{refusal.value}\n"


def test_what_no_file_could_hold_is_refused():
    endless = {}
    endless["geometry"] = endless
    for case, words in (
        (endless, "nested"),
        (FLUME | {"title": {1j}}, "case: title: .* is not a number"),
        (FLUME | {"initial": np.zeros(10**6)}, "over 100,000 values"),
        (FLUME | {"time": {"duration": np.nan}}, "time.duration"),
        (3, "is not a case"),
    ):
        with pytest.raises(wavetank.InputError, match=words):
            wavetank.load_case(case)


def test_a_second_run_leaves_the_first_result_as_it_was():
    first = wavetank.run(FLUME, "a.h5")
    before = first["gauges/elevation"]
    second = wavetank.run(FLUME, "a.h5", overrides=HIGHER, force=True)
    assert np.array_equal(first["gauges/elevation"], before)
    assert second["gauges/elevation"].std() > 1.5 * before.std()
    wavetank.run(FLUME, "a.h5", overrides=HIGHER | {"time.duration": 13}, resume=True)
    assert second["gauges/elevation"].shape == before.shape


def test_a_result_that_another_process_replaced_says_so(result):
    first = wavetank.run(FLUME, "a.h5", overrides=HIGHER)
    result.save("b.h5").replace("a.h5")
    with pytest.raises(wavetank.InputError, match="now holds another run"):
        first["gauges"]


def test_warnings_are_raised_at_the_callers_line():
    with pytest.warns(wavetank.WavetankWarning, match="too few to carry") as seen:
        found = wavetank.run(FLUME, overrides={"numerics.modes": 16})
    assert {str(each.message) for each in seen} == set(found.warnings)
    assert {each.filename for each in seen} == {__file__}
    with pytest.warns(wavetank.WavetankWarning, match="too few to carry"):
        found.plot("budget")


def test_a_warning_made_an_error_leaves_no_file():
    with warnings.catch_warnings(action="error"), pytest.raises(wavetank.WavetankWarning):
        wavetank.run(FLUME, "a.h5", overrides={"numerics.modes": 16})
    assert not Path("a.h5").exists()


def test_a_run_that_stops_gives_what_came_before():
    steep = {
        "geometry": {"kind": "flat", "length": 1, "depth": 0.5, "ends": "periodic"},
        "initial": {"kind": "linear", "height": 0.17, "wavelength": 1},
        "numerics": {"model": "hos", "modes": 128},
        "time": {"duration": 3},
    }
    with pytest.raises(wavetank.RunError, match="result holds the run up to then") as failure:
        wavetank.run(steep)
    assert failure.value.result.status == "failed"
    assert failure.value.result["surface"].n_frames > 0


def test_an_interrupted_run_is_saved_and_goes_on(result, monkeypatch):
    step = Simulation.step

    def interrupted(self):
        if self.stepper.steps == 30:
            os.kill(os.getpid(), signal.SIGINT)
        step(self)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Simulation, "step", interrupted)
        wavetank.run(FLUME, "a.h5")
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
    report = reader.read_report(wavetank.open_result("a.h5"))
    assert (report["status"], report["steps"]) == ("interrupted", 31)
    resumed = wavetank.run(FLUME, "a.h5", resume=True)
    assert np.array_equal(resumed["gauges/elevation"], result["gauges/elevation"])


@pytest.mark.parametrize("quiet", [False, True])
def test_a_long_run_shows_its_progress(quiet, capsys, monkeypatch):
    monkeypatch.setattr(progress, "_FIRST_LINE", 0.0)
    wavetank.run(FLUME, quiet=quiet)
    assert ("of 12 s" in capsys.readouterr().err) != quiet


def test_the_tree_holds_the_valid_rows_under_the_users_labels(result):
    tree = result.to_xarray()
    assert set(tree.children) == set(result)
    gauge = tree["gauges"]["elevation"].sel(x=1)
    assert (gauge["number"], gauge.attrs["units"]) == (2, "m")
    assert np.array_equal(gauge, result["gauges/elevation"][:, 1])
    assert np.array_equal(tree["loads"]["force_x"].sel(part="end"), result["loads/force_x"][:, 0])
    assert tree["probes"]["u"].sel(probe=1)["y"] == -0.2
    assert tree["breaking"].sizes["event"] == 0


def test_the_figures_are_those_that_the_command_prints(result, cli):
    printed = cli("analyse --json --from 6 --to 11", result.save("a.h5")).json
    assert result.analyse(start=np.float64(6), stop=11) == printed | {"file": None}


def test_an_array_is_analysed_as_its_table_is(result):
    array = result.to_xarray()["gauges"]["elevation"]
    table = wavetank.analyse(result.export("a.csv"), depth=1, start=6)
    dated = (100 * array).assign_attrs(units="cm").T
    dated["time"] = np.datetime64("2020-01-01") + np.arange(array.shape[0]) * np.timedelta64(
        50, "ms"
    )
    for each in (array, dated):
        found = wavetank.analyse(each, depth=1, start=6)
        for key, figure in (("gauges", "Hm0"), ("gauges", "x"), ("reflection", "incident_height")):
            assert found[key][0][figure] == pytest.approx(table[key][0][figure], rel=1e-8)
    assert wavetank.analyse(array.sel(x=3))["gauges"][0]["x"] == 3
    for wrong in (array.values, array.isel(time=0), xarray.DataArray([0.0] * 9, dims="time")):
        with pytest.raises(wavetank.InputError, match="Give"):
            wavetank.analyse(wrong)


def test_kinematics_are_what_a_probe_read(result):
    flow = result.kinematics(x=[3], y=np.array([-0.2, 0.5]), time=[10.15, 9.05])
    assert flow["u"].shape == (2, 2, 1)
    assert flow["u"][:, 0, 0].values == pytest.approx(result["probes/u"][[203, 181], 0], abs=1e-4)
    assert flow["u"][:, 1].isnull().all()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.kinematics(x=[30], y=-0.2, time=1), "leaves the tank"),
        (lambda r: r.kinematics(x=3, y=-0.2, time=[99]), "has records from 0 to 12 s"),
        (lambda r: r.plot("tnak"), "Did you mean tank"),
        (lambda r: r.plot("tank", x=(5, 2)), "is not a stretch"),
        (lambda r: r.analyse(start="soon"), "is not a number"),
        (lambda r: r.analyse(gauge=9), "the result has no gauge 9"),
        (lambda r: r.export("a.txt"), "must end in .csv"),
        (lambda r: wavetank.run(FLUME, resume=True), "Give it an output"),
    ],
)
def test_bad_arguments_are_refused(call, words, result):
    with pytest.raises(wavetank.InputError, match=words):
        call(result)


def test_a_missing_xarray_is_named(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(wavetank.WavetankError, match=r"\[xarray\]"):
        result.to_xarray()


def test_analysis_of_a_result_loads_nothing_that_runs_a_tank(result):
    code = "import sys, wavetank; wavetank.analyse('a.h5'); print(*sys.modules)"
    result.save("a.h5")
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "wavetank.analysis" in loaded
    assert not re.search(r"wavetank\.(solver|parts|setup)", loaded)


def test_a_notebooks_habits(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    case = {
        "geometry": {"kind": "flat", "length": 2, "depth": 1},
        "time": {"duration": 0.1},
        "output": {"gauges": {"x": [1]}, "surface": {"interval": 0.1}, "field": False},
    }
    result = wavetank.run(case, "~/a.h5")
    result.export("~/a.csv")
    assert {path.name for path in (tmp_path / "home").iterdir()} == {"a.h5", "a.csv"}
    assert [wavetank.open_result("~/a.h5"), result].index(result) == 1
    assert "elevation" in repr(result["gauges"])
    with pytest.raises(wavetank.InputError, match="as overrides="):
        wavetank.run(case, {"time.duration": 1})
    with pytest.raises(wavetank.InputError, match="list of times is empty"):
        result.kinematics(x=1, y=-0.5, time=[])
