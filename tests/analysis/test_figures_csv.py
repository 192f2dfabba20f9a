"""`analyse --csv`."""

import csv
from pathlib import Path

import numpy as np
import pytest

import wavetank
from tests.analysis.test_instruments import SLOSH
from wavetank.analysis.reports.figures_csv import write_figures


def rows_of(path, section):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if row["section"] == section]


def test_the_table_holds_the_figures_of_the_json(simulate, cli):
    found = cli("analyse --json --csv figures.csv", simulate("piston")).json
    gauges, (array,) = rows_of("figures.csv", "gauges"), rows_of("figures.csv", "reflection")
    assert [float(row["Hm0"]) for row in gauges] == [row["Hm0"] for row in found["gauges"]]
    assert float(gauges[1]["amplitudes_2"]) == found["gauges"][1]["amplitudes"][1]
    assert (float(gauges[0]["trough"]), gauges[0]["H2pct"]) == (found["gauges"][0]["trough"], "")
    assert float(array["coefficient"]) == found["reflection"][0]["coefficient"]
    assert float(rows_of("figures.csv", "analysis")[0]["window_end"]) == 32


def test_a_parts_name_stays_text(simulate, tmp_path):
    wavetank.open_result(simulate(SLOSH)).analyse(csv=tmp_path / "a.csv")
    assert {row["part"] for row in rows_of(tmp_path / "a.csv", "loads")} == {
        "wall",
        "'=Plätte, {top}",
    }
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize("name", ["=1+1", " @SUM(A1)", "+x", "-x", "\tx", "007", "1-2", "1e5"])
def test_what_a_spreadsheet_would_convert_is_marked_as_text(name, tmp_path):
    write_figures(tmp_path / "a.csv", {"gauges": [{"name": name}, {"name": "2nd"}]})
    assert [row["name"] for row in rows_of(tmp_path / "a.csv", "gauges")] == [f"'{name}", "2nd"]


def test_any_section_is_written(tmp_path):
    report = {"new": [{"section": 3, "q": -0.5, "events": [{"time": 1}]}], "warnings": ["a, b"]}
    write_figures(path := tmp_path / "a.csv", report)
    assert [(row["section_number"], row["q"]) for row in rows_of(path, "new")] == [("3", "-0.5")]
    assert rows_of(path, "new.events")[0]["time"] == "1"
    assert rows_of(path, "warnings")[0]["text"] == "a, b"


def test_it_replaces_earlier_figures_and_no_other_table(cli):
    time = 0.05 * np.arange(400)
    for name in "a.csv", "b.csv":
        np.savetxt(name, np.column_stack([time, 0.1 * np.sin(4 * time)]), delimiter=",")
    assert [cli("analyse a.csv --csv figures.csv").code for _ in range(2)] == [0, 0]
    assert "is an input" in cli("analyse a.csv --csv a.csv").err
    assert "holds no earlier figures" in cli("analyse a.csv --csv b.csv").err
    assert np.loadtxt("b.csv", delimiter=",").shape == (400, 2)
