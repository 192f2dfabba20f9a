"""Shows how far a sweep has got: one bar on a terminal, and occasional lines in a log."""

import sys
import time

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn

from wavetank.batch.folder import Sweep
from wavetank.batch.outcomes import Outcome
from wavetank.interface.progress import clock

_REDRAW, _FIRST_LINE, _LONGEST_SILENCE = 0.1, 5.0, 300.0  # seconds


class SweepProgress:
    def __init__(self, sweep: Sweep, count: int, quiet: bool) -> None:
        self._sweep, self._count, self._quiet = sweep, count, quiet
        self.last: Outcome | None = None
        """That of the member which ended last."""
        self._ended, self._began = 0, time.monotonic()
        self._drawn = sys.stderr.isatty() and not quiet
        self._due = 0.0 if self._drawn else _FIRST_LINE
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._bar = Progress(
            BarColumn(24),
            TaskProgressColumn(),
            "{task.description}",
            console=self._console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task("", total=count)
        if self._drawn:
            self._bar.start()

    def running(self, fractions: list[float]) -> None:
        elapsed, done = time.monotonic() - self._began, self._ended + sum(fractions)
        if self._quiet or not fractions or elapsed < self._due:
            return
        status = f"{self._ended:,} of {self._count:,} done, {len(fractions)} running"
        if done:
            status += f", {clock((self._count - done) * elapsed / done)} left"
        if self._drawn:
            self._bar.update(self._task, completed=done, description=status, refresh=True)
        else:
            print(status, file=sys.stderr, flush=True)
        self._due = elapsed + (_REDRAW if self._drawn else min(elapsed, _LONGEST_SILENCE))

    def ended(self, number: int, outcome: Outcome) -> None:
        self.last, self._ended = outcome, self._ended + 1
        if outcome.status == "failed":
            for line in outcome.message.splitlines():
                self._console.print(f"error: {self._sweep.label(number)}: {line}", soft_wrap=True)

    def close(self) -> None:
        if self._drawn:
            self._bar.stop()
