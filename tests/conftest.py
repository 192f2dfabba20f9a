import itertools
import json
import os
import textwrap
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

import wavetank
from wavetank.cli import exit_code
from wavetank.simulation.stopping import Stopper

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of other people's data, which holds lab/ and peers/."""
    folder = os.environ.get("WAVETANK_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs reference data that we may not ship; set WAVETANK_REFERENCE_DATA")
    return Path(folder)


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in an empty folder. Only `line` is split into words."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Stopper, "catch_signals", lambda self: None)

    def run(line="", *words):
        capsys.readouterr()
        return Outcome(exit_code([*line.split(), *map(str, words)]), *capsys.readouterr())

    return run


@pytest.fixture
def write_case(tmp_path):
    """Writes a case's text to a new file, and gives its path."""
    numbers = itertools.count()

    def write(text):
        path = tmp_path / f"case{next(numbers) or ''}.yaml"
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path

    return write


@pytest.fixture
def simulate(write_case):
    """Runs a case's text, with any KEY=VALUE overrides, and gives its result."""

    def run(text, *overrides):
        path = write_case(text)
        return wavetank.run(wavetank.load_case(path, overrides), path.with_suffix(".h5"))

    return run
