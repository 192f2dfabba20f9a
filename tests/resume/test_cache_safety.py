"""Neither cache may crash, or run the wrong code. A new `kernel` stands for a new process."""

import importlib
import math
import os
import subprocess
import sys
import time
from importlib.metadata import version

import pytest

from wavetank import compiled
from wavetank.compiled import cache, key, platforms
from wavetank.compiled.folder import cache_folder
from wavetank.compiled.jit import kernel

own_cache = pytest.mark.skipif(not platforms.is_tested(), reason=f"untested: {platforms.current()}")
DAY = 24 * 3600


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty cache. The next choice is under `spare`."""
    importlib.import_module("wavetank.compiled.options")  # before any test changes the platform
    monkeypatch.setenv("WAVETANK_CACHE_DIR", str(tmp_path / "first"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "spare"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setattr(key, "_redefined", set())
    cache_folder.cache_clear()
    yield tmp_path / "first" / "wavetank"
    cache_folder.cache_clear()


@pytest.fixture(params=[pytest.param("ours", marks=own_cache), "numba's"])
def either_cache(request, folder, monkeypatch):
    if request.param == "numba's":
        monkeypatch.setattr(platforms, "TESTED", ())


@pytest.fixture
def module(tmp_path, monkeypatch):
    """A loop whose inlined function reads a constant from a third file."""
    files = {
        "some_constants": "FACTOR = 2",
        "some_helpers": "import some_constants\nfrom wavetank.compiled.jit import inline\n"
        "@inline\ndef scale(x): return some_constants.FACTOR * x",
        "some_loops": "from some_helpers import scale\ndef loop(x): return scale(x)",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        for name in files:
            sys.modules.pop(name, None)

    def import_afresh():
        forget()
        return importlib.import_module("some_loops")

    yield import_afresh
    forget()


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def run(function, *arguments):
    """The result, and whether new code was saved."""
    saves = []
    with cache.when_saved(lambda: saves.append(True)):
        return kernel(function)(*arguments), any(saves)


def length(x, y):
    return math.hypot(x, y)


def test_an_edit_to_another_file_is_seen_even_if_made_during_a_run(either_cache, module, tmp_path):
    imported = module()
    edit(tmp_path / "some_helpers.py", "* x", "+ x")
    assert run(imported.loop, 5.0) == (10, True)
    assert run(module().loop, 5.0) == (7, True)
    assert run(module().loop, 5.0) == (7, False)
    edit(tmp_path / "some_constants.py", "2", "3")
    assert run(module().loop, 5.0) == (8, True)


def test_code_from_before_a_reload_is_not_saved_as_new(either_cache, module, tmp_path):
    loop = module().loop
    assert run(loop, 5.0) == (10, True)
    edit(tmp_path / "some_constants.py", "2", "3")
    importlib.reload(sys.modules["some_constants"])
    run(loop, 5.0)
    assert run(module().loop, 5.0)[0] == 15


def test_nothing_is_saved_once_the_compiler_is_edited_or_upgraded(either_cache, monkeypatch):
    for name, value in [("numba.__version__", "9.9"), (f"{key.__name__}._COMPILER", [(b"", 0)])]:
        with monkeypatch.context() as change:
            change.setattr(name, value)
            assert run(length, 3.0, 4.0) == (5, False)


def test_the_key_has_numbas_version_and_settings_but_not_its_threads(monkeypatch, tmp_path):
    assert platforms.current().numba == version("numba")
    monkeypatch.chdir(tmp_path)
    names = [key.name_for(length, "")]
    monkeypatch.setenv("NUMBA_NUM_THREADS", "7")
    monkeypatch.setenv("NUMBA_THREADING_LAYER", "omp")
    assert key.name_for(length, "") == names[0]
    monkeypatch.setenv("NUMBA_OPT", "1")
    names.append(key.name_for(length, ""))
    (tmp_path / ".numba_config.yaml").write_text("boundscheck: 1")
    names.append(key.name_for(length, ""))
    upgraded = platforms.current()._replace(numba="9.9")
    monkeypatch.setattr(platforms, "current", lambda: upgraded)
    monkeypatch.setattr(key, "_toolchain", key._toolchain.__wrapped__)
    assert len({*names, key.name_for(length, "")}) == 4


ALL_KEYS = """
import gc, importlib, pathlib, wavetank
from wavetank.compiled import dispatch, key

root = pathlib.Path(wavetank.__file__).parents[1]
for path in root.glob("wavetank/**/*.py"):
    if b"@kernel" in path.read_bytes():
        importlib.import_module(".".join(path.relative_to(root).with_suffix("").parts))
loops = [each._function for each in gc.get_objects() if type(each) is dispatch.Dispatcher]
print(*sorted(key.name_for(loop, "") for loop in loops))
"""


def test_every_loop_has_the_same_key_in_every_process():
    command = [sys.executable, "-c", ALL_KEYS]
    environments = (os.environ | {"PYTHONHASHSEED": seed} for seed in "12")
    first, second = (subprocess.check_output(command, env=each).split() for each in environments)
    assert len(first) > 50
    assert first == second


@own_cache
def test_an_entry_that_needs_a_missing_library_is_compiled_again(folder):
    run(length, 3.0, 4.0)
    (entry,) = folder.iterdir()
    loop, entry_point = cache.load(entry.name)
    assert b"hypot\0" in loop
    cache.save(entry.name, [loop.replace(b"hypot\0", b"hypoq\0"), entry_point])
    assert run(length, 3.0, 4.0) == (5, True)
    assert run(length, 3.0, 4.0) == (5, False)


@own_cache
def test_a_loop_that_needs_numbas_helpers_falls_back_alone(folder):
    def power(base, exponent):
        return base**exponent

    with pytest.warns(UserWarning, match="start slowly.*numba_cpow"):
        assert run(power, 1j, 1j)[0] == pytest.approx(1j**1j)
    run(length, 3.0, 4.0)
    assert [entry.is_file() for entry in sorted(folder.iterdir())] == [True, False]


SINES = """
import math, sys, numpy as np
from wavetank.compiled.jit import kernel

@kernel
def sines(values):
    for j in range(values.size):
        values[j] = math.sin(values[j])

sines(values := np.ones(64))
print(np.allclose(values, math.sin(1)), "numba" in sys.modules)
"""


@own_cache
def test_code_that_calls_svml_is_loaded_without_numba(folder):
    if not importlib.import_module("numba").config.USING_SVML:
        pytest.skip("needs Intel's SVML, and an llvmlite that can use it")
    said = [subprocess.check_output([sys.executable, "-c", SINES], text=True) for _ in "12"]
    assert said == ["True True\n", "True False\n"]
    assert b"__svml_sin" in cache.load(next(folder.iterdir()).name)[0]


def give_away(path, user=-1, group=-1):
    if os.geteuid():
        pytest.skip("only root can give a file away")
    os.chown(path, user, group)


EXPOSURES = {
    "all can write": lambda folder: folder.chmod(0o777),
    "all can add to it": lambda folder: folder.chmod(0o1777),
    "all can replace it": lambda folder: folder.parent.chmod(0o777),
    "a group can write": lambda folder: (give_away(folder, group=54321), folder.chmod(0o770)),
    "another owns it": lambda folder: give_away(folder, user=54321),
}


@pytest.mark.parametrize("exposure", EXPOSURES)
def test_a_folder_that_others_control_gives_way_to_the_next(folder, exposure, tmp_path):
    cache.save("entry", [b"code"])
    assert cache.load("entry") == [b"code"]
    EXPOSURES[exposure](folder)
    cache_folder.cache_clear()
    with pytest.warns(UserWarning, match="other users"):
        assert cache.load("entry") is None
    assert cache_folder() == tmp_path / "spare" / "wavetank"


def test_loops_run_with_no_safe_folder_and_are_kept_nowhere(either_cache, folder, monkeypatch):
    monkeypatch.setattr("wavetank.compiled.folder._candidates", lambda: [folder])
    folder.mkdir(parents=True)
    folder.chmod(0o777)
    with pytest.warns(UserWarning, match="other users"):
        assert (loop := kernel(length))(3.0, 4.0) == 5
    assert not list(folder.iterdir())
    assert not hasattr(loop.func, "stats") or loop.func.stats.cache_path is None


def test_entries_are_private_whatever_the_umask_and_others_are_replaced(either_cache, folder):
    usual = os.umask(0)
    try:
        assert [run(length, 3.0, 4.0)[1] for _ in "12"] == [True, False]
    finally:
        os.umask(usual)
    (entry,) = folder.iterdir()
    assert not any(path.stat().st_mode & 0o077 for path in (entry, folder, folder.parent))
    entry.chmod(0o777)
    assert run(length, 3.0, 4.0) == (5, True)


def test_damaged_files_are_replaced_and_only_a_miss_is_announced(either_cache, folder, monkeypatch):
    run(length, 3.0, 4.0)
    for path in filter(os.path.isfile, folder.rglob("*")):
        path.write_bytes(path.read_bytes()[:-20])
    assert run(length, 3.0, 4.0) == (5, True)
    misses = []
    monkeypatch.setattr(compiled, "on_first_miss", [lambda: misses.append(True)])
    assert (run(length, 3.0, 4.0), misses) == ((5, False), [])
    assert (run(length, 3, 4), misses) == ((5, True), [True])


def test_entries_unused_for_a_month_are_evicted_and_nothing_else(folder):
    used, unused, numbas, recent, new = (f"loop-{digit * 32}" for digit in "01234")
    (cache_folder() / numbas / "inner").mkdir(parents=True)
    for name, days in {used: 40, unused: 40, numbas: 40, recent: 20, "notes.txt": 40}.items():
        (folder / name).touch(0o600)
        os.utime(folder / name, (time.time() - days * DAY,) * 2)
    cache.load(used)
    cache.save(new, [b"code"])
    assert {path.name for path in folder.iterdir()} == {used, recent, new, "notes.txt"}
