"""Films of the tank, written a frame at a time."""

import math
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import GifImagePlugin, Image

from wavetank.errors import InputError, WavetankError
from wavetank.files import replacing
from wavetank.pictures.frames import Frame
from wavetank.pictures.style import titled
from wavetank.pictures.tank import TankView

MAX_RATE = 50  # browsers slow down a GIF that asks for more
_DPI = {".gif": 100, ".mp4": 160}


def check_film(path: Path, rate: float) -> None:
    if not 1 <= rate <= MAX_RATE:
        raise InputError(f"--fps {rate:g} is not from 1 to {MAX_RATE}. Choose a rate within that.")
    if path.suffix.lower() == ".mp4" and not shutil.which("ffmpeg"):
        raise InputError(
            f"-o {path}: MP4 needs ffmpeg, which was not found. Install it, or use .gif."
        )


def write_film(
    path: Path, rate: float, title: str, view: TankView, times: np.ndarray, frames: Iterator[Frame]
) -> None:
    suffix = path.suffix.lower()
    images = _images(title, view, frames, _decimals(times), _DPI[suffix])
    with replacing(path) as temporary:
        (_write_gif if suffix == ".gif" else _write_mp4)(images, rate, temporary)


def _images(
    title: str, view: TankView, frames: Iterator[Frame], decimals: int, dpi: int
) -> Iterator[Image.Image]:
    figure = titled(view.height, title)
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    panels, first = view.fill(figure), next(frames)
    view.show(first, decimals)
    canvas.draw()
    # The axes stay where the first frame put them, and their slow lettering is drawn only once.
    figure.set_layout_engine("none")
    view.clear()
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    for axes in panels:
        for lettered in (axes.xaxis, axes.yaxis, *axes.child_axes):
            lettered.set_visible(False)
    for frame in chain([first], frames):
        view.show(frame, decimals)
        canvas.restore_region(background)
        for axes in panels:
            figure.draw_artist(axes)
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _decimals(times: np.ndarray) -> int:
    """As few as give every time exactly, or else to a tenth of the step."""
    most = max(0, math.ceil(1 - math.log10(times[1] - times[0]))) if times.size > 1 else 6
    return next((n for n in range(most + 2) if np.allclose(times.round(n), times, 0, 1e-9)), most)


def _write_gif(frames: Iterator[Image.Image], rate: float, path: Path) -> None:
    """Pillow's own `save` would hold every frame in memory."""
    with path.open("wb") as file:
        for number, frame in enumerate(frames):
            image = frame.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
            if not number:
                file.writelines(GifImagePlugin.getheader(image, info={"loop": 0})[0])
            # A GIF counts in hundredths of a second, so spread the rounding over the frames.
            duration = 10 * (round(100 * (number + 1) / rate) - round(100 * number / rate))
            file.writelines(
                GifImagePlugin.getdata(image, duration=duration, include_color_table=True)
            )
        file.write(b";")


def _write_mp4(frames: Iterator[Image.Image], rate: float, path: Path) -> None:
    first = next(frames)
    command = [
        *("ffmpeg", "-y", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24"),
        *("-s", f"{first.width}x{first.height}", "-r", f"{rate:g}", "-i", "pipe:0"),
        *("-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white", "-pix_fmt", "yuv420p"),
        *("-movflags", "+faststart", "-f", "mp4", f"file:{path}"),
    ]
    with tempfile.TemporaryFile() as log:
        with subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stderr=log) as ffmpeg:
            assert ffmpeg.stdin is not None
            with suppress(BrokenPipeError):  # its log says why
                for frame in chain([first], frames):
                    unsent = memoryview(frame.tobytes())
                    while unsent:  # a signal cuts a write to a pipe short
                        unsent = unsent[ffmpeg.stdin.write(unsent) :]
        if ffmpeg.returncode:
            log.seek(0)
            reason = log.read(500).decode(errors="replace").strip()
            raise WavetankError(f"ffmpeg failed: {reason or ffmpeg.returncode}\nTry .gif instead.")
