"""The compile cache, with one small kernel standing in for them all."""

import ast
import importlib
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import wavetank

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


SUM_A_SERIES = """
import numba, numpy as np
from numba.core import caching, compiler, cpu, dispatcher, options
{change}
from wavetank.maps.fourier_sum import _sum_modes, sum_modes
found = sum_modes(np.array([[1, 2, 3j]]), 2 * np.pi, np.array([0.5 + 1j]))[0, 0]
assert abs(found - np.polyval([3j, 2, 1], np.exp(0.5j - 1))) < 1e-14
print(bool(_sum_modes.stats.cache_hits))
"""
CHANGES = {
    "an option is dropped": "del cpu.CPUTargetOptions.__mro__[1].no_cfunc_wrapper",
    "a method is gone": "del compiler.CompileResult._rebuild",
    "a method changes": "compiler.CompileResult._reduce = lambda self, more: None",
}


@pytest.mark.parametrize("change", CHANGES)
def test_loops_are_right_when_the_private_parts_of_numba_change(change, tmp_path):
    def was_cached():
        command = [sys.executable, "-c", SUM_A_SERIES.format(change=CHANGES[change])]
        places = dict.fromkeys(["WAVETANK_CACHE_DIR", "NUMBA_CACHE_DIR"], str(tmp_path))
        return subprocess.check_output(command, env=os.environ | places, text=True) == "True\n"

    assert not was_cached()
    if change == "an option is dropped":  # which leaves numba's own cache in working order
        assert was_cached()


def test_no_kernel_calls_another_since_a_cached_one_cannot_be_linked_to():
    calls, kernels = [], 0
    for module in pkgutil.walk_packages(wavetank.__path__, "wavetank."):
        path = Path(module.module_finder.path, module.name.rpartition(".")[2] + ".py")
        if path.is_file() and "wavetank.compiled.jit" in (source := path.read_text()):
            names = vars(importlib.import_module(module.name))
            for function in ast.parse(source).body:
                marks = {
                    getattr(mark, "id", "") for mark in getattr(function, "decorator_list", [])
                }
                if marks & {"kernel", "inline"}:
                    kernels += 1
                    used = (getattr(node, "id", "") for node in ast.walk(function))
                    calls += [name for name in used if hasattr(names.get(name), "py_func")]
    assert kernels > 100
    assert not calls, " ".join(calls)


def test_the_command_says_once_that_it_is_compiling_and_not_when_it_need_not(tmp_path):
    script = """
from wavetank import cli

def command(arguments, on_failure):
    import numpy as np
    from wavetank.solver.steppers.control import _unresolved
    _unresolved(np.ones(8), 1), _unresolved(np.ones(8, "f"), 1)
    return 0

cli.exit_code = command
cli.main()
"""
    environment = os.environ | {"WAVETANK_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", script]
    runs = [subprocess.run(command, env=environment, capture_output=True, check=True) for _ in "12"]
    assert [run.stderr.count(b"Compiling") for run in runs] == [1, 0]
