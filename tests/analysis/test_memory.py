import tracemalloc

import pytest

import wavetank
from wavetank.pictures import pages
from wavetank.studies import saved_run
from wavetank.studies.wave_report import Selection

SLOSH = """
geometry: {kind: flat, length: 2, depth: 1}
initial: {kind: linear, height: 0.01, wavelength: 2, direction: standing}
time: {duration: 1}
numerics: {modes: 16}
output:
  gauges: {x: [0.1, 0.3, 0.6], interval: 1e-4}
  surface: {interval: 0.02}
  field: false
"""


def growth(work, small, large):
    work(small)  # loads what is only loaded once
    peaks = []
    for result in (small, large):
        tracemalloc.start()
        work(result)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return peaks[1] / peaks[0]


@pytest.mark.parametrize(
    ("line", "duration"),
    [
        ("analyse --gauge 1", 4),
        ("export -o a.csv --force", 0.3),
        ("export --x 0:2:40 --y -1:0:25 -o a.nc --force", 0.15),
    ],
)
def test_memory_does_not_grow_with_the_result(line, duration, simulate, cli, monkeypatch):
    monkeypatch.setattr("wavetank.analysis.series.ENTRIES_AT_ONCE", 2**13)
    results = [simulate(SLOSH, f"time.duration={duration * scale}") for scale in (1, 4)]

    def work(result):
        assert cli(line, result).code == 0

    assert growth(work, *results) < 1.15


def test_a_picture_of_a_longer_record_takes_no_more_memory(simulate, monkeypatch):
    monkeypatch.setattr("wavetank.analysis.series.ENTRIES_AT_ONCE", 2**13)

    def work(result):
        pages.gauges(
            saved_run.SavedRun(wavetank.open_result(result)), pages.PictureRequest(Selection([1]))
        )

    assert growth(work, *(simulate(SLOSH, f"time.duration={t}") for t in (4, 16))) < 1.15
