"""Memory is judged by the arrays that are alive, which are the same in every run.

The interpreter's own peak wanders with its caches and its garbage collector.
"""

import tracemalloc

import numpy as np
import pytest

import wavetank
from wavetank.analysis.reports.gauge_source import Selection
from wavetank.analysis.reports.tank_gauges import TankGauges
from wavetank.pictures import gauge_pages
from wavetank.pictures.request import PictureRequest
from wavetank.results.reader import Records
from wavetank.studies.opening import saved_run

SLOSH = """
geometry: {kind: flat, length: 2, depth: 1}
initial: {kind: linear, height: 0.01, wavelength: 2, direction: standing}
time: {duration: 1}
numerics: {modes: 16}
output:
  gauges: {x: [0.1, 0.3, 0.6], interval: 1e-3}
  surface: {interval: 0.1}
  field: false
"""
ENTRIES = 2**11


def array_bytes():
    traces = tracemalloc.take_snapshot().traces
    return sum(trace.size for trace in traces if trace.domain == np.lib.tracemalloc_domain)


@pytest.fixture
def growth(simulate, monkeypatch):
    """The most bytes of arrays held, for ten times the record over once.

    They are counted as the last rows are read, when whatever piles up is at its height.
    """
    read, held = Records.read, []

    def watched(records, name, rows=slice(None), *others):
        values = read(records, name, rows, *others)
        is_late = np.max(range(records.n_frames)[rows], initial=0) > records.n_frames - ENTRIES / 4
        if name != "time" and is_late and tracemalloc.is_tracing():
            held.append(array_bytes())
        return values

    def most_held(work, result):
        held.clear()
        tracemalloc.start()
        try:
            work(result)
        finally:
            tracemalloc.stop()
        return max(held)

    def measure(work, duration, entries_at_once=ENTRIES):
        short, long = (simulate(SLOSH, f"time.duration={duration * n}") for n in (1, 10))
        monkeypatch.setattr("wavetank.analysis.series.ENTRIES_AT_ONCE", entries_at_once)
        monkeypatch.setattr("wavetank.analysis.spectra.LONGEST_SEGMENT", entries_at_once // 8)
        monkeypatch.setattr("wavetank.pictures.traces._MOST_POINTS", 100)
        work(short)  # loads what is only loaded once
        monkeypatch.setattr(Records, "read", watched)
        return most_held(work, long) / most_held(work, short)

    return measure


def command(cli, line):
    def work(result):
        assert cli(line, result).code == 0

    return work


@pytest.mark.parametrize(
    ("line", "duration"),
    [
        ("analyse", 1.1),
        ("export -o a.csv --force", 1.1),
        ("export --x 0:2:40 --y -1:0:25 -o a.nc --force", 0.3),
    ],
)
def test_memory_does_not_grow_with_the_result(line, duration, growth, cli):
    assert growth(command(cli, line), duration) < 1.1


def test_a_picture_of_a_longer_record_takes_no_more_memory(growth):
    def work(result):
        with wavetank.open_result(result) as opened:
            gauge_pages.gauges(TankGauges(saved_run(opened)), PictureRequest(Selection([1])))

    assert growth(work, 1.1, entries_at_once=ENTRIES // 4) < 1.1


def test_a_record_that_is_read_whole_would_be_noticed(growth, cli):
    assert growth(command(cli, "export -o a.csv --force"), 0.3, entries_at_once=2**30) > 5
