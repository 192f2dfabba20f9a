"""Single volumes from records whose answer is known, and the reports of real crests."""

import csv
from pathlib import Path

import numpy as np
import pytest

import wavetank
from wavetank.analysis import series
from wavetank.analysis.overtopping import single_volumes, weibull_volumes
from wavetank.analysis.reports import overtopping_report
from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.analysis.series import Series
from wavetank.studies.opening import saved_run

DIKE = """
geometry: {kind: polygon, length: 50, points: [[30, 4], [50, -1.6]], outfall: true}
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: irregular, significant_height: 1, peak_period: 5, seed: 1, block: 260}
time: {duration: 280}
numerics: {modes: 32, cell_size: 0.5, tolerance: 1e-2}
output: {gauges: {x: [8, 11, 15], interval: 0.25}, surface: false, field: false}
"""
BREAKWATER = """
geometry:
  kind: polygon
  length: 110
  points: [[40, 3], [47, -0.2], [49, -0.2], [56, 3]]
  level_behind: -1
wavemaker: {kind: piston, absorption: true, motion: {kind: regular, height: 0.5, period: 6}}
damping: {absorbing_walls: right}
time: {duration: 100}
numerics: {modes: 32, cell_size: 0.5, tolerance: 1e-2}
output: {gauges: {x: [15, 18, 23, 80, 83, 88]}, surface: {interval: 10}, field: false}
"""
WEDGE = """
geometry: {kind: polygon, length: 7, points: [[5, 0.2], [6.1, -0.02], [7, -0.005]]}
initial: {kind: solitary, height: 0.02, position: 3}
time: {duration: 3}
numerics: {modes: 64, tolerance: 1e-4, cutoff_depth: 0.01}
output: {field: false}
"""
TIME = np.arange(0, 40, 0.005)
ONSETS, VOLUMES = np.array([1.1, 2.2, 3.0, 9.4, 10.5, 25.3]), np.array([2, 0.3, 1, 5, 0.2, 0.01])


def surges(decay=0.12):
    """The volume so far, of waves of period 1 that each arrive at once and drain for ever."""
    return (1 - np.exp(-np.maximum(TIME[:, None] - ONSETS, 0) / decay)) @ VOLUMES


def volumes_of(record, stride=5):
    return single_volumes(Series.of_array(record[::stride], stride * 0.005), 1.0, 1e-4)


@pytest.mark.parametrize("stride", [1, 5, 20, 45])
def test_each_wave_has_its_volume_at_any_interval(stride, monkeypatch):
    monkeypatch.setattr(series, "ENTRIES_AT_ONCE", 800)
    assert volumes_of(surges(), stride) == pytest.approx(VOLUMES, rel=0.02, abs=0.003)


def test_a_crest_that_never_dries_still_has_events():
    assert volumes_of(surges(decay=0.2)).size == ONSETS.size
    weir = TIME + 0.02 * np.sin(2 * np.pi * TIME)
    assert volumes_of(weir + 1)[:-1] == pytest.approx(np.ones(39), rel=0.03)
    assert not volumes_of(TIME + 1).size


def test_water_that_flows_back_is_not_taken_off_a_wave():
    assert volumes_of(1 - np.cos(2 * np.pi * TIME)) == pytest.approx(np.full(40, 2.0))


def test_a_second_surge_a_trickle_and_an_earlier_tail_are_no_events():
    twice = surges(0.03) + np.append(np.zeros(50), surges(0.03)[:-50])
    assert volumes_of(twice) == pytest.approx(2 * VOLUMES, rel=1e-3)
    assert volumes_of(surges() * 1e-3).size == ONSETS.size - 1
    assert volumes_of(surges()[TIME > 9.5]) == pytest.approx(VOLUMES[-2:], rel=0.02)


def test_weibulls_volumes_have_the_mean_that_is_given():
    chances = (np.arange(10**5) + 0.5) / 10**5
    assert weibull_volumes(3.0, chances).mean() == pytest.approx(3, rel=1e-3)


def test_a_dike_is_reported_as_its_records_have_it(simulate, cli):
    found = cli("analyse --json --csv a.csv", simulate(DIKE)).json
    result, (section,) = wavetank.open_result(simulate(DIKE)), found["overtopping"]
    record = result["overtopping"]
    kept = record["time"] >= section["window"][0] - 1e-9
    discharge = record["discharge"][kept, 0]
    assert section["q_mean"] == pytest.approx(discharge.mean(), rel=0.1)
    # This crest is sharp, so it dries between the waves.
    spells = np.count_nonzero(np.diff((discharge > 1e-3).astype(int)) > 0)
    assert section["events"] == pytest.approx(spells, abs=1)
    assert section["share"] == section["events"] / section["incident_waves"]
    assert section["volume"] / section["events"] < section["volume_max"] < section["volume"]
    assert found["shoreline"][0]["crest"] == 1.6
    warnings = " ".join(found["warnings"])
    assert f"only {section['events']} waves overtopped" in warnings
    assert "limited by the crest, and Ru2% is only a lower bound" in warnings

    assert f"{1000 * section['q_mean']:.4g}" in cli("analyse", simulate(DIKE)).out.split()
    rows = {row["section"]: row for row in csv.DictReader(Path("a.csv").read_text().splitlines())}
    assert float(rows["overtopping"]["q_mean"]) == section["q_mean"]
    assert summary_columns(saved_run(result))["overtopping_share"] == section["share"]
    assert cli("export --what overtopping -o b.csv", simulate(DIKE)).code == 0
    assert Path("b.csv").read_text().startswith("time (s),volume at x=50 (m2),discharge at x=50")
    assert (result.to_xarray()["overtopping"]["volume"].values == record["volume"]).all()


def test_run_up_is_counted_against_the_incident_waves(simulate):
    high = "geometry.points=[[30, 4], [50, -4]]", "wavemaker.motion.significant_height=0.3"
    result = wavetank.open_result(simulate(DIKE, *high, "output.gauges=null"))
    found = result.analyse()
    (shore,), (section,) = found["shoreline"], found["overtopping"]
    height = result["shoreline/y"][result["shoreline/time"] >= shore["window"][0] - 1e-9, 0]
    falls = 1 + np.flatnonzero(np.diff(np.sign(height - shore["setup"])) < 0)
    tops = np.sort(np.maximum.reduceat(height, falls)[:-1])[::-1]
    rank = 0.02 * (shore["incident_waves"] + 1)
    assert shore["Ru2pct"] == pytest.approx(np.interp(rank - 1, range(tops.size), tops), rel=1e-3)
    assert (shore["crest"], section["events"], section["volume_max"]) == (None, 0, 0)
    warnings = " ".join(found["warnings"])
    assert "makes Ru2% uncertain by up to" in warnings
    assert "only shows that under about" in warnings
    # Here the spectrum gave their number, and there an array did.
    measured = wavetank.analyse(simulate(DIKE), start=shore["window"][0])["shoreline"][0]
    assert shore["incident_waves"] == pytest.approx(measured["incident_waves"], rel=0.1)
    assert result.analyse(start=200)["shoreline"][0]["Ru2pct"] is None


def test_rows_too_far_apart_give_a_discharge_but_no_events(simulate, monkeypatch):
    (fine,) = wavetank.analyse(simulate(DIKE), start=220)["overtopping"]
    monkeypatch.setattr(overtopping_report, "_ROWS_PER_WAVE", 100)
    found = wavetank.analyse(simulate(DIKE), start=220)
    assert found["overtopping"] == [fine | dict.fromkeys(["events", "share", "volume_max"])]
    assert "Shorten output.overtopping.interval" in found["warnings"][-1]


def test_waves_behind_a_dry_crest_give_a_transmission(simulate):
    found = wavetank.analyse(simulate(BREAKWATER))
    passed, behind = found["transmission"], found["gauges"][3:]
    assert passed["gauges_behind"] == [4, 5, 6]
    assert [array["depth"] for array in found["reflection"]] == [3, 2]
    heights = [2 * gauge["amplitudes"][0] for gauge in behind]
    assert passed["transmitted_height"] == pytest.approx(np.mean(heights), rel=0.1)
    assert found["overtopping"][0]["share"] == pytest.approx(1, abs=0.01)
    assert not [text for text in found["warnings"] if "settle" in text]
    alone = wavetank.analyse(simulate(BREAKWATER), gauge=[1, 2, 3, 4])
    assert alone["transmission"]["gauges_behind"] == [4]
    assert not [text for text in alone["warnings"] if "going onward" in text]


def test_pictures_show_the_overtopping_and_the_water_behind_a_crest(simulate):
    result = wavetank.open_result(simulate(DIKE))
    (section,), (so_far, ranks) = result.analyse()["overtopping"], result.plot("overtopping").axes
    assert so_far.lines[0].get_ydata() == pytest.approx(result["overtopping/volume"][:, 0])
    volumes = ranks.lines[0].get_xdata()
    assert (volumes.size, volumes[0]) == (section["events"], section["volume_max"])

    result = wavetank.open_result(simulate(BREAKWATER))
    (axes,) = result.plot("spacetime", start=0, stop=2).axes
    is_land = axes.images[1].get_array()[0, :, 3] > 0
    x = np.linspace(0, 110, is_land.size)[is_land]
    assert (x.min(), x.max()) == pytest.approx((49, 49 + 7 * 1.2 / 3.2), abs=0.2)
    assert [text.get_text().strip() for text in axes.texts] == ["handover"]


def test_the_run_up_of_a_wedge_ends_at_a_crest_too(simulate):
    result = wavetank.open_result(simulate(WEDGE))
    assert result["shoreline/y"][-1] < 0.9 * 0.02 < result["shoreline/x"][-1] - 6.1
    (shore,) = result.analyse(start=2.8)["shoreline"]
    assert (shore["crest"], shore["rundown_min"], shore["runup_max"]) == (0.02, 0.02, 0.02)
