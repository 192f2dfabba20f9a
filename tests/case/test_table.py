import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavetank.errors import InputError
from wavetank.tables import table as table_module
from wavetank.tables.cells import read_cells
from wavetank.tables.table import read_table

VALUES = [[0, 0.5], [0.25, -1.5], [0.5, 0.002]]
PLAIN = "t,x\n0,0.5\n0.25,-1.5\n0.5,0.002\n"
BARE = "0 0.5\n0.25 -1.5\n0.5 0.002\n"
TX = ("t", "x")

FORMS = {
    "crlf": (PLAIN.replace("\n", "\r\n"), TX),
    "cr": (PLAIN.replace("\n", "\r"), TX),
    "doubled cr": (PLAIN.replace("\n", "\r\r\n"), TX),
    "bom": (PLAIN.encode("utf-8-sig"), TX),
    "utf-16": (PLAIN.encode("utf-16"), TX),
    "unmarked utf-16": (PLAIN.encode("utf-16-be"), TX),
    "code page": (PLAIN.replace("x", "Höhe").encode("cp1252"), ("t", "Höhe")),
    "no header": (BARE, ()),
    "row count": ("3\n" + BARE, ()),
    "row count under header": ("t x\n3\n" + BARE, TX),
    "titles": ("Run 3 of 7\n2024-01-31\n30 s from 0 to 30 s\n\nt x\n---- ----\n" + BARE, TX),
    "metadata": ("Rate,100\nDepth,0.8\n" + PLAIN, TX),
    "footer": (PLAIN + "END\n\x1a", TX),
    "header in comment": ("% by a logger\n# t x\n" + BARE, TX),
    "comments among rows": ("0 0.5 # at rest\n# moving\n0.25 -1.5\n0.5 0.002\n", ()),
    "spaces in names": ("Time   Case A\n" + BARE, ("Time", "Case A")),
    "units in names": ("t (s) x [m]\n" + BARE, ("t (s)", "x [m]")),
    "row of units": ("t x\n(s) (m)\n" + BARE, ("t (s)", "x (m)")),
    "numbers as names": (PLAIN.replace("x", "10.5"), ("t", "10.5")),
    "semicolons": (PLAIN.replace(",", ";").replace(".", ","), TX),
    "decimal commas and spaces": (BARE.replace(".", ","), ()),
    "decimal commas and tabs": (BARE.replace(".", ",").replace(" ", "\t"), ()),
    "quoted decimal commas": ('"t","x"\n"0","0,5"\n"0,25","-1,5"\n"0,5","0,002"\n', TX),
    "quoted names": ('"t" "paddle x"\n' + BARE, ("t", "paddle x")),
    "fortran": ("0.0D+00 5.0D-001\n2.5d-1 -1.5D0\n.5 2.E-3\n", ()),
    "typographic": (BARE.replace("-", "−").replace(" ", "\u00a0"), ()),
    "doubled tabs": (BARE.replace(" ", "\t\t"), ()),
    "empty rows": (PLAIN.replace("\n", "\n,\n\n"), TX),
    "trailing separators": (PLAIN.replace("\n", ",,\n"), TX),
    "empty margin": ("," + PLAIN.replace("\n", "\n,"), TX),
    "sparse notes": ("t,x,note\n0,0.5\n0.25,-1.5,stuck\n0.5,0.002,\n", (*TX, "note")),
}


@pytest.mark.parametrize(("content", "names"), FORMS.values(), ids=FORMS)
def test_forms(write, content, names):
    table = read_table(write("a.txt", content))
    assert table.names == names
    assert table.select([1, 2]).values.tolist() == VALUES


def test_columns_are_chosen_by_name_or_number(write):
    table = read_table(write("a.csv", "\ndate,Time (s),Case A\n1 May,0,1\n\n2 May,2,3\n"))
    chosen = table.select(["case  a", "time", 3])
    assert table.width == 3
    assert chosen.values.tolist() == [[1, 0, 1], [3, 2, 3]]
    assert chosen.place(1) == "a.csv:5"


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        (PLAIN, 3, "has 2 columns, so no 3"),
        ("time,paddle\n0,1\n", "padle", "Did you mean paddle?"),
        ("x,x\n0,1\n", "x", "2 columns named 'x'"),
        (BARE, "x", "give numbers"),
    ],
)
def test_unknown_column(write, content, column, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_table(write("a.csv", content)).select([column])


@pytest.mark.parametrize("row", [0, 1, 3])
@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize("cell", ["", "NaN", "inf", "1e999", "#N/A", "0.O5", "oops", "1_0", "***"])
def test_a_faulty_cell_is_never_skipped(write, row, column, cell):
    cells = [[f"{index}.5", "0.25"] for index in range(4)]
    cells[row][column] = cell
    path = write("a.csv", "t,x\n" + "\n".join(map(",".join, cells)))
    with pytest.raises(InputError, match=f"^a.csv:{row + 2}: column {column + 1} "):
        read_table(path).select([1, 2])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no rows"),
        ("0.5\n1.5\n", "no row holds two numbers"),
        ("12:00:01 0.5\n12:00:02 1.5\n", "Give times in seconds"),
        (BARE + "0.75\n", ":4: '0.75' has 1 cell"),
        ("0 1 2\n" + BARE, ":1: '0 1 2' has 3 cells"),
        (PLAIN + PLAIN, ":5: column 1 (t) holds 't'"),
        ("t,x\n0,0,1,5\n0,5,2,5\n", "decimal marks"),
        ("0,0, 1,5\n0,5, 2,5\n", "decimal marks"),
        ("0\t1,250\n1\t2,500\n", ":1: '1,250' may mean 1.250 or 1250"),
        ("0;0,5\n1;1.250\n", "Use one decimal mark"),
        ("0;0,5\n1;0,5\n2;1.250,5\n", "thousands separators"),
        (b"PK\x03\x04\0\0", "is a spreadsheet"),
        (b"\1\2\3\0\0\4" * 9, "binary data"),
        ("1 " * 60_000, "characters long"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_refusal(write, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_table(write("a.txt", content)).select([1, 2])


def test_a_long_table_is_exact_across_chunks(write, monkeypatch):
    monkeypatch.setattr(table_module, "CHUNK_CELLS", 900)
    values = np.random.default_rng(0).normal(size=(1000, 3))
    path = write("a.txt", "\n".join(" ".join(map(repr, row)) for row in values.tolist()))
    assert np.array_equal(read_table(path).select([1, 2, 3]).values, values)


@settings(max_examples=200)
@given(st.text('012.,; \t\n\n"#-ex', max_size=40))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text(text)
    for read in (lambda: read_table(path).select([1, 2]).values, lambda: read_cells(path).rows):
        try:
            assert len(read()) > 0
        except InputError as error:
            assert str(error).startswith(str(path))


@pytest.mark.parametrize(
    ("prefix", "shape", "last_name", "first_line"),
    [
        ("01", (201, 4), "Case C", 8),
        ("02", (33, 8), "G10_M", 8),
        ("03", (251, 4), None, 2),
        ("04", (100, 8), "s189", 2),
        ("05", (59, 2), "water surface(m)", 2),
        ("06", (40, 2), None, 1),
        ("08", (56, 2), None, 1),
        ("10", (77, 3), "d (cm)", 4),
    ],
)
def test_laboratory_formats(reference, prefix, shape, last_name, first_line):
    (path,) = (reference / "lab" / "file_formats").glob(f"{prefix}_*")
    table = read_table(path)
    data = table.select(range(1, table.width + 1))
    assert (data.values.shape, data.lines[0]) == (shape, first_line)
    assert (table.names[-1] if table.names else None) == last_name


def test_reference_tables_agree_with_numpy(reference):
    paths = [path for path in reference.glob("[lp]*/*/*.csv") if path.parent.name != "file_formats"]
    assert paths
    for path in paths:
        table = read_table(path)
        expected = np.genfromtxt(path, delimiter=",", skip_header=1)
        whole = np.flatnonzero(np.isfinite(expected).all(axis=0))  # some hold names, or have gaps
        assert np.array_equal(table.select((whole + 1).tolist()).values, expected[:, whole])


@pytest.mark.parametrize(
    "content",
    [
        "title,time.duration\ncalm sea,1.5\nrough,2\n",
        "sep=;\nMembers of May\n\ntitle;time.duration;\ncalm sea;1,5;\n;;\nrough;2;\n",
        '# members\ntitle time.duration\n"calm sea" 1.5\nrough 2\n',
        "title\ttime.duration\r\ncalm sea\t1,5\r\nrough\t2\r\n".encode("utf-16"),
    ],
)
def test_cells(write, content):
    header, rows, _ = read_cells(write("members.csv", content))
    assert header == ["title", "time.duration"]
    assert rows == [["calm sea", "1.5"], ["rough", "2"]]


def test_cells_keep_quoted_lists_empty_cells_and_lines(write):
    cells = read_cells(write("members.csv", 'a,b\n"[1, 2]",\n\n,3\n'))
    assert (cells.rows, cells.lines) == ([["[1, 2]", ""], ["", "3"]], [2, 4])


def test_cells_in_one_column(write):
    assert read_cells(write("members.csv", "seed\n1\n2\n")) == (["seed"], [["1"], ["2"]], [2, 3])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2\n3,4\n", "no header"),
        ("a,b\n", "no rows"),
        ("a,a\n1,2\n", "a heads two columns"),
        ("a,b\n1,2\n1,5,2\n", ":3: '1,5,2' has 3 cells"),
        ('a,b\n1,2\n"one\ntwo",2\n', ":3: a quote is left open"),
    ],
)
def test_cells_refusal(write, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_cells(write("members.csv", content))
