"""A result whose bytes are partly zeros, as after a full disk."""

import gzip
from pathlib import Path

import h5py
import pytest

import wavetank
from wavetank.errors import InputError

CASE = {
    "geometry": {"kind": "flat", "length": 6, "depth": 0.3},
    "wavemaker": {"kind": "piston", "motion": {"kind": "regular", "period": 1.5, "height": 0.01}},
    "time": {"duration": 10},
    "numerics": {"modes": 32, "tolerance": 1e-4},
    "output": {"gauges": {"x": [1]}, "probes": {"points": [[1, 0.002]]}, "field": False},
}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return wavetank.run(CASE, tmp_path_factory.mktemp("whole") / "a.h5").path


def spoil(source, first, count):
    content = bytearray(source.read_bytes())
    content[first : first + count] = bytes(len(content[first : first + count]))
    Path("spoilt.h5").write_bytes(content)


def start_of(path, name):
    with h5py.File(path) as file:
        return file[name].id.get_chunk_info(0).byte_offset


@pytest.mark.parametrize("fraction", [0, 0.002, 0.01, 0.05, 0.2, 0.4])
@pytest.mark.parametrize("line", ["info", "analyse", "export -o a.csv", "plot -o a.png"])
def test_a_file_that_ends_in_zeros_is_refused(fraction, line, whole, cli):
    spoil(whole, int(fraction * whole.stat().st_size), 10**9)
    outcome = cli(line, "spoilt.h5")
    assert (outcome.code, "spoilt.h5 is damaged" in outcome.err) == (2, True)


def test_zeros_in_the_text_are_refused_before_hdf5_loops_on_them(whole, cli):
    spoil(whole, whole.read_bytes().index(b"GCOL") + 16, 512)
    assert "its text cannot be read" in cli("info spoilt.h5").err


@pytest.mark.parametrize("name", ["gauges/elevation", "probes/pressure", "wavemaker/position"])
def test_zeros_among_the_records_are_not_read_as_numbers(name, whole, cli):
    """The probe is often in the air, so it has true zeros too."""
    assert cli("analyse", whole).code == 0
    spoil(whole, start_of(whole, name) + 1500, 400)
    assert f"{name} cannot be read" in cli("analyse spoilt.h5").err


def test_a_damaged_run_is_not_lengthened(whole, cli):
    spoil(whole, start_of(whole, "probes/pressure") + 1500, 400)
    with pytest.raises(InputError, match="probes/pressure cannot be read"):
        wavetank.run(CASE | {"time": {"duration": 11}}, "spoilt.h5", resume=True)


def test_a_gauge_shows_them_in_a_result_that_has_no_count(cli):
    packed = Path(__file__).parents[1] / "fixtures/format2/piston_beach_finished.h5.gz"
    (old := Path("old.h5")).write_bytes(gzip.decompress(packed.read_bytes()))
    spoil(old, start_of(old, "gauges/elevation") + 4000, 512)
    with pytest.raises(InputError, match="gauges/elevation cannot be read"):
        wavetank.open_result("spoilt.h5")["gauges/elevation"]
