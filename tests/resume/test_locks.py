"""Locks, on file systems that have them, lack them, or lose sight of them."""

import errno
import fcntl
import os
import subprocess
import sys
import time

import pytest

from tests.resume.tools import PISTON, wait_for
from wavetank.results import lock

CRAY = 524


@pytest.fixture
def failing(monkeypatch):
    """Makes `flock` fail with this number, so many times."""

    def arrange(number, times=10**6):
        turns, real = iter(range(times)), fcntl.flock

        def flock(*arguments):
            if next(turns, None) is not None:
                raise OSError(number, os.strerror(number))
            real(*arguments)

        monkeypatch.setattr(fcntl, "flock", flock)

    return arrange


@pytest.mark.parametrize("number", [CRAY, errno.ENOSYS, errno.ENOLCK, errno.EINVAL])
def test_without_locks_a_writer_still_shows_and_keeps_others_off(failing, tmp_path, number):
    failing(number)
    with lock.writing(path := tmp_path / "a.h5") as locked:
        assert (locked, lock.being_written(path)) == (False, True)
        with pytest.raises(lock.BusyError), lock.writing(path, patience=0):
            pass
    assert not lock.being_written(path)


@pytest.mark.parametrize("number", [errno.EAGAIN, errno.EACCES])
def test_a_refused_lock_is_held(failing, tmp_path, number):
    failing(number)
    with pytest.raises(lock.BusyError), lock.writing(tmp_path / "a.h5", patience=0):
        pass
    assert lock.being_written(tmp_path / "a.h5")


def test_a_stale_handle_is_tried_again(failing, tmp_path):
    failing(errno.ESTALE, times=3)
    with lock.writing(tmp_path / "a.h5", patience=0) as locked:
        failing(errno.ESTALE, times=3)
        assert (locked, lock.being_written(tmp_path / "a.h5")) == (True, True)


def test_without_locks_a_killed_writer_is_known_to_be_gone(failing, tmp_path):
    failing(CRAY)
    path = tmp_path / "a.h5"
    if not (child := os.fork()):
        with lock.writing(path):
            os._exit(0)
    os.waitpid(child, 0)
    assert (tmp_path / "a.h5.lock").exists()
    assert not lock.being_written(path)
    with lock.writing(path, patience=0):
        assert lock.being_written(path)


def test_a_writer_on_another_machine_lives_while_it_is_heard_from(failing, tmp_path, monkeypatch):
    failing(CRAY)
    path, signed, long_ago = tmp_path / "a.h5", tmp_path / "a.h5.lock", time.time() - 100
    signed.write_text("1 elsewhere")
    assert lock.being_written(path)
    os.utime(signed, (long_ago, long_ago))
    assert not lock.being_written(path)
    monkeypatch.setattr(lock, "_HEARTBEAT", 0.01)
    with lock.writing(path):
        os.utime(signed, (long_ago, long_ago))
        wait_for(lambda: lock.being_written(path))


READ_TWO_LIVE_RESULTS = """
import fcntl, pathlib, sys, wavetank
from wavetank.results.create import open_file
ours, locked = map(pathlib.Path, sys.argv[1:])
with open_file(ours, "r+"), ours.open() as other_reader:
    fcntl.flock(other_reader, fcntl.LOCK_SH | fcntl.LOCK_NB)
print(wavetank.open_result(locked)["gauges"]["x"])
"""


def test_forcing_the_locks_of_hdf5_shuts_no_reader_out(simulate):
    paths = [simulate(PISTON, "time.duration=0.1").path for _ in range(2)]
    with paths[1].open() as writer:
        fcntl.flock(writer, fcntl.LOCK_EX)
        command = [sys.executable, "-c", READ_TWO_LIVE_RESULTS, *paths]
        forced = os.environ | {"HDF5_USE_FILE_LOCKING": "TRUE"}
        assert subprocess.check_output(command, env=forced, text=True) == "[2. 4.]\n"
