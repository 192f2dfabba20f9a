"""What `check` says of the waves to come, held against the waves that come."""

import re
from pathlib import Path

import numpy as np
import pytest

import wavetank
from tests.measures import harmonics, incident_and_reflected, wavenumber
from wavetank.case.load import case_from_text
from wavetank.parts.moving_bed.part import MovingBed
from wavetank.results.summary import conservation
from wavetank.setup.plan import make_plan, verify

CONFIGS = Path(__file__).parents[2] / "configs"
FLUME = """
geometry: {kind: flat, length: 16, depth: 0.5}
wavemaker: {kind: piston, motion: {kind: regular, period: 2, height: 1e-4}}
damping: {beach: {start: 13, end: 16}}
time: {duration: 100}
numerics: {tolerance: 1e-5}
output: {gauges: {x: [8, 8.4, 9]}, surface: false, field: false}
"""
SEA = "wavemaker.motion={kind: irregular, peak_period: 1.6, significant_height: 1e-4}"
BED = """
geometry: {{kind: smooth, length: 16, depth: "1 - exp(-(x - 8)^2) * {rise}"}}
time: {{duration: {duration}}}
output: {{field: false, surface: {{interval: 0.1}}}}
"""


def stated(pattern, text):
    found = re.search(pattern, text)
    assert found, text
    return float(found[1])


def warnings_of(path, *overrides):
    return " ".join(make_plan(wavetank.load_case(path, overrides)).warnings)


@pytest.mark.parametrize(
    "beach", ["{start: 13, end: 16}", "{start: 10, end: 16, strength: 0.3}", "{start: 12, end: 13}"]
)
def test_a_poor_beach_is_warned_of_with_the_reflection_that_it_gives(beach, simulate):
    result = simulate(FLUME, f"damping.beach={beach}")
    first = harmonics(result["gauges"], "elevation", 2, 84)[0]
    incident, reflected = incident_and_reflected(first, result["gauges"]["x"], wavenumber(2, 0.5))
    expected = stated(r"reflect about (\d+)%", result.warnings[0]) / 100
    assert expected == pytest.approx(reflected / incident, abs=0.015)


def test_a_seas_reflection_is_that_of_its_whole_spectrum(simulate, cli):
    result = simulate(FLUME, SEA, "damping.beach.start=14.5", "time.duration=150")
    measured = cli("analyse --json", result.path).json["reflection"][0]["coefficient"]
    assert stated(r"about (\d+)%", result.warnings[0]) / 100 == pytest.approx(measured, abs=0.03)


def test_a_beach_of_the_length_advised_draws_no_warning(write_case):
    case = write_case(FLUME)
    length = stated(r"make it (\S+) m", warnings_of(case))
    assert length < 2.5 * 2 * np.pi / wavenumber(2, 0.5)
    assert not warnings_of(case, f"damping.beach.start={16 - length}")


def test_water_behind_a_beach_that_absorbs_all_makes_no_difference(write_case):
    case = write_case(FLUME)
    abrupt = "damping.beach.end=14"
    near, far = (warnings_of(case, abrupt, f"geometry.length={x}") for x in (50, 2000))
    assert "will reflect" in far
    assert near == far


def test_a_beach_on_the_left_is_judged_like_one_on_the_right(write_case):
    packet = "initial={kind: packet, period: 2, height: 1e-3, position: 8, width: 2}"
    beaches = "damping.beach=[{start: 13, end: 16}, {start: 3, end: 0}]"
    text = warnings_of(write_case(FLUME), "wavemaker=null", packet, beaches)
    right, left = re.findall(r"beach\.\d: (this beach .*? height)", text)
    assert left == right


@pytest.mark.parametrize(
    ("motion", "warnings"),
    [
        ("kind: regular, height: 0.1", 1),
        ("kind: regular, height: 0.1, order: 2", 1),
        ("kind: regular, height: 0.03", 0),
        ("kind: regular, height: 0.03, order: 2", 0),
        ("kind: steady, height: 0.1", 0),
    ],
)
def test_a_sinusoid_at_a_high_ursell_number_is_warned_of_once(motion, warnings, write_case):
    overrides = f"wavemaker.motion={{period: 4, {motion}}}", "damping=null"
    assert warnings_of(write_case(FLUME), *overrides).count("kind: steady") == warnings


@pytest.mark.parametrize("rise", ["0.003 * min(t, 0.1) * 10", "0.1 * (1 - cos(t)) / 2"])
def test_a_moving_bed_makes_waves_as_high_as_check_says(rise, write_case, cli):
    case = write_case(BED.format(rise=rise, duration=2.5))
    height = stated(r"about (\S+) m high", cli("check", case).out)
    surface = wavetank.run(wavetank.load_case(case), "bed.h5")["surface"]["y"]
    assert height == pytest.approx(np.ptp(surface, axis=1).max(), rel=0.1)


@pytest.mark.parametrize(
    ("rise", "duration"),
    [
        ("1.2 * sin(2*pi*t)", 32),
        ("1.001 * sin(256*pi*t)", 64),
        ("1.2 * exp(-((t - 731.3) / 0.05)^2)", 3000),
        ("1.2 * step(t - 73.3) * step(73.301 - t)", 100),
    ],
)
def test_a_bed_that_pierces_the_surface_between_even_samples_is_refused(rise, duration, write_case):
    text = BED.format(rise=rise, duration=duration)
    with pytest.raises(wavetank.InputError, match=r"a depth of -0\.(2|001) m at x = 8 m"):
        wavetank.load_case(write_case(text))
    assert verify(case_from_text(text, {}, "old.h5")).part(MovingBed).survey.least.depth < 0


@pytest.mark.parametrize("current", [0, 0.6, -0.4])
@pytest.mark.parametrize("wave", ["linear, height: 0.001", "steady, height: 0.25, direction: left"])
def test_the_period_is_the_one_that_a_gauge_sees(wave, current, write_case, cli):
    case = write_case(f"""
        physics: {{current: {current}}}
        geometry: {{kind: flat, length: 3, depth: 0.6, ends: periodic}}
        initial: {{kind: {wave}, wavelength: 3}}
        time: {{duration: 6}}
        numerics: {{modes: 64}}
        output: {{gauges: {{x: [1]}}, surface: false, field: false}}
    """)
    period = stated(r"period (\S+) s", cli("check", case).out)
    assert cli("run -o current.h5", case).code == 0
    assert period == pytest.approx(cli("analyse --json current.h5").json["period"], abs=0.006)


@pytest.mark.parametrize("example", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.stem)
def test_each_example_starts_its_waves_and_keeps_its_energy_budget(example, tmp_path):
    whole = make_plan(wavetank.load_case(example))
    share = 0.01 if whole.description.bed_moves else 0.1  # a moving bed's steps are slow
    duration = min(share * whole.case.settings.time.duration, 3 * whole.sources[0].period)
    records = (
        f"{{surface: {{interval: {duration / 4}}}, diagnostics: {{interval: {duration / 4}}}}}"
    )
    overrides = f"time.duration={duration}", f"output={records}", "output.field=false"
    result = wavetank.run(wavetank.load_case(example, overrides), tmp_path / "example.h5")
    assert result.warnings == whole.warnings
    assert not whole.warnings or example.stem == "paper_overturning"

    # Waves that are made grow from nothing, and a steep sinusoid rises on its way to breaking.
    least = 0.9 if whole.case.settings.initial else 0
    height = np.ptp(result["surface"]["y"], axis=1).max()
    assert least < height / whole.sources[0].large_height < 1.3
    energy, work, lost = (result["diagnostics"][key] for key in ("energy", "work", "dissipated"))
    assert energy - energy[0] + lost == pytest.approx(work, abs=0.01 * np.abs(energy).max())


@pytest.mark.parametrize("current", [1.7, -0.9])
def test_a_current_does_not_dilute_the_loss_of_the_waves_energy(current, simulate):
    """The current holds about a thousand times the waves' energy.

    Damping takes the waves' momentum and their mean level too. Seen from the bed, that multiplies
    the loss by 1 + s + s²/2, where s is the current over the phase speed, which is never under ½.
    """
    case = """
        geometry: {kind: flat, length: 2, depth: 1, ends: periodic}
        initial: {kind: linear, height: 0.02, wavelength: 0.5}
        damping: {modal: {cutoff: 0, strength: 0.2}}
        numerics: {modes: 16}
        time: {duration: 2}
    """
    runs = simulate(case), simulate(case, f"physics.current={current}")
    still, moving = (conservation(run["diagnostics"])["modal_share"] for run in runs)
    s = current / np.sqrt(9.81 / (4 * np.pi))
    assert moving == pytest.approx(still * (1 + s + s**2 / 2), rel=0.05)
    assert all(any("modal damping took" in text for text in run.warnings) for run in runs)


@pytest.mark.parametrize(
    "waves",
    [
        "wavemaker: {kind: piston, motion: {kind: regular, period: 1.5, height: 0.15}}",
        "initial: {kind: solitary, height: 0.35, position: 10}",
    ],
)
def test_a_run_takes_as_many_steps_as_check_says(waves, write_case, cli):
    case = write_case(f"""
        geometry: {{kind: flat, length: 20, depth: 1}}
        {waves}
        time: {{duration: 10}}
        output: {{surface: false, field: false, diagnostics: {{interval: 5}}}}
    """)
    stated = re.search(r"in (\d+) to (\d+) steps", cli("check", case).out.replace(",", ""))
    least, most = map(int, stated.groups())
    assert cli("run", case).code == 0
    assert least < cli("info --json case.h5").json["steps"] < most < 4 * least
