"""The compile cache, with one small kernel standing in for them all."""

import os
import subprocess
import sys

USE_A_KERNEL = """
import numpy as np
from wavetank.solver.steppers.dormand_prince import _begin
work = np.arange(40.0).reshape(10, 4)
_begin(work)
print(work[0, 0], "loaded" if _begin.stats.cache_hits else "compiled")
"""


def use_kernel(jobs=1, **variables):
    environment = {k: v for k, v in os.environ.items() if "CACHE" not in k} | variables
    command = [sys.executable, "-c", USE_A_KERNEL]
    started = [
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
        for _ in range(jobs)
    ]
    return [process.communicate(timeout=300)[0].strip() for process in started]


def test_racing_jobs_leave_one_sound_entry_and_a_damaged_one_is_replaced(tmp_path):
    place = {"WAVETANK_CACHE_DIR": str(tmp_path)}
    assert set(use_kernel(2, **place)) <= {"24.0 compiled", "24.0 loaded"}
    (entry,) = (tmp_path / "wavetank").iterdir()
    assert use_kernel(**place) == ["24.0 loaded"]
    entry.write_bytes(damaged := entry.read_bytes()[:-50])
    assert use_kernel(**place) == ["24.0 compiled"]
    assert entry.read_bytes() != damaged


def test_an_unusable_folder_gives_way_to_the_next(tmp_path):
    (blocked := tmp_path / "file").touch()
    assert use_kernel(WAVETANK_CACHE_DIR=str(blocked), HOME=str(tmp_path)) == ["24.0 compiled"]
    assert list((tmp_path / ".cache" / "wavetank").iterdir())
