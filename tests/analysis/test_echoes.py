"""What `analyse` makes of reflections that have not come back yet, or have come back twice."""

import re

import pytest

from tests.measures import group_speed

WALL = """
geometry: {kind: flat, length: 6, depth: 0.3}
wavemaker: {kind: piston, motion: {kind: regular, period: 1.5, height: 0.002, ramp: 1.5}}
time: {duration: 40.01}
numerics: {modes: 48, tolerance: 1e-5}
output: {gauges: {x: [1, 1.25, 1.6], interval: 0.05}, surface: false, field: false}
"""
GROUP = "wavemaker.motion={kind: focused, peak_period: 1.2, crest: 0.002, focus: {x: 2, time: 12}}"
STEP = "geometry={kind: step, length: 12, position: 6, depths: [0.3, 0.1]}"


def test_there_is_no_coefficient_before_an_echo_can_arrive(simulate, cli):
    (row,) = cli("analyse --json --from 2.5 --to 7", simulate(WALL)).json["reflection"]
    assert row["coefficient"] is None
    assert row["incident_height"] == pytest.approx(0.002, rel=0.1)
    back = float(re.search(r"from x = 6 m at about (\S+) s", row["reason"])[1])
    assert back == pytest.approx((6 + 4.4) / group_speed(1.5, 0.3), rel=1e-3)


def test_a_group_has_a_coefficient_only_once_it_is_back(simulate, cli):
    result = simulate(WALL, GROUP, "geometry.length=16", "numerics.modes=192", "time.duration=49")
    (early,) = cli("analyse --json --to 25", result).json["reflection"]
    assert (early["coefficient"], "None can have arrived" in early["reason"]) == (None, True)
    (late,) = cli("analyse --json", result).json["reflection"]
    assert 0.5 < late["coefficient"] < 1


def test_waves_that_came_back_off_the_paddle_are_warned_of(simulate, cli):
    again = 13 / group_speed(1.5, 0.3)
    for gauges in ("1", "1,2,3"):
        warnings = cli("analyse --gauge", gauges, simulate(WALL)).err
        assert f"reach x = 1 m at about {again:.4g} s" in warnings
    assert "off the paddle" not in cli(f"analyse --from 5 --to {again - 0.1}", simulate(WALL)).err


def test_a_paddle_that_absorbs_sends_nothing_back_to_warn_of(simulate, cli):
    outcome = cli("analyse", simulate(WALL, "wavemaker.absorption=true", "time.duration=20"))
    assert (outcome.code, "off the paddle" in outcome.err) == (0, False)


def test_a_step_is_known_to_reflect_without_an_array(simulate, cli):
    beach = "damping.beach={start: 8, end: 12}"
    result = simulate(WALL, STEP, beach, "numerics.modes=128", "output.gauges.x=[1]")
    assert "reflected at x = 6 m come back off the paddle" in cli("analyse", result).err


def test_a_window_that_holds_the_start_up_is_not_steady(simulate, cli):
    assert "not steady" in cli("analyse --from 0", simulate("piston")).err


def test_a_beach_goes_on_past_its_end(simulate, cli):
    result = simulate(WALL, "damping.beach={start: 0.3, end: 0.8, strength: 0.1}")
    assert cli("analyse --json", result).json["reflection"] == []


@pytest.mark.parametrize("line", ["analyse", "export -o a.csv --force"])
def test_the_runs_own_duration_is_a_time_within_it(line, simulate, cli):
    assert cli(f"{line} --to 40.01", simulate(WALL)).code == 0
    assert "from 0 to 40.01 s" in cli(f"{line} --to 40.02", simulate(WALL)).err
