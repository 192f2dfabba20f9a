"""Films of the tank, written a frame at a time."""

import math
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import GifImagePlugin, Image

from wavetank.errors import InputError, WavetankError
from wavetank.files import replacing
from wavetank.pictures.request import PictureRequest
from wavetank.pictures.style import titled
from wavetank.pictures.tank import TankView
from wavetank.results.layout import Schedule
from wavetank.studies.replay import Replay
from wavetank.studies.saved_run import SavedRun
from wavetank.studies.timing import smooth_times

MAX_FRAMES = 10_000
MAX_RATE = 50  # browsers slow down a GIF that asks for more
_USUAL_FRAMES = 300
_SCALE_SAMPLES = 23
_DPI = {".gif": 100, ".mp4": 160}


def film_times(
    saved: SavedRun, start: float | None, end: float | None, interval: float | None
) -> Schedule:
    replay = Replay(saved)
    if interval is None:
        return smooth_times(saved, replay, start, end, _USUAL_FRAMES)
    if not 0 < interval < math.inf:
        raise InputError(f"--interval {interval:g} is not a time step. Give a positive number.")
    first, last = replay.span(start, end)
    if (count := (last - first) / interval) > MAX_FRAMES:
        raise InputError(
            f"--interval {interval:g} makes {count:.3g} frames, and the limit is {MAX_FRAMES:,}. "
            "Lengthen it, or narrow --from and --to."
        )
    return Schedule.over(first, last - first, interval)


def write_film(
    saved: SavedRun,
    path: Path,
    times: Schedule,
    request: PictureRequest,
    rate: float,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    if not 1 <= rate <= MAX_RATE:
        raise InputError(f"--fps {rate:g} is not from 1 to {MAX_RATE}. Choose a rate within that.")
    suffix = path.suffix.lower()
    if suffix == ".mp4" and not shutil.which("ffmpeg"):
        raise InputError(
            f"-o {path}: MP4 needs ffmpeg, which was not found. Install it, or use .gif."
        )
    frames = _frames(saved, times[:], request, _DPI[suffix], progress)
    with replacing(path) as temporary:
        (_write_gif if suffix == ".gif" else _write_mp4)(frames, rate, temporary)


def _frames(
    saved: SavedRun,
    times: np.ndarray,
    request: PictureRequest,
    dpi: int,
    progress: Callable[[float], None],
) -> Iterator[Image.Image]:
    replay, title = Replay(saved), saved.settings.title
    samples = np.unique(times[np.linspace(0, times.size - 1, _SCALE_SAMPLES).astype(int)])
    view = TankView(saved.plan, request.x, map(replay.at, samples), request.y)
    figure = titled(view.height, title)
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    panels, decimals = view.fill(figure), _decimals(times)
    view.show(replay.at(times[0]), decimals)
    canvas.draw()
    # The axes stay where the first frame put them, and their slow lettering is drawn only once.
    figure.set_layout_engine("none")
    view.clear()
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    for axes in panels:
        for lettered in (axes.xaxis, axes.yaxis, *axes.child_axes):
            lettered.set_visible(False)
    for number, t in enumerate(times, 1):
        view.show(replay.at(t), decimals)
        canvas.restore_region(background)
        for axes in panels:
            figure.draw_artist(axes)
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        progress(number / times.size)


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
