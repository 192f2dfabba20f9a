"""Pictures show the waves at any scale, and put measurements where they belong."""

from pathlib import Path

import numpy as np
import pytest

import wavetank
from wavetank.analysis.measured_profiles import read_heights
from wavetank.errors import InputError
from wavetank.pictures import style
from wavetank.pictures.request import PictureRequest
from wavetank.pictures.summary_names import describe
from wavetank.studies import drawing
from wavetank.studies.opening import saved_run

STANDING = """
geometry: {kind: flat, length: 200, depth: 1000}
initial: {kind: linear, height: 3, wavelength: 100, direction: standing}
time: {duration: 1}
numerics: {modes: 32}
output: {gauges: {x: [200]}, field: false}
"""
OCEAN = "geometry.length=4e5", "geometry.depth=4000", "initial.wavelength=2e5"


def drawn(page, path, **request):
    with style.house_style(pytest.fail), wavetank.open_result(path) as result:
        return drawing.of_result(page, saved_run(result), PictureRequest(**request))


def test_a_deep_tank_is_drawn_as_far_down_as_its_waves_reach(simulate):
    (axes,) = drawn("tank", simulate(STANDING), times=[0.1234]).axes
    assert axes.get_ylim()[0] == pytest.approx(-40)
    assert axes.get_title("left") == "$t$ = 0.1234 s, the bed is 1000 m down"
    assert [(text.get_text(), text.get_ha()) for text in axes.texts] == [("1", "right")]
    assert drawn("tank", simulate(STANDING), y=(-9, 3)).axes[0].get_ylim() == (-9, 3)


def test_an_ocean_is_in_kilometres_and_its_waves_have_a_strip_of_their_own(simulate):
    strip, tank = drawn("tank", simulate(STANDING, *OCEAN)).axes
    assert np.ptp(strip.get_ylim()) == pytest.approx(3.6, rel=0.01)
    assert (tank.get_xlabel(), tank.get_xticklabels()[-1].get_text()) == ("$x$ (km)", "400")
    (bar,) = tank.child_axes
    assert bar.get_ylabel() == "dynamic pressure (kPa)"
    tank.figure.canvas.draw()
    assert "10" in [tick.get_text() for tick in bar.get_yticklabels()]


def test_a_surface_is_that_of_the_time_asked_for(simulate):
    (axes,) = drawn("surface", simulate(STANDING), times=[0]).axes
    x, y = axes.lines[1].get_data()
    assert y == pytest.approx(1.5 * np.cos(2 * np.pi * x / 100), abs=1e-4)


@pytest.mark.parametrize("case", ["piston", "sea", "rise"])
def test_a_spectrum_is_shown_past_its_peak_with_its_legend_outside(case, simulate):
    (axes,) = drawn("spectra", simulate(case)).axes
    frequency, density = axes.lines[0].get_data()
    assert frequency[-1] > 2 * frequency[density.argmax()]
    assert density[-1] < 0.02 * density.max()
    assert not axes.get_legend().get_window_extent().overlaps(axes.get_window_extent())


def test_measured_heights_are_laid_over_the_gauges(simulate, tmp_path):
    (path := tmp_path / "lab.csv").write_text("x (cm);H (cm)\n300;3,3\n340;3,3\n900;1\n")
    heights, _ = drawn("heights", simulate("piston"), measured=[path]).axes
    computed, measured = (line.get_xydata() for line in heights.lines)
    assert computed[:, 1] == pytest.approx(0.03, rel=0.02)
    assert measured[1] == pytest.approx([3.4, 0.033])
    assert heights.get_title("right").startswith("RMS difference 0.003")


@pytest.mark.parametrize(
    ("text", "measure"),
    [
        ("1 0.12 0.01\n2 0.12 0.01", "height"),
        (
            "# x[m] mean_level[cm] (zeta_max-mean)[cm] (zeta_min-mean)[cm]\n1 1 8 -4\n2 1 8 -4",
            "height",
        ),
        ("x,crest,trough,MWL\n1,0.08,0.04,0.01\n2,0.08,0.04,0.01", "height"),
        ("set-up (mm),h (m),x,H_rms (cm)\n10,0.4,1,12\n10,0.3,2,12", "Hrms"),
        ("distance,max wave height,mean level\n1,0.12,0.01\n2,0.12,0.01", "Hmax"),
    ],
)
def test_a_table_of_heights_is_read_by_its_headings(text, measure, tmp_path):
    (path := tmp_path / "lab.txt").write_text(text)
    found = read_heights(path, (), (0, 5), lambda warning: None)
    assert np.array(found[1:4]) == pytest.approx(np.array([[1, 2], [0.12] * 2, [0.01] * 2]))
    assert found.measure == measure
    with pytest.raises(InputError, match="miss the picture's, from 10 to 20 m"):
        read_heights(Path(path), (), (10, 20), lambda warning: None)


@pytest.mark.parametrize(
    ("name", "words", "unit"),
    [
        ("wavemaker.motion.period", "wave period", "s"),
        ("damping.beach.start", "beach start", "m"),
        ("gauge12_Tm_10", "spectral period Tm−1,0 at gauge 12", "s"),
        ("load_sea_wall_force_x_max", "greatest horizontal force on sea_wall", "N/m"),
    ],
)
def test_a_sweeps_axes_are_in_words(name, words, unit):
    assert describe(name) == (words, unit)
