import json
import pickle
import subprocess
import sys

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from wavetank.case.case import MAX_LISTED, CaseError
from wavetank.case.dump import dump_settings
from wavetank.case.json_schema import json_schema
from wavetank.case.load import CaseSource, case_from_text, read_case
from wavetank.case.validation import schema_keys

BASE = "geometry: {kind: flat, length: 40, depth: 1}\ntime: {duration: 60}\n"
FLUME = (
    BASE
    + """\
wavemaker:
  kind: piston
  motion: {kind: regular, period: 1.5, height: 0.1}
damping:
  beach: {start: 30, end: 40}
output:
  gauges:
    x:
      - 5
      - 10
"""
)


def load(text):
    return case_from_text(text, {}, "c.yaml")


def refusal(function, *arguments):
    with pytest.raises(CaseError) as caught:
        function(*arguments)
    return caught.value


@pytest.mark.parametrize(
    ("written", "value"),
    [("1e-6", 1e-6), ("1E3", 1e3), ("010", 10), (".5", 0.5), ("+2.", 2), ("−1.5", -1.5)],
)
def test_numbers(written, value):
    assert load(f"{BASE}physics: {{current: {written}}}").settings.physics.current == value


@pytest.mark.parametrize("title", ["no", "1.50", "010", "true", "2024-01-31", "1:30"])
def test_a_title_stays_as_written(title):
    assert load(f"{BASE}title: {title}").settings.title == title


@pytest.mark.parametrize(
    "content",
    [
        FLUME.encode("utf-8-sig"),
        FLUME.encode("utf-16"),
        FLUME.encode("utf-16-le"),
        (FLUME + "# Höhe in m²").encode("cp1252"),
        FLUME.replace("\n", "\r\n"),
        FLUME.replace("\n", "\n\t\n"),
        FLUME.replace(" ", "\u00a0"),
        FLUME.replace("piston", "“piston”"),
        f"---\n{FLUME}physics:\n  # gravity: 1\n---\n",
        FLUME.replace("length: 40", "length: &end 40").replace("end: 40", "end: *end"),
        FLUME.replace("{start: 30,", "{<<: {start: 30, end: 1},"),
    ],
    ids=range(11),
)
def test_other_ways_to_save_the_same_case(write, content):
    assert read_case(write("c.yaml", content)).settings == load(FLUME).settings


MISTAKES = [
    ("physics: {gravity: true}", "physics.gravity: give a number, not true."),
    ("physics: {gravity: .nan}", "Give a finite one."),
    ("physics: {gravity: 1e999}", "not a finite number"),
    ("physics: {gravity: 9.81 m/s²}", "Leave out the unit"),
    ("physics: {gravity: '9.81'}", "Remove the quotes."),
    ("physics: {gravity: 1:30}", "Give times in seconds."),
    ("physics: {gravity: 0}", "0 is too small. Make it more than 0."),
    ("physics: {gravity: }", "has no value"),
    ("physics: {gravity: 9,81}  # Höhe", "physics.gravity: 9,81 has a decimal comma. Write 9.81."),
    ("physics: {Gravity: 1}", "Did you mean gravity?"),
    ("physics: {gravity:1}", "Put a space after the colon."),
    ("physics: {gravity: 1, gravity: 2}", "is already given on line 3"),
    ("physics: {modes: 8}", "Did you mean numerics.modes?"),
    ("time.start: 1", "nest them"),
    ("numerics: {modes: 512.0}", "Write 512."),
    ("numerics: {modes: 4}", "Make it at least 8."),
    ("numerics: {modes: Auto}", "Did you mean auto?"),
    ("output: {field: off}", "Did you mean false?"),
    ("output: {field: {levels: 1}}", "output.field.levels: 1 is too small."),
    ("output: {gauges: {x: [1, a]}}", "output.gauges.x.1: give a number, not 'a'."),
    ("output: {gauges: {x: [1,5, 2,5]}}", "1,5 may be one number or two."),
    ("output: {gauges: {x: [0,05]}}", "Write 0.05"),
    ("output: {gauges: {x: {start: 1, stop: 2}}}", "output.gauges.x.count: is missing."),
    ("output: {probes: {points: [[1]]}}", "output.probes.points.0: has only 1 value."),
    (
        "damping: {beach: {start: 1, ende: 2}}",
        "damping.beach.ende: is not a key. Did you mean end?",
    ),
    ("damping: {beach: [{start: 1}]}", "damping.beach.0.end: is missing."),
    ("damping: {beach: {start: 1, end: 2, Beach: 3}}", "damping.beach.Beach: is not a key."),
    ("initial: {height: 1}", "initial.kind: is missing. Choose from linear, steady,"),
    ("initial: {kind: Steady, height: 1, period: 1}", "Did you mean steady?"),
    ("initial: {kind: steady, height: 1, period: 1, steady: 1}", "initial.steady: is not a key."),
    ("initial: {kind: steady, height: 1, period: 1, width: 1}", "or use kind packet."),
    ("initial: {kind: steady, height: 1}", "initial: give one of wavelength or period."),
    ("initial: {kind: profile, elevation: x*t}", "initial.elevation: 't' is not a name"),
    ("initial: {kind: profile, elevation: max(x, 0)}", "a formula in quotes"),
    (
        "wavemaker: {kind: piston, motion: {kind: formula, position: 0.1 sin(t)}}",
        ": wavemaker.motion.position: '0.1 sin(t)' is not a formula",
    ),
    ("\tphysics: {}", "indented with a tab"),
    ("physics: {gravity: 1", "Check that its brackets close"),
    ("title: 'open", "Close the quotes."),
    ("title: a: b", "put quotes round text that holds a colon"),
    ('title: "C:\\Users"', "use single quotes"),
    ("title: \x01", "not a printable character"),
    ("title: !!python/name:os.getcwd", "is a YAML tag"),
    ("title: &a [*a]", "*a has no &a before it"),
    ("title: " + "[" * 30 + "]" * 30, "nested more than 20 deep"),
    ("--- {title: a}", "a second case"),
]


@pytest.mark.parametrize(("line", "message"), MISTAKES, ids=[line[:50] for line, _ in MISTAKES])
def test_one_mistake_gives_one_line(line, message):
    (report,) = refusal(load, BASE + line).lines
    assert report.startswith("c.yaml:3: ")
    assert message in report


def test_decimal_commas_are_found_after_other_alphabets():
    text = (
        f"title: Волна 波 🌊\n{BASE}physics: {{gravity: 9,81}}\noutput: {{gauges: {{x: [0,05]}}}}"
    )
    first, second = refusal(load, text).lines
    assert first.endswith("Write 9.81.")
    assert "Write 0.05," in second


def test_all_mistakes_are_listed_in_the_order_of_the_file(write):
    path = write(
        "c.yaml",
        """\
time: {duration: 1 min}
geometry: {kind: smooth, length: 40, depth: 1 - y}
wavemaker:
  kind: flapp
  hinge_depth: -1
  motion: {kind: regular, period: 1, height: 0.1}
initial: {kind: profile, file: lost.csv}
""",
    )
    error = refusal(read_case, path, ["physics.gravty=1", "nonsense"])
    assert [line.split(": ")[:2] for line in error.lines] == [
        ["c.yaml:1", "time.duration"],
        ["c.yaml:2", "geometry.depth"],
        ["c.yaml:4", "wavemaker.kind"],
        ["c.yaml:5", "wavemaker.hinge_depth"],
        ["c.yaml:7", "initial.file"],
        ["--set", "physics.gravty"],
        ["--set", "'nonsense' is not KEY=VALUE. Write it as time.duration=60."],
    ]
    assert error.remainder is None


def test_the_remainder_lacks_only_the_faulty_parts():
    text = FLUME.replace("height", "hieght") + "  field: 3\nnumerics: {modes: 64, padding: 0}\n"
    remainder = refusal(load, text).remainder
    assert remainder.settings.wavemaker is None
    assert remainder.settings.output.gauges.places == [5, 10]
    assert remainder.settings.numerics.modes == 64
    assert remainder.locate("damping.beach.end") == "c.yaml:7"


def test_a_flood_of_mistakes_is_cut_short():
    lines = refusal(load, f"{BASE}output: {{gauges: {{x: {['a'] * 60}}}}}").lines
    assert lines[MAX_LISTED:] == ["c.yaml: and 10 more mistakes."]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("- 1\n- 2", "no lines of key: value"),
        (f"```yaml\n{BASE}```", "Markdown"),
        ("#" * 3_000_000, "limit of 2 MB"),
        (b"\x89HDF\r\n", "is an HDF5 file"),
        (
            "k0: &k0 [0]\n" + "".join(f"k{i + 1}: &k{i + 1} [*k{i}, *k{i}]\n" for i in range(99)),
            "aliases",
        ),
    ],
    ids=range(6),
)
def test_files_that_are_no_case(write, content, message):
    assert message in str(refusal(read_case, write("c.yaml", content)))


def test_a_missing_file_suggests_its_neighbour(write):
    write("flume.yaml", FLUME)
    assert str(refusal(read_case, "flume.yml")).endswith("Did you mean flume.yaml?")
    assert "is a folder" in str(refusal(read_case, "."))


def test_overrides(write):
    file = CaseSource(write("c.yaml", FLUME))
    changed = file.case(
        [
            "title=Run 3: 1,5 m",
            "numerics.tolerance=1e-8",
            "output.gauges.x.0=1",
            "output.gauges.x[1]=2",
            "wavemaker.motion.height=null",
            "wavemaker.motion.paddle_amplitude = 0.02",
            "damping.beach={start: 1, end: 2}",
            "physics.gravity=null",
        ]
    ).settings
    assert changed.title == "Run 3: 1,5 m"
    assert changed.numerics.tolerance == 1e-8
    assert changed.output.gauges.places == [1, 2]
    assert changed.wavemaker.motion.paddle_amplitude == 0.02
    assert changed.damping.beach.end == 2
    assert file.case().settings == load(FLUME).settings


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("time.duration=1,5", "decimal point"),
        ("time.duration=", "has no value"),
        ("time..duration=1", "is not KEY=VALUE"),
        ("time={duration: 1,5}", "decimal comma"),
        ("time.duration=[1", "not valid YAML"),
        ("output.gauges.x.2=1", "counting from 0"),
        ("damping.beach.0.end=1", "there is no list"),
        ("damping.beech=null", "Did you mean damping.beach?"),
    ],
)
def test_faulty_override(write, assignment, message):
    (report,) = refusal(read_case, write("c.yaml", FLUME), [assignment]).lines
    assert report.startswith("--set: ")
    assert message in report


def test_keys_are_located_also_after_pickling(write):
    case = read_case(write("c.yaml", FLUME), ["wavemaker.motion.period=2", "numerics.modes=64"])
    locate = pickle.loads(pickle.dumps(case)).locate
    assert locate("output.gauges.x.1") == "c.yaml:12"
    assert locate("wavemaker.map") == "c.yaml:3"
    assert locate("wavemaker.motion.height") == "c.yaml:5"
    assert locate("wavemaker.motion.period") == locate("numerics") == "--set"


@settings(max_examples=100)
@given(st.text(max_size=20) | st.sampled_from(["null", "1e-6", "“a”", "a\u00a0b", "a\u200b", "no"]))
def test_dumped_settings_load_back(title):
    original = load(
        FLUME + "  field: false\ninitial: {kind: profile, elevation: '1e-3', potential: 1e-7}"
    ).settings.but(title=title)
    text = dump_settings(original)
    assert load(text).settings == original
    assert yaml.safe_load(text) == original.model_dump(mode="json")


def test_json_schema_describes_the_keys():
    schema = json.loads(json.dumps(json_schema()))
    assert schema["required"] == ["geometry", "time"]
    assert schema["$defs"]["Flat"]["properties"]["depth"]["description"]


WORDS = st.sampled_from(["kind", "flat", "signal", "file", "x", "start", "Span", "str", "a", "1"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 3) | st.floats() | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=5,
)


@settings(max_examples=300)
@given(st.sampled_from(schema_keys()), VALUES)
def test_any_value_is_taken_or_refused_with_its_place(tmp_path_factory, key, value):
    path = tmp_path_factory.getbasetemp() / "any.yaml"
    path.write_text(FLUME)
    try:
        case = read_case(path, [f"{key}={json.dumps(value)}"])
    except CaseError as error:
        assert error.lines
        assert all(line.startswith(("--set: ", f"{path}:")) for line in error.lines)
    else:
        assert case_from_text(dump_settings(case.settings), {}, path).settings == case.settings


def test_loading_imports_nothing_heavy():
    script = "import sys, wavetank.case.load; print({'scipy', 'numba', 'h5py'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
