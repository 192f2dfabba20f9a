"""The compile cache, with one small kernel standing in for them all."""

import ast
import importlib
import os
import pkgutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import wavetank
from tests.resume.test_cache_safety import own_cache

USE_A_KERNEL = """
import sys, numpy as np
from wavetank.solver.steppers.dormand_prince import _begin
work = np.arange(40.0).reshape(10, 4)
_begin(work)
print(work[0, 0], "compiled" if "numba" in sys.modules else "loaded")
"""


def use_kernel(jobs=1, **variables):
    environment = {k: v for k, v in os.environ.items() if "CACHE" not in k} | variables
    command = [sys.executable, "-c", USE_A_KERNEL]
    started = [
        subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
        for _ in range(jobs)
    ]
    return [process.communicate(timeout=300)[0].strip() for process in started]


@own_cache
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
import platform, sys, numpy as np
{change}
from wavetank.maps.fourier_sum import _sum_modes, sum_modes
found = sum_modes(np.array([[1, 2, 3j]]), 2 * np.pi, np.array([0.5 + 1j]))[0, 0]
assert abs(found - np.polyval([3j, 2, 1], np.exp(0.5j - 1))) < 1e-14
in_numbas_cache = hasattr(_sum_modes.func, "stats") and any(_sum_modes.func.stats.cache_hits)
print(in_numbas_cache, "wavetank.compiled.compiler" in sys.modules)
"""


def sum_a_series(folder, change="", **variables):
    command = [sys.executable, "-c", SUM_A_SERIES.format(change=change)]
    environment = os.environ | {"WAVETANK_CACHE_DIR": str(folder)} | variables
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_an_untested_platform_quietly_uses_numbas_cache(tmp_path):
    runs = [sum_a_series(tmp_path, "platform.machine = lambda: 'riscv64'") for _ in "12"]
    assert [run.stdout + run.stderr for run in runs] == ["False False\n", "True False\n"]
    assert list(tmp_path.rglob("*.nbi"))


@own_cache
def test_loops_are_right_when_a_private_part_of_numba_is_gone(tmp_path):
    change = "from numba.core import codegen; del codegen.CodeLibrary._get_compiled_object"
    assert "start slowly" in sum_a_series(tmp_path, change).stderr


def test_loops_run_as_python_when_numba_is_disabled(tmp_path):
    lanes = """
from wavetank.compiled.jit import kernel
from wavetank.compiled.lanes import load_lanes, store_lanes

@kernel
def square(row):
    lanes = load_lanes(row, 1)
    store_lanes(row, 1, 0.0 * lanes)
    store_lanes(row, 0, lanes * lanes)
    return sys._getframe().f_code.co_name

assert square(row := np.arange(9.0)) == "square"
assert row.tolist() == [1, 4, 9, 16, 25, 36, 49, 64, 0]
"""
    assert not sum_a_series(tmp_path, lanes, NUMBA_DISABLE_JIT="1").stderr
    assert not list(tmp_path.glob("wavetank/*"))


@own_cache
def test_a_run_that_has_its_loops_loads_nothing_that_is_slow_to_import(tmp_path):
    script = f"""
import sys, wavetank
changes = ["time.duration=1", "wavemaker.absorption=true"]
case = wavetank.load_case({str(Path(__file__).parents[2] / "configs" / "piston.yaml")!r}, changes)
wavetank.run(case, {str(tmp_path / "run.h5")!r}, force=True)
print({{"numba", "scipy.optimize"}} & set(sys.modules))
"""
    said = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in "12"]
    assert said[1] == "set()\n"


def test_a_module_that_the_command_skips_still_loads_when_it_is_used():
    script = """
import sys
from wavetank.cli.shortcuts import start_quickly
start_quickly(["run"])
import pyfftw, pydantic
print(pydantic.TypeAdapter(int).validate_python("7"), "scipy" in sys.modules)
print(*pyfftw.interfaces.numpy_fft.rfft([1.0, 3.0]).real)
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True) == "7 False\n4.0 -2.0\n"
    )


def test_no_kernel_calls_another_since_numba_would_not_know_it():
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
                    calls += [name for name in used if isinstance(names.get(name), partial)]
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
