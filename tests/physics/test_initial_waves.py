"""Several waves at once, random seas and sharp edges, as a run's start."""

import numpy as np
import pytest

import wavetank
from tests.measures import elevation

TANK = """
geometry: {kind: flat, length: 40, depth: 1}
time: {duration: 0.01}
output: {gauges: {x: [10, 20, 30]}, field: false}
"""


def test_two_solitary_waves_that_meet_reach_the_third_order_run_up(simulate):
    """Su and Mirie (1980). What is left over must be of the fourth order."""
    a, b = 0.2, 0.1
    result = simulate(f"""
        geometry: {{kind: flat, length: 90, depth: 1}}
        initial:
          - {{kind: solitary, height: {a}, position: 24.1}}
          - {{kind: solitary, height: {b}, position: 65, direction: left}}
        time: {{duration: 7}}
        output: {{gauges: {{x: {np.linspace(44, 46, 41).tolist()}, interval: 0.005}}, field: false}}
    """)
    expected = a + b + a * b / 2 + 3 / 8 * a * b * (a + b)
    assert elevation(result).max() == pytest.approx(expected, abs=a * b * (a + b) ** 2 / 2)


def test_each_wave_of_a_list_has_its_own_file_and_the_result_keeps_them(cli, write_case, tmp_path):
    (tmp_path / "a.csv").write_text("x (m),eta (cm)\n0,0\n10,2\n20,0\n40,0\n")
    (tmp_path / "b.csv").write_text("x (m),eta (mm)\n0,0\n30,30\n40,0\n")
    case = write_case(
        TANK + "initial: [{kind: profile, file: a.csv}, {kind: profile, file: b.csv}]"
    )
    assert cli("run", case, "-o", "r.h5").code == 0
    assert elevation(wavetank.open_result("r.h5"))[0] == pytest.approx([0.03, 0.02, 0.03], abs=1e-3)
    again = "run", case, "-o", "r.h5", "--resume", "--set", "time.duration=0.02"
    assert cli(*again).code == 0
    (tmp_path / "b.csv").write_text("x,eta\n0,0\n30,0.01\n40,0\n")
    assert "initial.1.file: " in cli(*again).err
    assert cli("export r.h5 --x 10 --y -0.5 -o flow.csv").code == 0


def test_the_mistakes_of_every_wave_are_listed_by_its_number(cli, write_case):
    waves = """initial:
  - {kind: solitary, height: 0.9, position: 9}
  - {kind: packet, height: 0.1, period: 1, width: 2, position: 50}
  - {kind: profile, elevation: y}
  - {kind: solitry, hieght: 0.1, position: 9}
"""
    case = write_case(TANK + waves)
    err = cli("check", case).err
    assert ":7: initial.2.elevation: 'y' is not a name" in err
    assert ":8: initial.3.kind: 'solitry' is not a kind of initial. Did you mean solitary?" in err
    assert ":8: initial.3.hieght: is not a key. Did you mean height?" in err
    err = cli("check", case, "--set", "initial.3=null", "--set", "initial.2=null").err
    assert "initial.0.height: 0.9 m is too high" in err
    assert "initial.1.position: 50 m is outside" in err


def test_a_wave_that_touches_a_wall_draws_a_warning(cli, write_case):
    case = write_case(TANK + "initial: {kind: solitary, height: 0.1, position: 3}")
    assert "will not start cleanly" in cli("check", case).err
