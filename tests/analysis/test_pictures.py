import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import wavetank
from wavetank.pictures import style, sweep, traces
from wavetank.pictures.request import PictureRequest
from wavetank.studies import drawing
from wavetank.studies.opening import saved_run

SUMMARY = """member,initial.period,title,status,wall_seconds,reflection,gauge1_Hm0
0,5,'=$a_$,finished,1,0.2,0.1
1,4,'=$a_$,finished,1,0.1,0.1
2,6,'=$a_$,failed,1,,
3,4,plain,finished,1,0.3,0.1
"""


def texts(path="a.svg"):
    """matplotlib notes each piece of text in a comment."""
    return [part.partition(" -->")[0] for part in Path(path).read_text().split("<!-- ")[1:]]


@pytest.mark.parametrize("case", ["overturned", "still"])
@pytest.mark.filterwarnings("error", "ignore::wavetank.WavetankWarning")
def test_every_result_has_an_overview(case, simulate, cli):
    outcome = cli("plot -o a.svg", simulate(case))
    assert outcome.code == 0, outcome.err
    assert ("failed" in outcome.err) == (case == "overturned")
    assert "Energy budget" in texts()


@pytest.mark.parametrize(
    ("case", "line", "label"),
    [
        ("piston", "--time 20.1", "dynamic pressure (Pa)"),
        ("rise", "--time 0.7", "dynamic pressure (Pa)"),
        ("piston", "--what budget", "work done"),
        ("piston", "--what spacetime --from 28 --x 2:4", "Surface elevation"),
        ("bare", "--what overview", "spectral tail"),
        ("sea", "--what spectra", "target"),
    ],
)
@pytest.mark.filterwarnings("error", "ignore::wavetank.WavetankWarning")
def test_each_picture_is_labelled(case, line, label, simulate, cli):
    outcome = cli(f"plot {line} -o a.svg", simulate(case))
    assert outcome.code == 0, outcome.err
    assert label in texts()


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("new/a.pdf", b"%PDF")])
def test_a_case_is_drawn_before_any_run(name, start, simulate, cli):
    assert cli("plot -o", name, simulate("piston").with_name("case.yaml")).code == 0
    assert Path(name).read_bytes().startswith(start)


def colours_at(path, stretch, points):
    with style.house_style(pytest.fail):
        figure = drawing.of_result(
            "tank", saved_run(wavetank.open_result(path)), PictureRequest(x=stretch)
        )
        figure.canvas.draw()
    image = np.asarray(figure.canvas.buffer_rgba())[::-1, :, :3]
    pixels = figure.axes[-1].transData.transform(points).astype(int)
    return ["#" + image[row, column].tobytes().hex() for column, row in pixels]


def test_water_fills_the_nook_under_an_overhang(simulate):
    points = [(4.6, -0.95), (4.92, -0.985), (4.8, -0.65)]
    under, nook, solid = colours_at(simulate("overhang"), (3.5, 5.5), points)
    assert solid == style.SOLID
    assert under == nook not in (style.SOLID, "#ffffff")


def test_there_is_air_under_an_overturning_crest(simulate):
    surface = wavetank.open_result(simulate("overturned"))["surface"]
    x, y = surface.read("x", -1), surface.read("y", -1)
    tip, *_, hollow = np.flatnonzero(np.diff(x) < 0)
    between = (x[tip] + x[hollow]) / 2
    points = [(between, y[hollow]), (between, y[tip])]
    air, water = colours_at(simulate("overturned"), (x[tip] - 1.5, x[tip] + 1.5), points)
    assert air == "#ffffff" != water


def test_decimating_a_long_record_keeps_its_extremes():
    table = np.column_stack([np.arange(500_000.0), np.zeros(500_000)])
    table[[123_457, 400_001], 1] = 3, -2
    line = traces.outline(table.__getitem__, range(len(table)), 2)
    assert len(line) <= 6000
    assert (line[:, 1].max(), line[:, 1].min()) == (3, -2)


@pytest.mark.parametrize(("unit", "scale", "datum"), [("mm", 1000, 0), ("m", 1, 0.5)])
def test_a_measured_file_is_laid_over_its_gauge(unit, scale, datum, simulate, cli):
    gauges = wavetank.open_result(simulate("piston"))["gauges"]
    level = datum + scale * 1.1 * gauges["elevation"][:, 1]
    table = np.column_stack([gauges["time"], 0 * level, level])
    np.savetxt("lab.txt", table, delimiter=";", header=f"t;other;wave ({unit})", comments="")
    line = "--gauge 2 --measured lab.txt --columns t,wave -o a.svg"
    outcome = cli(f"plot {line}", simulate("piston"))
    difference = 0.1 * gauges["elevation"][:, 1].std()
    assert f"lab.txt: correlation 1.000, RMS difference {difference:.2g} m" in texts()
    assert ("taken off" in outcome.err) == bool(datum)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("0 1 2\n1 1 2\n", "2 elevation columns after the time, for 1 gauge"),
        ("0 1\n2 1\n1 1\n", "lab.txt:3: the time goes back"),
        ("100 1\n101 2\n", "misses the records from 0 to 32 s"),
    ],
)
def test_a_measured_file_that_does_not_fit_is_refused(table, message, simulate, cli):
    Path("lab.txt").write_text(table)
    outcome = cli("plot --gauge 1 --measured lab.txt -o a.png", simulate("piston"))
    assert (outcome.code, message in outcome.err) == (2, True)


def test_a_measured_file_in_an_unnamed_unit_is_warned_of(simulate, cli):
    Path("lab.txt").write_text("wave,Time_s\n15,10\n-15,10.5\n")
    outcome = cli("plot --gauge 1 --measured lab.txt -o a.svg", simulate("piston"))
    assert (outcome.code, "not in metres" in outcome.err) == (0, True)


def test_a_laboratory_file_is_read_as_it_was_saved(reference, simulate, cli):
    (table,) = (reference / "lab" / "dingemans_bar").glob("*.csv")
    line = "--gauge 1,2 --columns 1,2,3 -o a.svg --measured"
    assert "taken off" in cli(f"plot {line}", table, simulate("piston")).err
    assert sum("correlation" in text for text in texts()) == 2


def test_a_sweep_has_a_curve_for_each_value_of_the_other_keys(cli, tmp_path):
    (tmp_path / "summary.csv").write_text(SUMMARY)
    warnings = []
    (axes,) = sweep.sweep_figure(tmp_path, None, None, [], [], warnings.append).axes
    curves = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    assert curves[r"title = =\$a_\$"].get_xydata().tolist() == [[4, 0.1], [5, 0.2]]
    assert (axes.get_xlabel(), len(curves)) == ("initial wave period (s)", 2)
    assert "for 1 member of 4" in warnings[0]
    assert cli("plot . --against title --column gauge1_Hm0 -o a.svg").code == 0
    assert "significant wave height Hm0 at gauge 1 (m)" in texts()
    assert "Did you mean gauge1_Hm0?" in cli("plot . --column gauge1_hmo -o a.svg").err


def test_a_folder_that_is_no_sweep_is_refused(cli):
    outcome = cli("plot . -o a.png")
    assert (outcome.code, "wavetank sweep" in outcome.err) == (2, True)


def test_a_gif_has_every_frame_and_they_move(simulate, cli):
    outcome = cli("animate --from 31 --interval 0.25 --fps 10 -o a.gif", simulate("piston"))
    assert "in 5 frames" in outcome.out
    with Image.open("a.gif") as film:
        assert (film.n_frames, film.info["duration"], film.info["loop"]) == (5, 100, 0)
        frames = []
        for number in (0, 2, 4):
            film.seek(number)
            frames.append(np.asarray(film.convert("RGB"), dtype=float))
    half_period, period = (np.abs(frame - frames[0]).mean() for frame in frames[1:])
    assert half_period > 5 * period


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
def test_an_mp4_may_have_any_name(simulate, cli):
    assert cli("animate --interval 1 -o ./-a:b%d.mp4", simulate("rise")).code == 0
    assert Path("-a:b%d.mp4").read_bytes()[4:8] == b"ftyp"


def test_an_mp4_without_ffmpeg_is_refused(simulate, cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    outcome = cli("animate -o a.mp4", simulate("piston"))
    assert (outcome.code, "use .gif" in outcome.err) == (2, True)
