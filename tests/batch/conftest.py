import csv
from functools import partial
from pathlib import Path

import pytest

from tests.resume.tools import PISTON

PERIOD = "wavemaker.motion.period"


@pytest.fixture
def sweep(cli):
    """`wavetank sweep`, in a folder that holds flume.yaml."""
    Path("flume.yaml").write_text(PISTON)
    return partial(cli, "sweep")


def column(folder, name):
    with Path(folder, "summary.csv").open(newline="", encoding="utf-8") as file:
        return [row[name] for row in csv.DictReader(file)]
