"""Checkpoints along a run, from which a replay takes the run's own steps.

Each is one row of numbers: the length of an index, that index of its arrays as ASCII, and the
arrays. Writing them as NumPy's .npz would slow a short run.
"""

import json
import math

import numpy as np

from wavetank.arrays import Reals
from wavetank.results.layout import Group, along
from wavetank.results.slots import Checkpoint

RESTARTS = "run/restarts"
_INDEX_NUMBERS = 1024


def restart_group(count: int, numbers: int) -> Group:
    """With room for so many checkpoints, each of so many numbers."""
    variables = along("event", time=("s", "time of the restart"))
    variables |= along("event", "entry", packed=("1", "all that the run needs in order to go on"))
    return Group(RESTARTS, None, variables, {"event": count, "entry": numbers + _INDEX_NUMBERS})


def to_row(checkpoint: Checkpoint, width: int) -> Reals:
    named = [(part, *each) for part, arrays in checkpoint.items() for each in arrays.items()]
    index = json.dumps([(part, name, values.shape) for part, name, values in named]).encode()
    text = np.frombuffer(index + b" " * (-len(index) % 8), "<f8")
    row = np.concatenate([[text.size], text, *(values.ravel() for *_, values in named)])
    return np.pad(row, (0, width - row.size))


def from_row(row: Reals) -> Checkpoint:
    checkpoint: dict[str, dict[str, np.ndarray]] = {}
    start = 1 + int(row[0])
    for part, name, shape in json.loads(row[1:start].astype("<f8").tobytes()):
        end = start + math.prod(shape)
        checkpoint.setdefault(part, {})[name], start = row[start:end].reshape(shape), end
    return checkpoint
