"""Tables of gauges as laboratories lay them out give the waves that were put into them."""

import math
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from wavetank.analysis.gauge_table import TableFormat, read_gauge_table
from wavetank.analysis.measured import read_measurements
from wavetank.analysis.reports.table_gauges import TableGauges
from wavetank.errors import InputError
from wavetank.tables.markers import markers

TIME = np.arange(200) / 20
ETA = np.sin(math.tau * TIME[:, None] / 2 + [0.3, 1, 2]) * [0.05, 0.04, 0.03]
MM = 1000 * ETA


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows(*columns, separator=","):
    table = np.column_stack(columns)
    return "".join(separator.join(f"{value:.8g}" for value in row) + "\n" for row in table)


def opened(text, **form):
    Path("a.csv").write_text(text)
    read = partial(read_gauge_table, Path("a.csv"), TableFormat(**form))
    return TableGauges(Path("a.csv"), read, (), ())


def read(text, start=None, end=None, **form):
    """The elevations, and all the warnings."""
    source = opened(text, **form)
    series = source.settled(start, end).series(list(range(source.x.size)))
    return np.vstack([values for _, values in series.blocks()]), "\n".join(source.warnings)


@pytest.mark.parametrize(
    "header",
    [
        "Time (s),Elevation (mm),,\n,WG1,WG2,WG3",
        ",Elevation (mm),,\nTime (s),WG1,WG2,WG3",
        "Time (s),Elevation [mm]\n,A,B,C",
        "Time,Level (mm),Level (mm),Level (mm)\n(s),A,B,C",
        "Time,WG1,WG2,WG3\ns,mm,,",
        "Time,WG1,WG2,WG3\n,Elevation (mm),,",
        "Time,Wave gauges,,\n,WG1,WG2,WG3\ns,mm,,",
        ",mm,,\nTime,WG1,WG2,WG3",
        ",Elevation (mm),,\nTime,WG1 x=1 m,WG2 x=2 m,WG3 x=250 cm",
        "Surface elevation (mm),,,\nTime,WG1,WG2,WG3",
        "Time (s),Elevation (mm),,",
        "Time (s),Elevation (mm)",
        "Time (s),Surface elevation (mm),,",
    ],
)
@pytest.mark.parametrize("separator", ",\t")
def test_a_unit_covers_all_the_columns_that_it_heads(header, separator):
    levels, warnings = read(f"{header}\n{rows(TIME, MM)}".replace(",", separator))
    assert (levels, warnings) == (pytest.approx(ETA), "")


def test_a_unit_covers_columns_that_spaces_part():
    text = "Time (s)  Elevation (mm)\n  WG1 WG2 WG3\n" + rows(TIME, MM, separator=" ")
    assert read(text) == (pytest.approx(ETA), "")


def test_the_time_may_be_last_under_a_heading_of_two_rows():
    source = opened("Elevation (mm),,,Time (s)\nA,B,C,\n" + rows(MM, TIME))
    assert [source.label(gauge) for gauge in range(3)] == ["A", "B", "C"]


@pytest.mark.parametrize("setting", ["Wavemaker,piston", "Depth,500 (mm)", "Probes,resistive (V)"])
def test_a_setting_above_the_header_heads_no_columns(setting):
    assert read(f"{setting},,\ntime,A,B,C\n" + rows(TIME, ETA))[0] == pytest.approx(ETA)


def test_each_heading_reaches_only_to_the_next():
    header = ",Offshore (mm),,Inshore (cm),Load (N),\ntime,A,B,C,D,E\n"
    levels, warnings = read(header + rows(TIME, ETA * [1000, 1000, 100], MM[:, :2]))
    assert levels == pytest.approx(ETA)
    assert "no elevation: 'D', 'E'" in warnings


@pytest.mark.parametrize(
    ("header", "table", "message"),
    [
        ("t,A (mm),B,C", MM, "mm is assumed for 'B', 'C'"),
        (",,Elevation (mm),\nt,A,B,C", MM, "mm is assumed for 'A'"),
        ("t,A (mm),B,C", ETA * [1000, 1, 1], " m is assumed for 'B', 'C'"),
        ("Depth (mm),500\nWave heights (cm)\nt,A,B,C", ETA, "a title says 'Wave heights (cm)'"),
    ],
)
def test_a_unit_in_doubt_is_warned_of(header, table, message):
    levels, warnings = read(f"{header}\n{rows(TIME, table)}")
    assert levels == pytest.approx(ETA)
    assert message in warnings


def test_a_place_may_have_a_decimal_comma():
    header = "Zeit;A x=8,3 m (mm);B (x = -0,75 m) [mm];C x=1,250 mm (mm)\n"
    source = opened(header + rows(TIME, MM, separator=";").replace(".", ","))
    assert source.x == pytest.approx([8.3, -0.75, 0.00125])
    assert ["marks thousands" in warning for warning in source.warnings] == [True]


@pytest.mark.parametrize(
    "name",
    ["WM_Position [m]", "Fx [N]", "Fz", "T (°C)", "Temp probe", "Trigger (V)", "U1 (m/s)", "LVDT"],
)
def test_what_is_no_gauge_is_passed_over_by_name(name):
    levels, warnings = read(f"time,{name},A,B,C\n" + rows(TIME, MM[:, 0], ETA))
    assert levels == pytest.approx(ETA)
    assert f"no elevation: {name!r}." in warnings


def test_counters_clocks_and_remarks_are_passed_over():
    lines = rows(np.arange(200), TIME, ETA).splitlines()
    body = [f"{line},12:00:{at // 20:02},{'run 2' * (at == 0)}\n" for at, line in enumerate(lines)]
    levels, warnings = read("Part,time,A,B,C,UTC,Log\n" + "".join(body))
    assert levels == pytest.approx(ETA)
    assert "no elevation: 'Part', 'UTC', 'Log'." in warnings


def test_a_doubtful_name_is_a_gauge_if_there_is_no_likelier_one():
    assert read("t,Pos 1,Pos 2,Pos 3\n" + rows(TIME, ETA)) == (pytest.approx(ETA), "")
    with pytest.raises(InputError, match="Calibrate it"):
        read("t,WG1 (V),WG2 (V),WM position (m)\n" + rows(TIME, ETA))


@pytest.mark.parametrize("marker", [-999, 9999, -99.9, -32768, 1e30, -5000, math.nan])
@pytest.mark.parametrize("every", [3, 17])
def test_missing_values_are_bridged_however_many(marker, every):
    table = MM.copy()
    table[2:-2:every, 1] = marker
    levels, warnings = read("t,A,B,C\n" + rows(TIME, table), unit="mm")
    assert levels == pytest.approx(ETA, abs=5e-4)
    assert f"a.csv:4: B has {len(table[2:-2:every])} missing values" in warnings


def test_a_marker_is_told_from_a_true_value_of_the_same_number():
    waves = (1500 * np.sin(np.arange(5000) / 9.1)).round()
    assert {999, -99, 9} & {*waves}
    assert markers(waves) == markers((waves / 150).round()) == []
    waves[5::40] = -999
    assert markers(waves) == [-999]
    assert markers(np.r_[MM[:, 0], -999, 999, -9999]) == [-9999, -999, 999]


@pytest.mark.parametrize("marker", [math.nan, -999])
def test_a_long_gap_matters_only_within_the_window(marker):
    table = ETA.copy()
    table[120:190] = marker
    assert read(rows(TIME, table), end=5) == (pytest.approx(ETA[:101]), "")
    with pytest.raises(InputError, match=r"a.csv:121: column 2 has 70 missing.* --from and --to"):
        read(rows(TIME, table))


def test_a_jump_in_time_matters_only_within_the_window():
    text = rows(TIME + 3600 * (TIME > 6), ETA)
    assert read(text, end=5) == (pytest.approx(ETA[:101]), "")
    with pytest.raises(InputError, match=r"a.csv:122: the time jumps"):
        read(text)


@pytest.mark.parametrize(
    ("above", "below", "message"),
    [
        ("", "0,0,0,0\n" * 30, "a.csv:202: passed over, as padding: 30 rows"),
        ("-1,6,6.3,7\n-2,0,0,0\n-3,0,0,0\n", "", "a.csv:2: passed over, as coordinates"),
        ("0,600,630,700\n", "", "as coordinates"),
        (",6,6.3,7\n,0,0,0\n", "", "as coordinates"),
        ("x (m),6,6.3,7\n", "", "as coordinates: 'x (m),6,6.3,7'"),
        ("x,6,6.3,7\ny,0,0,0\nz,1,1,1\n", "", "as coordinates"),
    ],
)
def test_rows_that_are_no_samples_are_passed_over(above, below, message):
    levels, warnings = read(f"time,A (mm),B (mm),C (mm)\n{above}{rows(TIME, MM)}{below}")
    assert levels == pytest.approx(ETA)
    assert message in warnings


def test_zeros_on_a_running_clock_are_kept_with_a_warning():
    levels, warnings = read(rows(TIME, ETA[:, 0] * (TIME < 8)))
    assert len(levels) == 200
    assert "ends with 40 zeros" in warnings


@pytest.mark.parametrize("header", ["Probe 1,Probe 2,Probe 3\n", ""])
def test_a_table_without_time_asks_for_the_interval(header):
    with pytest.raises(InputError, match="--interval"):
        read(header + rows(ETA))


@pytest.mark.parametrize("header", ["Test 7, on page 12 of 30\nTime\tA\tTime\tB\n", ""])
@pytest.mark.parametrize("padding", ["\t\t", ""])
def test_columns_may_differ_in_length(header, padding):
    pairs = rows(TIME[:80], ETA[:80, 0], TIME[10:90], ETA[10:90, 1], separator="\t")
    rest = rows(TIME[80:], ETA[80:, 0], separator="\t").replace("\n", padding + "\n")
    assert read(header + pairs + rest, columns=[1, 2]) == (pytest.approx(ETA[:, :1]), "")
    assert read(header + pairs + rest, columns=[3, 4]) == (pytest.approx(ETA[10:90, 1:2]), "")
    if header:
        levels, warnings = read(header + pairs + rest)
        assert levels == pytest.approx(ETA[10:90, :2])
        assert "B starts at 0.5 s and B ends at 4.45 s" in warnings


def test_short_rows_that_spaces_part_are_read_with_a_warning():
    text = rows(TIME[:80], ETA[:80], separator=" ") + rows(TIME[80:], ETA[80:, 0], separator=" ")
    levels, warnings = read(text, columns=[1, 2])
    assert levels == pytest.approx(ETA[:, :1])
    assert "a.csv:81: rows are shorter" in warnings


def test_a_gauge_that_holds_only_markers_is_passed_over():
    levels, warnings = read("t,A,B,C,D\n" + rows(TIME, ETA, np.full(200, -999)))
    assert levels == pytest.approx(ETA)
    assert "every value is missing: D" in warnings


def test_gauges_laid_over_a_result_are_read_alike():
    table = MM.copy()
    table[7, 0] = -999
    Path("a.csv").write_text(",Elevation (mm),,F (N)\ntime,A,B,\n" + rows(TIME, table))
    first, second = read_measurements([Path("a.csv")], [], 2, (0, 5), lambda _: None)
    assert first.table[:, 1] == pytest.approx(np.delete(ETA[:, 0], 7))
    assert second.table[:, 1] == pytest.approx(ETA[:, 1])


@pytest.mark.parametrize("other", [900 * ETA[:, 0], np.full(TIME.size, 2.5)])
def test_a_column_that_is_unlike_the_named_gauges_is_passed_over(other):
    levels, warnings = read("time,F1,WG1,WG2,Shore\n" + rows(TIME, other, ETA))
    assert levels == pytest.approx(ETA, abs=1e-8)
    assert "as no elevation: 'F1'" in warnings


@pytest.mark.parametrize(
    ("header", "x"),
    [
        ("t,WG1 x=8,0 m,WG2 x=8,3 m,WG3 x=8,75 m", [8, 8.3, 8.75]),
        ('t,"x: 8,0 m","x: 8,3 m","x: 8,75 m"', [8, 8.3, 8.75]),
        ("t,x=8,x=9,x=10", [8, 9, 10]),
        ('t,"x=1.008,5 m",x=9,x=10', [math.nan, 9, 10]),
    ],
)
def test_a_place_is_read_whole_or_not_at_all(header, x):
    assert opened(f"{header}\n{rows(TIME, ETA)}").x == pytest.approx(x, nan_ok=True)


@pytest.mark.parametrize(("marker", "lost"), [(-777, slice(50, 51)), (0, slice(7, -1, 10))])
def test_a_lone_marker_and_dropouts_to_zero_are_bridged(marker, lost):
    marked = ETA.copy()
    marked[lost, 0] = marker
    levels, warnings = read(rows(TIME, marked))
    assert levels == pytest.approx(ETA, abs=2e-4)
    assert f"marked {marker}," in warnings


@pytest.mark.parametrize("step", [0.001, 0.02])
def test_true_zeros_are_no_markers(step):
    noise = np.random.default_rng(0).normal(0, 0.002, TIME.size)
    for levels in ETA[:, 0], noise, ETA[:, 0].clip(0), np.mod(-TIME, 2).clip(1) - 1:
        assert markers(np.round(levels / step) * step) == []


def test_zeros_in_every_gauge_beside_a_time_that_goes_on_are_padding():
    levels, warnings = read(rows(TIME, ETA) + rows(10 + TIME[:50], 0 * ETA[:50]))
    assert levels == pytest.approx(ETA, abs=1e-8)
    assert "a.csv:201: passed over, as padding: 50 rows" in warnings
