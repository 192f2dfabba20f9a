import math
import shutil
import subprocess
import sys

import h5py
import pytest

import wavetank
from tests.analysis.conftest import CASES
from wavetank.analysis.reports.sweep_columns import summary_columns
from wavetank.studies.opening import saved_run


def test_the_default_window_leaves_out_the_start_up(simulate, cli):
    found = cli("analyse --json", simulate("piston")).json
    whole = cli("analyse --json --from 0", simulate("piston")).json
    for gauge in found["gauges"]:
        assert (gauge["Tp"], gauge["Tz"]) == pytest.approx((1, 1), rel=2e-3)
        assert gauge["amplitudes"][0] == pytest.approx(0.015, rel=0.02)
    assert found["reflection"][0]["coefficient"] < 0.01
    assert found["warnings"] == []
    assert whole["gauges"][0]["Hm0"] < 0.95 * found["gauges"][0]["Hm0"]


def test_a_sea_has_the_height_that_was_asked_for(simulate, cli):
    found = cli("analyse --json", simulate("sea")).json
    assert found["gauges"][0]["Hm0"] == pytest.approx(0.01, rel=0.05)
    assert found["gauges"][0]["Tp"] == pytest.approx(1.2, rel=0.03)
    assert found["reflection"][0]["coefficient"] < 0.05


def test_ill_conditioned_gauges_give_a_warning_and_no_number(simulate, cli):
    result = simulate("piston", "output.gauges.x=[2,2.757,4.27]")
    outcome = cli("analyse --json", result)
    assert "ill-conditioned" in outcome.err
    assert outcome.json["reflection"][0]["coefficient"] is None


def test_the_table_shows_the_chosen_gauges(simulate, cli):
    lines = cli("analyse --gauge 3", simulate("piston")).out.splitlines()
    assert lines[2].split()[:2] == ["3", "3.4"]
    assert lines[3] == ""


def test_the_summary_holds_the_same_figures(simulate, cli):
    found = cli("analyse --json", simulate("piston")).json
    columns = summary_columns(saved_run(wavetank.open_result(simulate("piston"))))
    assert columns["gauge2_H13"] == found["gauges"][1]["H13"]
    assert columns["gauge3_a2"] == found["gauges"][2]["amplitudes"][1]
    assert columns["reflection"] == found["reflection"][0]["coefficient"]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.filterwarnings("error", "ignore::wavetank.WavetankWarning")
def test_every_result_has_a_summary(case, simulate):
    columns = summary_columns(saved_run(wavetank.open_result(simulate(case))))
    assert bool(columns) == (case != "bare")
    assert not any(math.isinf(value) for value in columns.values())


@pytest.mark.parametrize("rows", [0, 1, 2])
@pytest.mark.filterwarnings("error", "ignore::wavetank.WavetankWarning")
def test_a_result_with_few_rows_is_read_or_refused(rows, simulate, cli):
    shutil.copy(simulate("piston"), "cut.h5")
    with h5py.File("cut.h5", "r+") as file:
        for name in ("gauges", "probes", "surface", "state", "diagnostics", "wavemaker"):
            file[name]["n_frames"][()] = rows
    assert bool(summary_columns(saved_run(wavetank.open_result("cut.h5")))) == bool(rows)
    for line in (
        "analyse",
        "export -o a.csv",
        "export --x 1 --to 0 -o b.csv",
        "plot --what spectra -o a.svg",
    ):
        outcome = cli(line, "cut.h5")
        assert outcome.code == (0 if rows else 2), outcome.err
        assert rows or "has not got that far" in outcome.err


@pytest.mark.parametrize(
    ("case", "line", "message"),
    [
        ("piston", "analyse --gauge 4", "3 gauges, numbered from 1, at x = 3, 3.15, 3.4 m"),
        ("piston", "analyse --gauge 3.4", "numbers, from 1"),
        ("piston", "analyse --from 40", "from 0 to 32 s"),
        ("piston", "analyse --to nan", "from 0 to 32 s"),
        ("piston", "analyse --from 9 --to 8", "Swap"),
        ("piston", "analyse --from 8.001 --to 8.002", "Widen"),
        ("piston", "analyse --period -1", "not a period"),
        ("bare", "analyse", "Add output.gauges"),
        ("bare", "export -o a.csv --what paddle", "no wavemaker records. It has diagnostics"),
        ("bare", "animate -o a.gif", "Turn output.surface or output.field on"),
        ("piston", "export -o a.nc", "must end in .csv"),
        ("piston", "export -o a.csv --x 0:11:5", "from 0 to 10 m"),
        ("piston", "export -o a.csv --x 0:1", "FROM:TO:COUNT"),
        ("piston", "export -o a.csv --x 0:1:1e9 --y -1:0:1e9", "limit is 250,000"),
        ("piston", "export -o a.csv --x 1 --interval 1e-300", "limit is 10,000,000"),
        ("piston", "export -o a.csv --x 0:9:2e5 --y -0.1 --interval 1e-5", "would take"),
        ("piston", "export -o a.csv --interval 1", "does not apply"),
        ("piston", "plot -o a.png --time 33", "from 0 to 32 s"),
        ("piston", "plot -o a.png --time 3 --x 20:30", "shows none of the tank"),
        ("piston", "plot -o a.png --what budget --gauge 1", "does not apply"),
        ("piston", "plot -o a.jpg", ".png, .svg or .pdf"),
        ("piston", "plot -o .", "is not a file"),
        ("piston", "animate -o a.gif --interval 1e-6", "limit is 10,000"),
        ("piston", "animate -o a.gif --fps 0", "from 1 to 50"),
        ("piston", "converge", "give its YAML file"),
    ],
)
def test_a_mistake_exits_2_and_says_what_there_is(case, line, message, simulate, cli, tmp_path):
    outcome = cli(line, simulate(case))
    assert outcome.code == 2
    assert message in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "line", ["analyse", "plot -o a.png", "animate -o a.gif", "export -o a.csv"]
)
def test_a_file_that_is_no_result_is_refused(line, cli, tmp_path):
    (tmp_path / "notes.h5").write_text("notes")
    outcome = cli(line, "notes.h5")
    assert (outcome.code, "not an HDF5 file" in outcome.err) == (2, True)


def test_help_and_summaries_load_no_plotting():
    script = (
        "import sys, wavetank.cli.commands; wavetank.cli.commands.app_for(['--help'])\n"
        "assert not {'numba', 'scipy', 'matplotlib'} & {*sys.modules}\n"
        "import wavetank.analysis.reports.sweep_columns; assert 'matplotlib' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
