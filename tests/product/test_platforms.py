import os
import signal
import sys
from pathlib import Path

import pytest
from PIL import Image

from wavetank.pictures.film import _write_mp4


def test_windows_is_pointed_to_wsl(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "fcntl", None)
    assert cli("init", "piston").code == 0
    done = cli("run", "piston.yaml")
    assert (done.code, "WSL" in done.err) == (1, True)


@pytest.mark.skipif(sys.platform == "darwin", reason="its file names are always UTF-8")
def test_names_need_not_be_utf8(cli):
    name = os.fsdecode("bølge".encode("latin-1"))
    cli("init", "measured_signal")
    Path(name).mkdir()
    Path("measured_signal.csv").rename(f"{name}/measured_signal.csv")
    case = Path("measured_signal.yaml").rename(f"{name}/{name}.yaml")
    for duration in (0.2, 0.4):
        done = cli("run", case, "--set", f"time.duration={duration}", "--resume", "--quiet")
        assert done.code == 0, done.err


def test_signals_cost_a_film_no_frames(tmp_path, monkeypatch):
    (ffmpeg := tmp_path / "ffmpeg").write_text(
        f"#!/bin/sh\nhead -c 1000 >'{tmp_path}/start'\nkill -USR2 {os.getpid()}\nsleep 0.1\n"
        f"cat >'{tmp_path}/rest'\n"
    )
    ffmpeg.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    before = signal.signal(signal.SIGUSR2, lambda *_: None)
    try:
        _write_mp4(iter([Image.new("RGB", (1000, 1000))] * 2), 10, tmp_path / "a.mp4")
    finally:
        signal.signal(signal.SIGUSR2, before)
    assert sum((tmp_path / part).stat().st_size for part in ("start", "rest")) == 6_000_000
