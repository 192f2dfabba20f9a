from pathlib import Path

import pytest

from wavetank.case.case import CaseError
from wavetank.case.dump import dump_settings
from wavetank.case.fields import MAX_POINTS
from wavetank.case.load import CaseSource, case_from_text, read_case

BASE = "geometry: {kind: flat, length: 40, depth: 1}\ntime: {duration: 60}\n"


def motion(keys):
    return f"wavemaker={{kind: piston, motion: {{file: a.csv, {keys}}}}}"


SIGNAL = motion("kind: signal")
SPECTRUM = motion("kind: irregular")
COMPONENTS = motion("kind: components")
HOS_NWT = motion("kind: components, format: hos-nwt")
POLYGON = "geometry={kind: polygon, length: 9, file: a.csv}"
SMOOTH = "geometry={kind: smooth, length: 9, file: a.csv}"
PROFILE = "initial={kind: profile, file: a.csv}"


def signal(times, header="t,x"):
    return f"{header}\n" + "".join(f"{time},0.5\n" for time in times)


@pytest.fixture
def load(write):
    def load_table(section, content):
        write("a.csv", content)
        (table,) = read_case(write("c.yaml", BASE), [section]).inputs.values()
        return table

    return load_table


@pytest.mark.parametrize(
    ("section", "content", "last_row"),
    [
        (SIGNAL, signal([0, 0.1, 0.13, 0.3, 0.41, 0.5]), [0.5, 0.5]),
        (motion("kind: signal, unit: mm"), signal(range(4), "t (s),x (mm)"), [3, 0.5]),
        (motion("kind: irregular, columns: [f, 1]"), "S f\n1 2\n3 4\n", [4, 3]),
        (COMPONENTS, "0.5 0.1 90 7\n", [0.5, 0.1, 90]),
        (HOS_NWT, "1 0.5 0.1 0 1.57\n", [0.5, 0.1, 1.57]),
        (SIGNAL, signal(range(4), "t,x_mm"), [3, 0.0005]),
        (SIGNAL, signal(range(4), "t [ms],x"), [0.003, 0.5]),
        (SIGNAL, ",t,x\n0,0.0,1\n1,0.1,1\n2,0.2,1\n3,0.3,1\n", [0.3, 1]),
        (POLYGON, "depth,x\n1,0\n2,1\n", [1, 2]),
        (POLYGON, "0 1\n2 1\n1 0.5\n", [1, 0.5]),
        (SMOOTH, "0 1 7\n1 1 7\n2 0.5 7\n", [2, 0.5]),
        (PROFILE, "0 1\n2 3\n", [2, 3]),
        (PROFILE, "x y phi z\n0 1 2 9\n3 4 5 9\n", [3, 4, 5]),
    ],
)
def test_columns_taken(load, section, content, last_row):
    assert load(section, content).values[-1].tolist() == last_row


@pytest.mark.parametrize(
    ("section", "content", "message"),
    [
        (SIGNAL, signal([0, 1]), "a.csv:2: only 2 rows"),
        (SIGNAL, signal([0, 1, 1, 2]), "a.csv:4: time repeats 1."),
        (SIGNAL, signal([0, 2, 1, 3]), "a.csv:4: time runs backward, from 2 to 1."),
        (SIGNAL, signal([0, 1, 2, 20, 21]), "a.csv:5: a gap in time from 2 to 20 s"),
        (SIGNAL, signal([0, 1, "nan", 3]), "a.csv:4: column 1 (t) holds 'nan'"),
        (motion("kind: signal, columns: [t, 1]"), signal(range(4)), "one column twice"),
        (SPECTRUM, "1 1\n2 -1\n", "a.csv:2: the spectral density -1 is negative"),
        (SPECTRUM, "2 1\n1 1\n", "a.csv:2: frequency runs backward"),
        (SPECTRUM, "1 0\n2 0\n", "0 in every row"),
        (COMPONENTS, "1 1\n", "Give it 3: frequency, amplitude, phase."),
        (COMPONENTS, "1 1 0\n0 1 0\n", "a.csv:2: the frequency 0 makes no wave"),
        (HOS_NWT, "1 1 1 0 0\n2 2 1 0.3 0\n", "a.csv:2: the direction is 0.3"),
        (HOS_NWT, "1 1 1\n", "use format: table"),
        (POLYGON, signal(range(MAX_POINTS + 1), "x,h"), "Thin them to at most 5,000"),
        (POLYGON, "0 1 2 3\n1 1 2 2\n", "may lie on its side"),
        (SMOOTH, "0 1\n0 2\n", "use kind polygon"),
        (PROFILE, "1 1\n0 2\n", "a.csv:2: x runs backward"),
    ],
    ids=lambda value: value[-25:],
)
def test_refusal(load, section, content, message):
    with pytest.raises(CaseError) as caught:
        load(section, content)
    (line,) = caught.value.lines
    assert message in line


@pytest.fixture
def case_in_folder(write):
    write("flume/a.csv", signal(range(4)))
    return write("flume/c.yaml", BASE + SIGNAL.replace("=", ": "))


def test_only_the_command_line_may_name_a_file_in_the_current_folder(write, case_in_folder):
    write("a.csv", signal(range(5)))
    write("b.csv", signal(range(6)))

    def rows(name):
        case = read_case(case_in_folder, [f"wavemaker.motion.file={name}"])
        return len(case.inputs["wavemaker"].values)

    assert (rows("a.csv"), rows("b.csv")) == (4, 6)
    Path("flume/a.csv").unlink()
    with pytest.raises(CaseError, match=r"c.yaml:3: wavemaker.motion.file: flume/a.csv does not"):
        read_case(case_in_folder)


def test_members_share_one_reading_of_a_table(case_in_folder):
    file = CaseSource(case_in_folder)
    first, second = (file.case([f"wavemaker.motion.ramp={ramp}"]) for ramp in (1, 2))
    assert first.inputs["wavemaker"] is second.inputs["wavemaker"]


def test_a_case_is_rebuilt_without_its_files(case_in_folder):
    case = read_case(case_in_folder)
    Path("flume/a.csv").unlink()
    text = dump_settings(case.settings)
    rebuilt = case_from_text(text, case.inputs, case.path)
    assert rebuilt.settings == case.settings
    assert rebuilt.inputs["wavemaker"] is case.inputs["wavemaker"]
    with pytest.raises(CaseError, match="was not stored"):
        case_from_text(text, {}, case.path)


@pytest.mark.parametrize(
    ("name", "keys", "first_row"),
    [
        ("composite_beach/fdbk3abc.txt", "columns: [Time, Case A], unit: cm", [258, -14.51]),
        ("marin_flap/gain050_flap.csv", "unit: deg", [0.00276, -1.0505]),
        ("marin_focused/PistonMotion.dat", "unit: m", [0, 0]),
    ],
)
def test_measured_paddle_signals(reference, write, name, keys, first_row):
    overrides = [motion(f"kind: signal, {keys}"), f"wavemaker.motion.file={reference}/lab/{name}"]
    case = read_case(write("c.yaml", BASE), overrides)
    assert case.inputs["wavemaker"].values[0].tolist() == first_row
