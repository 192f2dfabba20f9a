"""What a file says of itself is followed or refused: its units, its names and its shape."""

import datetime
import math
import re

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.case.test_inputs import BASE, COMPONENTS, POLYGON, PROFILE, SIGNAL, SPECTRUM, motion
from wavetank import InputError, load_case
from wavetank.analysis.measured import read_measurements
from wavetank.batch.variations import expand
from wavetank.case.load import case_from_text, read_case
from wavetank.parts.paddle.part import Paddle
from wavetank.setup.plan import verify
from wavetank.tables.units import factor

TWO = "\n0,0.5\n1,0.5\n2,0.5\n3,0.25\n"
THREE = "\n0,7,0.5\n1,7,0.5\n2,7,0.5\n3,8,0.25\n"
ONE = motion("kind: signal, interval: 0.1")
BUOY = "#YY MM DD hh .05 .10 .15 .20\n2001 02 03 00 0.1 2.0 1.0 0.3\n"
TAU = math.tau


@pytest.fixture
def load(write):
    def load_with(section, content):
        write("a.csv", content)
        return read_case(write("c.yaml", BASE), [section])

    return load_with


def values_of(case):
    (table,) = case.inputs.values()
    return table.values


@pytest.mark.parametrize(
    ("given", "wanted", "expected"),
    [
        ("Inches", "m", 0.0254),
        ("ft/min", "m/s", 0.00508),
        ("cm s⁻¹", "m/s", 0.01),
        ("ms-1", "m/s", 1),
        ("mms^-1", "m/s", 1e-3),
        ("ms⁻²", "m/s2", 1),
        ("rads-1", "Hz", 1 / TAU),
        ("m/ms", "m/s", 1e3),
        ("msec", "s", 1e-3),
        ("rad/s", "Hz", 1 / TAU),
        ("1/s", "Hz", 1),
        ("radians", "°", 180 / math.pi),
        ("cm²/Hz", "m²/Hz", 1e-4),
        ("ft^2*s", "m²/Hz", 0.3048**2),
        ("m2 s/rad", "m²/Hz", TAU),
        ("m**2/(rad/s)", "m²/Hz", TAU),
        ("m2/Hz/deg", "m²/Hz", None),
        ("rad", "m", None),
        ("V", "m", None),
    ],
)
def test_factor(given, wanted, expected):
    assert factor(given, wanted) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("section", "content", "last_row"),
    [
        (SIGNAL, "time (min),x (in)" + TWO, [180, 0.00635]),
        (SIGNAL, "t/msec,stroke in ft" + TWO, [0.003, 0.0762]),
        (SIGNAL, "time (s),x (cm)\ns,cm" + TWO, [3, 0.0025]),
        (SIGNAL, "time,x [mm] (raw)" + TWO, [3, 0.00025]),
        (SIGNAL, 'time,"x (mm, positive forward)"' + TWO, [3, 0.00025]),
        (SIGNAL, "time,x(t)" + TWO, [3, 0.25]),
        (SIGNAL, "time,position (demand)" + TWO, [3, 0.25]),
        (SIGNAL, "t,x,unit\n0,1,mm\n1,1,mm\n2,1,mm\n3,2,mm\n", [3, 0.002]),
        (SIGNAL, "time,mm" + TWO, [3, 0.00025]),
        (SIGNAL, "min,in" + TWO, [180, 0.00635]),
        (SIGNAL, "time,position,force\ns,mm,kip" + THREE, [3, 0.008]),
        (SIGNAL, "time,position,flag\ns,mm" + THREE, [3, 0.008]),
        (SIGNAL, "s,mm\ntime,position" + TWO, [3, 0.00025]),
        (SIGNAL, "# time x\n# units: ms cm" + TWO, [0.003, 0.0025]),
        (SIGNAL, "time,x,y\ns,cm,cm\n,Smp,Smp" + THREE, [3, 0.08]),
        (SIGNAL, "Run 3,May\nt,x" + TWO, [3, 0.25]),
        (SIGNAL, "time (s),paddle velocity (m/s),position (m)" + THREE, [3, 0.25]),
        (SIGNAL, "t,x % logged\n0,1 % a\n1,1 ! b\n2,1, // c\n3,2#d\n", [3, 2]),
        (SIGNAL, "t,x\n0,1 ; a, b\n1,1 * run 2\n2,1 -- so\n3,2 <- peak\n", [3, 2]),
        (SIGNAL, "t;x\n0;1\n1;1;;odd, this\n2;1\n3;2\n", [3, 2]),
        (SIGNAL, "0 ; 1 ; mm\n1 ; 1 ; mm\n2 ; 1 ; mm\n3 ; 2 ; mm\n", [3, 0.002]),
        (SIGNAL, "time,x（mm）" + TWO, [3, 0.00025]),
        (PROFILE, "x,depth,eta" + THREE, [3, 0.25]),
        (motion("kind: signal, quantity: velocity"), "t,x,v (cm/s)" + THREE, [3, 0.0025]),
        (ONE, "x (cm)\n1\n2\n3\n4\n", [0.3, 0.04]),
        (ONE, "Run 3\nx\ncm\n4\n0,5\n1,5\n2,5\n3,5\n", [0.3, 0.035]),
        (ONE, "sample,x" + TWO, [0.3, 0.25]),
        (ONE, "x (mm);1,5;2,5;3,5;4,5\n", [0.3, 0.0045]),
        (ONE, "# one row\n" + "0.125, " * 20_000 + "7\n", [2000, 7]),
        (motion("kind: signal, interval: 0.1, columns: [2]"), THREE, [0.3, 8]),
        (SPECTRUM, "f (Hz),S (m2 s/rad)" + TWO, [3, 0.25 * TAU]),
        (SPECTRUM, "f,S(f) [cm²/Hz]" + TWO, [3, 0.25e-4]),
        (SPECTRUM, "omega (1/s),S (m2 s)" + TWO, [3 / TAU, 0.25 * TAU]),
        (SPECTRUM, "frequency,period,density" + THREE, [3, 0.25]),
        (SPECTRUM, BUOY, [0.2, 0.3]),
        (COMPONENTS, "f (Hz),height (cm),phase (radians)\n1,2,3\n", [1, 0.01, 540 / math.pi]),
        (COMPONENTS, "f,phase,amplitude\n1,90,0.1\n", [1, 0.1, 90]),
        (POLYGON, "x,y,depth" + THREE, [3, 0.25]),
        (POLYGON, "x (ft),h (in)" + TWO, [0.9144, 0.00635]),
        (POLYGON, "s,h" + TWO, [3, 0.25]),
        (POLYGON.replace("9", "9, start: -1, spacing: 2"), "1\n0.8\n0.6\n", [3, 0.6]),
        (PROFILE, "x,eta (mm),phi (cm2/s)" + THREE, [3, 0.008, 0.25e-4]),
        (PROFILE, "x,eta,u" + THREE, [3, 8]),
        (PROFILE.replace("}", ", spacing: 2}"), "0 0.1 0.2 0.1 0\n", [8, 0]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_stated_is_followed(load, section, content, last_row):
    case = load(section, content)
    assert values_of(case)[-1] == pytest.approx(last_row)
    assert not case.warnings


@pytest.mark.parametrize(
    ("section", "content", "message"),
    [
        (motion("kind: signal, unit: cm"), "t,x (mm)" + TWO, "gives mm, but unit is cm"),
        (motion("kind: signal, unit: cm"), "t,x (deg)" + TWO, "gives deg, but unit is cm"),
        (SIGNAL, "t,x (V)" + TWO, "gives V, which is no unit of position"),
        (SIGNAL, "t,x_volts" + TWO, "gives volts"),
        (SIGNAL, "t,flap_deg" + TWO, "gives deg, but a piston has no angle"),
        (SIGNAL, "t,x\ns,cubits" + TWO, "cubits, which is not a known unit"),
        (SIGNAL, "t,x\ns,encoder steps" + TWO, "encoder_steps, which is not a known unit"),
        (SIGNAL, "t,x (0.1 mm)" + TWO, "0.1 mm, which is not a known unit"),
        (SIGNAL, "t,x (mm x 10)" + TWO, "mm x 10, which is not a known unit"),
        (SIGNAL, "frame,x\n0,1\n5,1\n10,1\n15,2\n", "'frame' only counts the rows"),
        (COMPONENTS, "f,a,phase/pi\n1,0.1,1\n", "no column holds phase"),
        (COMPONENTS, "f,stroke,phase\n1,0.1,1\n", "no column holds amplitude"),
        (POLYGON, "chainage,RL" + TWO, "add vertical: elevation"),
        (POLYGON, "lon,lat,depth" + THREE, "no column holds x"),
        (SIGNAL, "t,x (cm)\ns,mm" + TWO, "gives cm and mm"),
        (SIGNAL, "time,velocity" + TWO, "add quantity: velocity"),
        (SIGNAL, "time,x (mm/s)" + TWO, "add quantity: velocity"),
        (SIGNAL, "time,acceleration" + TWO, "no column holds position"),
        (SIGNAL, "sample,x" + TWO, "'sample' only counts the rows"),
        (SIGNAL, "t,x\n0,1%\n1,1%\n2,1%\n3,1%\n", "no row holds two numbers"),
        (SIGNAL, "1\n2\n3\n4\n", "needs interval"),
        (ONE, "time,x" + TWO, "Remove interval"),
        (ONE, "0.1\n0.2\n\n0.3\n0.4\n", "a.csv:3: the line is empty"),
        (ONE, "0.1,0.2,,0.3,0.4\n", "Fill it in"),
        (ONE, "x\n0.1 mm\n0.2\n0.3\n0.4\n0.5\n", "'0.1 mm'"),
        (ONE, "0.O1\n0.2\n0.3\n0.4\n0.5\n", "'0.O1'"),
        (SPECTRUM, BUOY + "2001 02 03 01 0.1 2.2 1.1 0.3\n", "run along the header"),
        (SPECTRUM, "date,.1,.2,.3,.4\n1 May,1,2,3,1\n2 May,1,2,2,1\n", "run along the header"),
        (SPECTRUM, "T,S" + TWO, "no column holds frequency"),
        (SPECTRUM, "f,S (m)" + TWO, "no unit of density"),
        (POLYGON, "x (m),bed elevation (m)" + TWO, "add vertical: elevation"),
        (POLYGON, "0 -1\n2 -0.5\n", "add vertical: elevation"),
        (POLYGON.replace("9", "9, vertical: elevation"), "x,z" + TWO, "Give level"),
    ],
    ids=lambda value: value[:30],
)
def test_or_else_refused_by_name(load, section, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(section, content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t_min,x" + TWO, "If min is its unit"),
        ("Feedback in cm for all cases\nt,x" + TWO, "a title says"),
        ("t,demand,position" + THREE, "If 'demand' is meant"),
    ],
)
def test_a_hint_is_not_followed_in_silence(load, content, message):
    case = load(SIGNAL, content)
    (warning,) = case.warnings
    assert message in warning.message
    assert values_of(case)[-1].tolist() == [3, 0.25]


PIECES = [
    *'01259.,;\t \n\n\n()[]#%-"',
    "0,1\n1,2\n2,3\n3,1\n",
    "1 2 3 4 5\n",
    "t",
    "x",
    "mm",
    "s",
    "/",
    "_",
]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    folder = tmp_path_factory.getbasetemp()
    (folder / "a.csv").write_text(text)
    (folder / "c.yaml").write_text(BASE)
    for section in (SIGNAL, ONE, SPECTRUM, POLYGON, PROFILE):
        try:
            assert np.isfinite(values_of(read_case(folder / "c.yaml", [section]))).all()
        except InputError as error:
            assert "a.csv" in str(error) or "geometry.file" in str(error)


def test_a_flap_takes_its_unit_from_the_header(load):
    flap = SIGNAL.replace("piston", "flap, hinge_depth: 0.8")
    stroke = (
        verify(load(flap, "t,angle (rad)\n0,.1\n1,.1\n2,.1\n3,.1\n"))
        .part(Paddle)
        .design.extremes.stroke
    )
    assert stroke == pytest.approx(0.8 * math.tan(0.1))


@pytest.mark.parametrize(
    ("keys", "content"),
    [
        ("polygon, file: a.csv", "x,depth\n6,0.4\n3,0.8\n"),
        ("smooth, file: a.csv", "6 0.4\n3 0.8\n"),
        ("polygon, file: a.csv, vertical: elevation, level: 1", "x,y,z (cm)\n3,1,20\n6,1,60\n"),
        ("polygon, points: [[6, 0.4], [3, 0.8]]", ""),
        ("polygon, points: [[8, 0.4], [6, 0.4], [3, 0.8], [3, 0.8], [1, 0.8]]", ""),
        ("smooth, points: [[6, -0.4], [3, -0.8]], vertical: elevation", ""),
    ],
)
def test_one_ramp_in_many_forms(load, keys, content):
    bed = verify(load(f"geometry={{length: 9, kind: {keys}}}", content)).site.bed
    assert bed.points == pytest.approx([-0.8j, 3 - 0.8j, 6 - 0.4j, 9 - 0.4j])


def test_an_overhang_stays_one(load):
    shelf = "geometry={length: 9, kind: polygon, points: [[6, 0.3], [6, 0.4], [4, 0.4], [4, 1]]}"
    case = load(shelf, "")
    assert verify(case).site.bed.crossings(5) == pytest.approx([-0.3, -0.4, -1])
    assert "read as an overhang" in case.warnings[0].message


def test_a_stored_bed_keeps_the_order_that_it_was_run_with():
    text = "geometry: {length: 9, kind: polygon, points: [[6, 0.4], [3, 0.8]]}\ntime: {duration: 1}"
    assert len(verify(case_from_text(text, {}, "old.h5")).site.bed.crossings(5)) == 3


def test_a_workbook(write):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Run 1")
    for row in (
        ["Flume 2", datetime.date(2024, 1, 31)],
        [],
        [None, "time", "x"],
        [None, "s", "mm"],
    ):
        sheet.append(row)
    for index in range(5):
        sheet.append([None, index / 10, 1.25 * index])
    book.save("a.xlsx")
    path, section = write("c.yaml", BASE), SIGNAL.replace("csv", "xlsx")
    table = read_case(path, [section]).inputs["wavemaker"]
    assert (table.values[-1].tolist(), table.place(-1)) == ([0.4, 0.005], "a.xlsx:9")

    book.copy_worksheet(sheet)["C9"] = 7
    book.save("a.xlsx")
    with pytest.raises(InputError, match="choose Run 1 or Run 1 Copy with sheet"):
        load_case(path, [section])
    chosen = read_case(path, [section, "wavemaker.motion.sheet=Run 1 Copy"])
    assert values_of(chosen)[-1, 1] == 0.007


@pytest.mark.parametrize(
    ("heading", "metres"), [("eta_in", 1), ("eta_rad", 1), ("eta (in)", 0.0254), ("WG1_mm", 1e-3)]
)
def test_measured_gauges(write, heading, metres):
    path = write("g.csv", f"sample,time (ms),{heading}\n1,0,1\n2,500,-1\n")
    (record,) = read_measurements([path], [], 1, (0, 1), lambda _: None)
    assert record.table == pytest.approx(np.array([[0, metres], [0.5, -metres]]))


@pytest.mark.parametrize(
    "content",
    [
        "title,{T},{H}\nmean,1.5,0.05\nmax,2,0.1\nTotal,3.5,0.15\n",
        "title,{T},{H},Remarks\nmean,1.5,0.05,as in May\nmax,2,0.1\n,,,redo\n",
        "title;{T} [ms];{H} (cm)\nmean;1500;5\nmax;2000;10 % steep\n",
        "title,{T},{H}\n,s,mm\nmean,1.5,50\nmax,2,100\n",
    ],
)
def test_sweep_tables(write, content):
    keys = {"T": "wavemaker.motion.period", "H": "wavemaker.motion.height"}
    grid = expand([], write("runs.csv", content.format(**keys)))
    assert grid.keys == ["title", *keys.values()]
    texts = [[value.text for value in row] for row in grid.rows]
    assert texts == [["mean", "1.5", "0.05"], ["max", "2", "0.1"]]
    assert len(grid.warnings) == ("Total" in content)


def test_a_sweep_table_in_the_wrong_unit(write):
    with pytest.raises(InputError, match=r"gives \(Hz\), but time.duration is in s"):
        expand([], write("runs.csv", "time.duration (Hz)\n1\n"))
    assert len(expand([], write("runs.csv", "title,time.duration\n,-\na,1\n")).rows) == 1
