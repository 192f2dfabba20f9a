"""A laboratory's table of gauges, in place of a result."""

import math

import numpy as np
import pytest

from tests.analysis.test_pictures import texts
from tests.measures import group_speed, wavenumber

TIME = 0.04 * np.arange(3000)
BEFORE, BEHIND = np.array([5, 5.3, 5.8]), np.array([20, 20.2, 20.5])
PLACES = "--x 5,5.3,5.8,20,20.2,20.5 --depth 1,1,1,0.3,0.3,0.3"
REGULAR, SEA = np.array([1 / 1.5]), np.arange(60, 110) / 120


def waves(x, depth, frequency, sizes):
    """By time and place. A negative depth sends them to the left."""
    k = np.array([wavenumber(1 / each, abs(depth)) for each in frequency]) * np.sign(depth)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(k.size))
    parts = (0.05 / math.sqrt(k.size) * sizes * phases)[:, None] * np.exp(-1j * np.outer(k, x))
    return (np.exp(2j * np.pi * np.outer(TIME, frequency)) @ parts).real


def flume(frequency, lost=0.0):
    """A step that reflects 0.3 of the height, and passes on all but `lost` of the energy."""
    slowing = np.array([group_speed(1 / f, 1) / group_speed(1 / f, 0.3) for f in frequency])
    passed = np.sqrt((1 - 0.3**2 - lost) * slowing)
    before = waves(BEFORE, 1, frequency, 1) + waves(BEFORE - 25, -1, frequency, 0.3)
    write(np.column_stack([TIME, before, waves(BEHIND - 13, 0.3, frequency, passed)]))
    return math.sqrt(np.mean(passed**2))


def write(table, header="", form="%.9g"):
    np.savetxt("lab.csv", table, form, ",", header=header, comments="")


@pytest.mark.parametrize(("case", "within"), [("piston", 2e-3), ("sea", 1e-8)])
def test_exported_gauges_have_the_figures_of_their_result(case, within, simulate, cli):
    computed = cli("analyse --json", simulate(case)).json
    assert cli("export -o lab.csv", simulate(case)).code == 0
    measured = cli("analyse --json lab.csv --depth 0.5 --from", computed["window"][0]).json
    assert list(measured) == list(computed)
    for ours, theirs in zip(computed["gauges"], measured["gauges"], strict=True):
        assert list(ours) == list(theirs)
        for key in {key for key in ours if ours[key] is not None} - {"phases", "name"}:
            assert theirs[key] == pytest.approx(ours[key], rel=within, abs=within * 1e-3), key
    (ours,), (theirs,) = computed["reflection"], measured["reflection"]
    assert theirs["coefficient"] == pytest.approx(ours["coefficient"], rel=10 * within)


@pytest.mark.parametrize(("frequency", "within"), [(REGULAR, 1e-3), (SEA, 0.02)])
@pytest.mark.parametrize("lost", [0, 0.4])
def test_transmission_and_the_balance_of_energy(frequency, within, lost, cli):
    passed = flume(frequency, lost)
    found = cli(f"analyse lab.csv {PLACES} --json").json["transmission"]
    assert (found["gauges"], found["gauges_behind"]) == ([1, 2, 3], [4, 5, 6])
    assert found["coefficient"] == pytest.approx(passed, rel=within)
    assert found["reflected_energy"] == pytest.approx(0.09, abs=within / 2)
    assert found["balance"] == pytest.approx(1 - lost, rel=2 * within)


def test_one_gauge_behind_gives_a_transmission_and_a_warning(cli):
    passed = flume(REGULAR)
    outcome = cli(f"analyse lab.csv {PLACES} --gauge 1,2,3,5 --json")
    assert outcome.json["transmission"]["coefficient"] == pytest.approx(passed, rel=1e-3)
    assert "to be going onward" in outcome.err


def test_more_energy_than_came_in_is_warned_of(cli):
    flume(REGULAR, lost=-0.2)
    assert "120% of the incident energy" in cli(f"analyse lab.csv {PLACES}").err


@pytest.mark.parametrize("frequency", [REGULAR, SEA])
def test_the_two_wave_trains_are_recovered_through_time(frequency, cli):
    flume(frequency)
    assert cli(f"export lab.csv {PLACES} --what reflection -o trains.csv").code == 0
    time, *found = np.loadtxt("trains.csv", delimiter=",", skiprows=1).T
    rows = (time / 0.04).round().astype(int)
    exact = waves(BEFORE, 1, frequency, 1), waves(BEFORE - 25, -1, frequency, 0.3)
    assert time.size > 0.9 * TIME.size
    for ours, theirs in zip(found, exact, strict=True):
        assert np.abs(ours - theirs[rows, 0]).max() < 0.01 * exact[0].max()


def test_uneven_and_rounded_times_give_the_same_wave(cli):
    jittered = TIME + 0.015 * np.random.default_rng(1).uniform(-1, 1, TIME.size)
    for true, written in (jittered, jittered), (TIME / 5.12, (TIME / 5.12).round(3)):
        write(np.column_stack([written, 50 * np.sin(math.tau * true / 1.5)]), "t (s),WG1 (mm)")
        (gauge,) = cli("analyse lab.csv --json").json["gauges"]
        assert (gauge["Hmean"], gauge["Tz"]) == pytest.approx((0.1, 1.5), rel=1e-3)
        assert gauge["x"] is None


def test_a_column_without_time_takes_an_interval_and_a_unit(cli):
    write(5 * np.sin(math.tau * TIME / 1.5))
    assert "Give the --interval" in cli("analyse lab.csv").err
    assert "give its --unit" in cli("analyse lab.csv --interval 0.04 --depth 0.5").err
    (gauge,) = cli("analyse lab.csv --interval 0.04 --unit cm --json").json["gauges"]
    assert (gauge["H"], gauge["Tp"]) == pytest.approx((0.1, 1.5), rel=1e-3)


def test_what_is_untidy_in_a_table_is_said(cli):
    wave = 0.05 * np.sin(math.tau * TIME / 1.5)
    table = np.column_stack([wave + 0.8, TIME, wave])[np.r_[:100, 99, 100:500, 600:3000]]
    table[900, 0] = 0
    write(table, "WG x=250 cm,time,paddle")
    outcome = cli("analyse lab.csv --json")
    assert [gauge["x"] for gauge in outcome.json["gauges"]] == [2.5]
    assert outcome.json["gauges"][0]["crest"] < 0.2 < -outcome.json["gauges"][0]["trough"]
    for words in (
        "'paddle'",
        "is taken off",
        "lab.csv:902: WG x=250 leaps",
        "lab.csv:102: the time stays",
        "lab.csv:503: the time j",
    ):
        assert words in outcome.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            "analyse --x 1,2",
            "--x gives 2 positions, but lab.csv has 3 columns of elevation: a, b, c",
        ),
        ("analyse --depth 1,2", "--depth gives 2 depths"),
        ("analyse --depth 0", "not a depth"),
        ("analyse --x 1:5", "not a list of lengths"),
        ("analyse --gauge 4", "It has 3 gauges"),
        ("analyse --from 9", "from 0 to 3.96 s"),
        ("analyse --unit V", "not a unit of length"),
        ("analyse --interval 0.1", "has a column of time"),
        ("analyse --columns time", "no column of elevation"),
        ("analyse --columns time,d", "no column named 'd'"),
        ("analyse --split 0", "not a frequency"),
        ("plot -o a.png --what tank", "needs a result"),
        ("plot -o a.png --what heights", "Give --x"),
        ("plot -o a.png --what reflection", "needs --x and --depth"),
        ("export -o a.csv --what probes", "Choose from gauges or reflection"),
        ("export --force -o lab.csv", "is an input"),
    ],
)
def test_a_mistake_exits_2_and_says_what_there_is(line, message, cli, tmp_path):
    write(np.column_stack([TIME, waves(BEFORE, 1, REGULAR, 1)])[:100], "time,a,b,c")
    outcome = cli(line, "lab.csv")
    assert (outcome.code, message in outcome.err) == (2, True), outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["lab.csv"]


def test_a_table_is_drawn_with_its_own_names(cli):
    write(np.column_stack([TIME, waves(BEFORE[:1], 1, SEA, 1)]), "time,$WG_1")
    assert cli("plot lab.csv --what exceedance -o a.svg").code == 0
    assert {"Rayleigh", "probability of exceedance"} < {*texts()}
    assert any(text.startswith("$WG_1 (") for text in texts())


def test_mase_and_kirbys_waves_have_mhkits_figures_and_lean_forward_in_the_surf(reference, cli):
    line = "analyse --interval 0.05 --unit cm --json"
    files = (reference / "lab" / "mase_kirby" / f"r2d{depth}.dat" for depth in ("470", "050"))
    toe, surf = (cli(line, file).json["gauges"][0] for file in files)
    assert toe["Tp"] == pytest.approx(1, rel=0.02)
    # By MHKiT 1.1.2, from Welch's spectrum with segments of 4096 rows.
    assert (toe["waves"], surf["waves"]) == (856, 817)
    assert (toe["Tm01"], surf["Tm01"]) == pytest.approx((0.8702, 0.6934), rel=0.01)
    assert (toe["Tm_10"], surf["Tm_10"]) == pytest.approx((0.9759, 1.4440), rel=0.01)
    assert abs(toe["asymmetry"]) < 0.1 < 0.7 < -surf["asymmetry"]
    assert surf["Hm0_long"] > 2 * toe["Hm0_long"]
