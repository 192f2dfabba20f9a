"""Several waves at once, random seas and sharp edges, as a run's start."""

from contextlib import nullcontext

import numpy as np
import pytest

import wavetank
from scripts.validation.initial_waves import Sea, run_up, skewness, third_order_run_up, variances
from tests.measures import elevation
from wavetank.setup.plan import make_plan, verify

TANK = """
geometry: {kind: flat, length: 40, depth: 1}
time: {duration: 0.01}
output: {gauges: {x: [10, 20, 30]}, field: false, surface: &ends {interval: 1}, diagnostics: *ends}
"""


def test_two_solitary_waves_that_meet_reach_the_third_order_run_up(tmp_path):
    """What is left over must be of the fourth order."""
    a, b = 0.2, 0.1
    expected = third_order_run_up(a, b)
    assert run_up(tmp_path, a, b) == pytest.approx(expected, abs=a * b * (a + b) ** 2 / 2)


def test_a_random_sea_keeps_its_spectrum_and_has_the_skewness_of_second_order(tmp_path):
    sea = Sea(depth=1.5, height=0.12, wavelengths=24)
    surfaces = sea.surfaces(tmp_path, periods=12)
    assert 4 * surfaces[0].std() == pytest.approx(sea.height, rel=1e-3)
    last = sea.in_bands(variances(surfaces[-16:]))
    assert last == pytest.approx(sea.in_bands(sea.target()), rel=0.08)
    assert skewness(surfaces) == pytest.approx(sea.expected_skewness(), rel=0.1)


@pytest.mark.parametrize(("depth", "direction"), [(3, "right"), (0.2, "left")])
def test_a_narrow_sea_sheds_no_free_harmonics(simulate, depth, direction):
    """Free waves would beat with the bound ones. From a linear start, those begin at nothing."""
    x = np.arange(256) * 16 / 256
    result = simulate(f"""
        geometry: {{kind: flat, length: 16, depth: {depth}, ends: periodic}}
        initial: {{kind: irregular, peak_period: 1, significant_height: 0.01, band: [0.9, 1.1],
                   direction: {direction}}}
        time: {{duration: 3}}
        output: {{gauges: {{x: {x.tolist()}}}, field: false}}
    """)
    spectra = np.fft.rfft(elevation(result))
    peak = np.abs(spectra[0]).argmax()
    for part in (slice(1, peak // 3), slice(8 * peak // 5, 5 * peak // 2)):
        size = np.linalg.norm(spectra[:, part], axis=1)
        assert np.ptp(size) < 0.1 * size.mean()
    turned = np.angle(spectra[1, peak] / spectra[0, peak])
    assert (turned < 0) == (direction == "right")


def test_a_sea_from_a_file_lies_still_at_the_walls_and_follows_its_seed(simulate, tmp_path):
    (tmp_path / "s.csv").write_text("f (Hz),S (cm^2/Hz)\n0.8,0\n1,1\n1.2,0\n")
    case = TANK + "initial: {kind: irregular, file: s.csv}"
    first, again, other = (simulate(case, f"initial.seed={n}")["surface"] for n in (1, 1, 2))
    x, y = first["x"][0], first["y"][0]
    assert y[np.abs(x - 20) < 17].std() == pytest.approx(0.2**0.5 / 100, rel=0.1)
    assert np.abs(y[np.abs(x - 20) > 19.8]).max() < 0.01 * y.max()
    assert np.array_equal(y, again["y"][0])
    assert abs(np.corrcoef(y, other["y"][0])[0, 1]) < 0.6


@pytest.mark.parametrize(
    ("change", "is_refused", "words"),
    [
        ("initial.significant_height=0.3", True, "would be breaking from the start"),
        ("geometry.depth=0.06", True, "second-order theory cannot describe it"),
        ("geometry.depth=0.08", False, "will shed free harmonics"),
        ("geometry.length=8", True, "5.13 peak wavelengths long"),
        ("geometry.length=1e4", True, "the limit is 20,000"),
        ("initial.band=[5,6]", True, "initial.band: the band from 5 to 6 Hz holds none"),
        ("initial.significant_height=null", True, "give significant_height"),
        ("geometry={kind: smooth, length: 40, depth: 1-x/50}", False, "made for 1 m of water"),
    ],
)
def test_a_sea_that_cannot_start_cleanly_is_told_why(write_case, change, is_refused, words):
    case = write_case(TANK + "initial: {kind: irregular, peak_period: 1, significant_height: 0.03}")
    with pytest.raises(wavetank.InputError, match=words) if is_refused else nullcontext():
        (warning,) = verify(wavetank.load_case(case, [change])).site.findings.warnings
        assert words in warning


@pytest.mark.parametrize("source", ["elevation: 0.1 * step(15 - x)", "file: dam.csv"])
def test_a_dam_is_rounded_at_its_edge_alone(cli, write_case, tmp_path, source):
    x = np.sort([*range(41), 15.001])
    np.savetxt(tmp_path / "dam.csv", np.column_stack([x, 0.1 * (x <= 15)]), delimiter=",")
    case = write_case(TANK + f"initial: {{kind: profile, {source}}}")
    outcome = cli("run", case, "-o", "r.h5", "--set", "geometry.depth=0.25")
    assert outcome.code == 0
    assert "edge at x = 15 m is too sharp for the tank, so it was rounded over 0.1 m" in outcome.err
    x, y = (wavetank.open_result("r.h5")["surface"][name][0] for name in "xy")
    assert np.abs(y - 0.1 * (x < 15))[np.abs(x - 15) > 0.3].max() < 1e-5
    assert wavetank.open_result("r.h5")["diagnostics"]["volume"][0] == pytest.approx(11.5, abs=1e-4)
    assert np.ptp(np.interp([-0.09, -0.01], -y[abs(x - 15) < 0.1], x[abs(x - 15) < 0.1])) == (
        pytest.approx(0.1, abs=0.005)
    )


def test_a_steep_but_smooth_edge_is_left_as_it_is(write_case):
    case = write_case(TANK + "initial: {kind: profile, elevation: 0.05 * tanh((x - 15) / 0.025)}")
    assert not make_plan(wavetank.load_case(case)).warnings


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


def test_a_wave_that_touches_a_wall_draws_a_warning(write_case):
    case = write_case(TANK + "initial: {kind: solitary, height: 0.1, position: 3}")
    assert "will not start cleanly" in make_plan(wavetank.load_case(case)).warnings[0]
