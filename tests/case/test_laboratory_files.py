"""Workbooks, buoys' spectra and untidy records, as a case reads them."""

import math
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from tests.case.test_inputs import BASE, POLYGON, SIGNAL, SPECTRUM, motion
from wavetank.analysis.gauge_table import TableFormat, read_gauge_table
from wavetank.case.dump import dump_settings
from wavetank.case.load import case_from_text, read_case
from wavetank.errors import InputError
from wavetank.tables.table import Table

RECORD = [[index / 10, round(0.01 * math.sin(index / 3 + 1), 6)] for index in range(30)]
TEXT = "".join(f"{time},{value}\n" for time, value in RECORD)
SHEET = "xl/worksheets/sheet1.xml"

FREQUENCY, DENSITY = [0.05, 0.1, 0.15, 0.2, 0.25], [0, 4, 0.8, 0.2, 0]
"""The area is 0.25 m², so Hm0 is 2 m."""
SYSTEM = "3\n200.0\n8.9\n4.0E+00\n25.00\n11.5\n7\n0.01\n0.02\n-0.03\n120.5\n66.1\n"
RELATIVE = "".join(
    f"{f},{s / 4:.3E},270.0,30.0,0.1,2.5\n" for f, s in zip(FREQUENCY, DENSITY, strict=True)
)
NDBC_HEADER = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) spec_3 (freq_3) ... >\n"
NDBC_ROW = "2021 03 04 05 40 9.999" + "".join(
    f" {s:.3f} ({f:.3f})" for f, s in zip(FREQUENCY, DENSITY, strict=True)
)


@pytest.fixture
def load(write):
    def load_with(section, content=None):
        if content is not None:
            write("a.csv", content)
        (table,) = read_case(write("c.yaml", BASE), [section]).inputs.values()
        return table

    return load_with


def save(rows, changes=()):
    """A workbook, named as the cases expect. Each change is a part, a pattern and its stand-in."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("a.csv", "w") as changed:
        for name in plain.namelist():
            text = plain.read(name).decode()
            for part, pattern, other in changes:
                text = re.sub(pattern, other, text) if part == name else text
            changed.writestr(name, text)


def test_a_sheets_columns_are_counted_from_a(load):
    save([[None, time, None, value, 7] for time, value in RECORD])
    assert load(motion("kind: signal, columns: [2, 4]")).values.tolist() == RECORD
    assert load(SIGNAL).values.tolist() == RECORD
    with pytest.raises(InputError, match=r"column 3 is blank.* choose from 2, 4, 5"):
        load(motion("kind: signal, columns: [2, 3]"))


@pytest.mark.parametrize("stored", ["<v/>", "<v>0</v>"])
def test_formulas_that_were_never_calculated_are_refused_if_they_are_chosen(load, stored):
    rows = [["time", "volts", "position"], *([*row, "=B2*2"] for row in RECORD)]
    save(rows, [(SHEET, "<v ?/>|<v></v>", stored)])
    with pytest.raises(InputError, match=r"a.csv:2: the formula in column 3 has never been calc"):
        load(SIGNAL)
    save(rows[1:], [(SHEET, "<v ?/>|<v></v>", stored)])
    assert load(SIGNAL).values.tolist() == RECORD


def test_a_table_that_goes_on_in_such_formulas_is_not_cut_short(load):
    save([*RECORD, *[["=A1+1", "=B1"]] * 9])
    with pytest.raises(InputError, match=r"a.csv:31: the formula in column 1"):
        load(SIGNAL)


def test_calculated_formulas_are_read(load):
    rows = [[time, f"={value}"] for time, value in [*RECORD, [3, 0]]]
    save(rows, [(SHEET, "<f>([^<]*)</f>(<v ?/>|<v></v>)", r"<f>\1</f><v>\1</v>")])
    assert load(SIGNAL).values.tolist() == [*RECORD, [3, 0]]


def test_strict_ooxml_is_named(load):
    usual, strict = (
        "schemas.openxmlformats.org/spreadsheetml/2006",
        "purl.oclc.org/ooxml/spreadsheetml",
    )
    save(RECORD, [("xl/workbook.xml", usual, strict)])
    with pytest.raises(InputError, match="Strict Open XML"):
        load(SIGNAL)


def test_a_row_wider_than_any_sheet_is_refused_unparsed(load, monkeypatch):
    save(RECORD, [(SHEET, "</row>", "<c><v>1</v></c>" * 20_000 + "</row>")])
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match="a row of 20,002 cells"):
        load(SIGNAL)


def test_a_wide_table_is_not_divided_again_for_each_column(write, monkeypatch):
    calls, row = [], Table.row
    monkeypatch.setattr(Table, "row", lambda self, index: calls.append(index) or row(self, index))
    values = [round(math.sin(index), 2) for index in range(500)]
    save([values])
    with pytest.raises(InputError, match=r"has 1 row.* --interval"):
        read_gauge_table(Path("a.csv"), TableFormat(), print)
    wide = "".join(f"{at} {' '.join(map(str, np.roll(values, at)))}\n" for at in range(6))
    assert read_gauge_table(write("b.txt", wide), TableFormat(), print).x.size == 500
    assert len(calls) < 20


@pytest.mark.parametrize(
    "content",
    [
        SYSTEM + RELATIVE,
        (SYSTEM + RELATIVE).replace(",", "\t").replace(".", ","),
        "Buoy 7\n" + SYSTEM.replace("\n", ",,,,,\n") + RELATIVE,
        NDBC_HEADER + NDBC_ROW,
        NDBC_ROW.replace(" ", ","),
    ],
    ids=range(5),
)
def test_buoys_spectra(load, content):
    table = load(SPECTRUM, content)
    assert (table.values.T.tolist(), table.warnings) == ([FREQUENCY, DENSITY], ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SYSTEM.replace("200.0", "300.0") + RELATIVE, "height of 3 m, but its spectrum has 2 m"),
        (RELATIVE, "as Datawell's relative ones do"),
    ],
    ids=range(2),
)
def test_a_doubtful_buoy_is_warned_of(load, content, message):
    assert message in load(SPECTRUM, content).warnings[0]


@pytest.mark.parametrize(
    ("section", "content", "message"),
    [
        (SPECTRUM, f"{NDBC_HEADER}{NDBC_ROW}\n{NDBC_ROW}", "it holds 2 spectra"),
        (SPECTRUM, NDBC_ROW.replace("0.800", "999.00"), "the density at 0.15 Hz is missing"),
        (SPECTRUM, NDBC_HEADER.replace("spec", "alpha1") + NDBC_ROW, "the waves' direction"),
        (SIGNAL, "t,x (mm)\n" + TEXT + "3,-999\n", "a.csv:32: -999 seems to mark a missing value"),
        (SIGNAL, "t,x\n" + TEXT + "3,\n", "a.csv:32: column 2 (x) is empty"),
        (motion("kind: signal, scale: 0"), TEXT, "0 leaves no motion"),
    ],
    ids=range(6),
)
def test_refusal(load, section, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(section, content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TEXT + "0,0\n" * 5, "5 rows of zeros"),
        ("-1,6\n-2,0\n" + TEXT, "as coordinates"),
        ("t,x\n" + TEXT + "3,\n3.1,\n", "'x' ends here"),
        ("t,x,t,y\n" + TEXT.replace("\n", ",1,1\n") + ",,2,2\n", ""),
    ],
    ids=range(4),
)
def test_a_signal_is_read_without_its_padding(load, content, message):
    table = load(SIGNAL, content)
    assert table.values.tolist() == RECORD
    assert message in "".join(table.warnings)


def test_an_empty_line_under_the_name_of_one_column_may_be_a_sample(load):
    table = load(motion("kind: signal, interval: 0.1"), "x\n\n0.1\n0.2\n0.3\n0.4\n")
    assert table.warnings[0].startswith("a.csv:2: the line is empty")


def test_the_unit_over_the_first_column_is_its_own(load):
    table = load(POLYGON, "Chainage (km),Survey\nx,depth\n0,1\n0.002,0.5\n")
    assert table.values.tolist() == [[0, 1], [2, 0.5]]


@pytest.mark.parametrize("kind", ["signal", "record, x: 5"])
def test_scale_multiplies_a_motion_once(write, kind):
    write("a.csv", TEXT)
    case = read_case(write("c.yaml", BASE), [motion(f"kind: {kind}, scale: -2")])
    stored = case_from_text(dump_settings(case.settings), case.inputs, "a.h5")
    assert stored.inputs["wavemaker"].values == pytest.approx(np.array(RECORD) * [1, -2])


def test_a_case_that_was_stored_without_scale_is_the_same_case(write):
    write("a.csv", TEXT)
    case = read_case(write("c.yaml", BASE), [SIGNAL])
    early, count = re.subn(r" +scale: 1.0\n", "", dump_settings(case.settings))
    assert (count, case_from_text(early, case.inputs, "a.h5").settings) == (1, case.settings)


def test_a_first_sample_with_a_word_before_it_is_no_header(load):
    column = "".join(f"{value}\n" for _, value in RECORD * 6)
    with pytest.raises(InputError, match=r"a.csv:2: .*'about 0.01'"):
        load(motion("kind: signal, interval: 0.1"), f"position (m)\nabout 0.01\n{column}")


def test_remarks_beside_a_profile_are_no_potential(load):
    profile = "x,eta,Remarks\n" + "".join(f"{x},0.01,checked\n" for x in range(101))
    assert load("initial={kind: profile, file: a.csv}", profile).values.shape == (101, 2)
