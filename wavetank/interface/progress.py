"""Shows how far a run has got: a bar on a terminal, and occasional lines in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_FIRST_LINE, _LONGEST_SILENCE = 5.0, 300.0  # seconds


def clock(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.2g} s" if seconds < 10 else f"{seconds:.0f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


class RunProgress:
    def __init__(self, start: float, end: float) -> None:
        self._start, self._end = start, end
        self._first: tuple[float, float] | None = None
        self._next_line = _FIRST_LINE
        self._bar: Any = None

    def __call__(self, t: float) -> None:
        now = time.monotonic()
        self._first = self._first or (now, t)
        elapsed, done = now - self._first[0], t - self._first[1]
        status = f"t = {t:.5g} of {self._end:.5g} s"
        if elapsed > 0 and done > 0:
            left = (self._end - t) * elapsed / done
            status += f", {done / elapsed:.3g} x real time, {clock(left)} left"
        if sys.stderr.isatty():
            self._draw(t, status)
        elif elapsed >= self._next_line:
            self._next_line = elapsed + min(elapsed, _LONGEST_SILENCE)
            print(status, file=sys.stderr, flush=True)

    def _draw(self, t: float, status: str) -> None:
        if self._bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn

            columns = BarColumn(24), TaskProgressColumn(), "{task.description}"
            self._bar = Progress(
                *columns, console=Console(stderr=True), auto_refresh=False, transient=True
            )
            self._task = self._bar.add_task(status, total=self._end - self._start)
            self._bar.start()
        self._bar.update(self._task, completed=t - self._start, description=status, refresh=True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Takes the fraction that is done, and shows it on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    if not sys.stderr.isatty():
        yield lambda done: None
        return
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=1)
        yield lambda done: bar.update(task, completed=done)
