import shutil

import netCDF4
import numpy as np
import pytest
import raschii
import xarray

import wavetank
from wavetank.results.reader import stored_restarts
from wavetank.tables.table import read_table

STEADY = """
geometry: {kind: flat, length: 5, depth: 1, ends: periodic}
initial: {kind: steady, height: 0.3, wavelength: 5}
time: {duration: 2}
numerics: {tolerance: 1e-9, modes: 96}
output: {surface: {interval: 1}, field: false}
"""


def read_csv(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def test_kinematics_between_stored_states_match_an_independent_steady_wave(simulate, cli):
    line = "--x 0:5:21 --y -1:0.2:13 --from 0.13 --interval 0.31 -o flow.nc"
    assert cli(f"export {line}", simulate(STEADY)).code == 0
    flow = xarray.load_dataset("flow.nc")
    wave = raschii.FentonWave(height=0.3, depth=1, length=5, N=24, g=9.81)
    x, y = (grid.ravel() for grid in np.meshgrid(flow.x, flow.y))

    def velocity(t, dx=0.0, dy=0.0):
        return wave.velocity(x + dx, y + 1 + dy, t, all_points_wet=True).T

    crest = wave.surface_elevation([0], 0)[0]
    crest_speed = wave.velocity([0], [crest], 0, all_points_wet=True)[0, 0]
    bernoulli = (crest_speed - wave.c) ** 2 / 2 + 9.81 * (crest - 1)
    for t in flow.time.values:
        (u, v), h = velocity(t), 1e-5
        local = (velocity(t + h) - velocity(t - h)) / (2 * h)
        material = (velocity(t + h, u * h, v * h) - velocity(t - h, -u * h, -v * h)) / (2 * h)
        dynamic = 1000 * (bernoulli - ((u - wave.c) ** 2 + v**2) / 2)
        exact = {"u": u, "v": v, "du_dt": local[0], "dv_dt": local[1]}
        exact |= {"ax": material[0], "ay": material[1], "dynamic_pressure": dynamic}
        exact["pressure"] = dynamic - 9810 * y
        frame, wet = flow.sel(time=t), y < wave.surface_elevation(x, t) - 1
        assert frame.elevation.values == pytest.approx(
            wave.surface_elevation(flow.x.values, t) - 1, abs=1e-6
        )
        for name, values in exact.items():
            found = frame[name].values.ravel()
            assert (np.isfinite(found) == wet).all()
            assert np.abs(found - values)[wet].max() < 1e-5 * np.abs(values[wet]).max(), name


@pytest.mark.parametrize("case", ["piston", "overhang", "rise", "shaken", "hos"])
def test_elevation_between_stored_states_is_what_a_gauge_recorded(case, simulate, cli):
    gauges = wavetank.open_result(simulate(case))["gauges"]
    time = gauges["time"][-120:]
    line = f"--x {gauges['x'][0]} --from {time[0]} --interval {gauges['time'][1]} -o eta.csv"
    assert cli(f"export {line}", simulate(case)).code == 0
    recorded = gauges["elevation"][-120:, 0]
    assert read_csv("eta.csv")[:, 2] == pytest.approx(recorded, abs=1e-4 * np.ptp(recorded))


REPLAYED = {
    "periodic": {
        "geometry": {"kind": "flat", "length": 4, "depth": 0.4, "ends": "periodic"},
        "initial": {"kind": "linear", "height": 0.25, "wavelength": 2},
    },
    "shallows": {
        "geometry": {
            "kind": "polygon",
            "start": -1,
            "length": 6,
            "points": [[-1, -0.05], [1.5, 0.4]],
            "outfall": True,
        },
        "initial": {"kind": "solitary", "height": 0.2, "position": 2.5, "direction": "left"},
    },
}


@pytest.mark.parametrize("tank", REPLAYED)
def test_a_replay_is_the_very_run_through_its_breaking_and_its_lengthening(
    tank, tmp_path, monkeypatch
):
    monkeypatch.setattr("wavetank.simulation.run._STEPS_PER_RESTART", 10)
    case = REPLAYED[tank] | {
        "damping": {"friction": {"width": 0.5}},
        "numerics": {"modes": 64},
        "output": {"probes": {"points": [[1, -0.2]], "interval": 0.03}, "field": False},
    }
    for duration in (0.7, 2):
        overrides = {"time.duration": duration, "output.surface.interval": 0.25}
        result = wavetank.run(wavetank.load_case(case, overrides), tmp_path / "a.h5", resume=True)
    assert result["breaking"].n_frames
    assert stored_restarts(result).n_frames > 1
    probes = result["probes"]
    for rows in (slice(None), slice(40, 44)):
        flow = result.kinematics(x=1, y=-0.2, time=probes["time"][rows])
        for name in ("u", "v", "pressure"):
            assert flow[name].values.ravel() == pytest.approx(
                probes[name][rows, 0], rel=1e-9, abs=1e-12
            )


def test_acceleration_by_a_flap_and_an_overhang_is_the_rate_of_the_velocity(simulate, cli):
    line = "--x 0.2:5.2:11 --y -0.9:-0.1:5 --from 3.2 --to 3.204 --interval 0.002 -o flow.h5"
    assert cli(f"export {line}", simulate("overhang")).code == 0
    flow = xarray.load_dataset("flow.h5", engine="h5netcdf")
    for speed, rate in ((flow.u, flow.du_dt), (flow.v, flow.dv_dt)):
        assert np.abs((speed[2] - speed[0]) / 0.004 - rate[1]).max() < 1e-4 * np.abs(rate).max()
    x, y = np.meshgrid(flow.x, flow.y)
    in_bed = (y < -0.5 - 1e-9) & (x > 4 - 2 * (y + 0.5))
    assert (np.isnan(flow.u[1].values) == in_bed)[np.abs(y + 0.5) > 1e-9].all()


def test_flow_dies_away_under_a_long_plate_as_in_a_channel(simulate, cli):
    case = """
geometry:
  kind: polygon
  length: 10
  points: [[8, 1], [8, 0.5], [4, 0.5], [4, 0.45], [8.5, 0.45], [8.5, 1]]
initial: {kind: solitary, height: 0.05, position: 3}
time: {duration: 0.1}
numerics: {modes: 64}
output: {surface: {interval: 0.1}, field: false}
"""
    cli("export --x 5:7.8:15 --y -0.9 --from 0.1 -o flow.nc", simulate(case))
    flow = xarray.load_dataset("flow.nc").squeeze()
    assert flow.u.values[1:5] / flow.u.values[:4] == pytest.approx(np.exp(-0.4 * np.pi), rel=0.01)
    assert np.ptp(flow.pressure.values) < 1e-4 * flow.pressure.values[0]


def test_a_grid_is_the_same_in_both_formats(simulate, cli):
    for name in ("flow.csv", "flow.nc"):
        cli("export --x 0:3:4 --y -0.4:0.1:3 --from 31 -o", name, simulate("piston"))
    flow = xarray.load_dataset("flow.nc").to_dataframe(["time", "y", "x"]).reset_index()
    names = [heading.split()[0] for heading in read_table("flow.csv").names]
    np.testing.assert_allclose(read_csv("flow.csv"), flow[names].values, rtol=1e-11)


def test_there_is_no_elevation_behind_the_paddle(simulate, cli):
    cli("export --x 0 --from 10.25 --to 10.75 --interval 0.5 -o a.csv", simulate("piston"))
    assert np.isnan(read_csv("a.csv")[:, 2]).tolist() == [True, False]


def test_records_are_exported_as_they_were_stored(simulate, cli):
    path = simulate("piston")
    result = wavetank.open_result(path)
    cli("export --gauge 3,1 --from 1 --to 2 -o gauges.csv", path)
    table = read_table("gauges.csv")
    assert list(table.names) == ["time (s)", "elevation 3 at x=3.4 (m)", "elevation 1 at x=3 (m)"]
    stored = result["gauges/elevation"][40:81, [2, 0]]
    np.testing.assert_allclose(table.select([2, 3]).values, stored, rtol=1e-11)
    cli("export --what probes -o probes.csv", path)
    np.testing.assert_allclose(read_csv("probes.csv")[:, 3:5], result["probes/u"], rtol=1e-11)
    cli("export --what paddle -o paddle.csv", path)
    force = read_table("paddle.csv").select(["force"]).values[:, 0]
    np.testing.assert_allclose(force, result["wavemaker/force"], rtol=1e-11)


def test_nothing_is_overwritten_unasked_and_an_input_never(simulate, cli, tmp_path):
    shutil.copy(simulate("piston"), "run.h5")
    (tmp_path / "link.h5").symlink_to("run.h5")
    assert "is an input" in cli("export run.h5 --x 1 -o link.h5 --force").err
    (tmp_path / "mine.csv").write_text("mine")
    assert cli("export run.h5 -o mine.csv").code == 2
    assert (tmp_path / "mine.csv").read_text() == "mine"
    assert cli("export run.h5 -o mine.csv --force").code == 0


def test_a_failure_leaves_the_old_file_and_no_other(simulate, cli, tmp_path, monkeypatch):
    def fill_the_disk(*arguments, **options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(np, "savetxt", fill_the_disk)
    (tmp_path / "old.csv").write_text("old")
    outcome = cli("export -o old.csv --force", simulate("piston"))
    assert (outcome.code, "No space left" in outcome.err) == (1, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_netcdfs_own_library_masks_the_air_and_can_append(simulate, cli):
    cli("export --x 0:5:6 --y -0.5:0.5:2 --to 1 -o flow.nc", simulate(STEADY))
    with netCDF4.Dataset("flow.nc", "a") as flow:
        assert (flow["y"].positive, np.isnan(flow["u"]._FillValue)) == ("up", True)
        assert flow["u"][0].mask.tolist() == [[False] * 6, [True] * 6]
        flow.createVariable("speed", float, ("time", "y", "x"))[:] = np.abs(flow["u"][:])
        flow["u"].comment = flow.history = "checked"
    flow = xarray.load_dataset("flow.nc")
    assert flow["speed"][:, 0].values == pytest.approx(np.abs(flow["u"][:, 0].values))
