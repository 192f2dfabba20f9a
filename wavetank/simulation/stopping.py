"""Requests to stop a run early. This module loads nothing, so that signals are caught at once."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import NoReturn

from wavetank.errors import RunInterruptedError

WALL_TIME = "the wall-time limit"

_GRACE = 0.5  # seconds for a run to come to the end of its step
_RECHECK = 0.1
_LONGEST_TIMER = 1e8
_SHOW_CURSOR = "\x1b[?25h\n"


class Stopper:
    """Asked once a step. A signal only sets a flag, and the run stops itself at a safe moment.

    One that is slow to get there, as when it is compiling, is ended where it stands. Its file is
    safe against that, and keeps the last checkpoint.
    """

    def __init__(self, max_walltime: float | None = None) -> None:
        self.deadline = math.inf if max_walltime is None else time.monotonic() + max_walltime
        self.reason: str | None = None
        self.writing = False
        """Until a file is open there is nothing to save, so a signal ends the process at once."""
        self.gained = False
        """Whether the next attempt would start further on. The wall-time limit waits for that."""
        self.parting: Callable[[], str] = lambda: "Nothing saved is lost, so it can go on."
        """Tidies up before the process is ended where it stands, and says what is kept."""
        self._shielded = False

    def catch_signals(self) -> None:
        """Take charge of this process. A forked one calls it again, since timers are not copied."""
        self._shielded = False
        signal.signal(signal.SIGALRM, self._on_overdue)
        if (left := self.deadline - time.monotonic()) < _LONGEST_TIMER:
            signal.setitimer(signal.ITIMER_REAL, max(left, 0) + _GRACE, _RECHECK)
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
            signal.signal(number, self._on_signal)

    @contextmanager
    def on_keyboard_interrupt(self) -> Iterator[None]:
        """In another program's process, let a run save itself before the interrupt is raised.

        A second interrupt is raised at once.
        """

        def hold(number: int, frame: FrameType | None) -> None:
            if self.signalled or not (self.writing or self._shielded):
                raise KeyboardInterrupt
            self.reason = "SIGINT"

        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, hold)
        try:
            yield
        except RunInterruptedError as error:
            if self.signalled:
                raise KeyboardInterrupt(str(error)) from None
            raise
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        if self.signalled:
            raise KeyboardInterrupt

    @property
    def signalled(self) -> bool:
        return self.reason not in (None, WALL_TIME)

    def gain(self) -> None:
        self.gained = True

    def requested(self, now: float) -> bool:
        if self.reason is None and now > self.deadline:
            self.reason = WALL_TIME
        return self.reason is not None

    @contextmanager
    def shielded(self) -> Iterator[None]:
        """Work that is worth waiting for, such as a checkpoint on a slow disk."""
        before, self._shielded = self._shielded, True
        try:
            yield
        finally:
            self._shielded = before

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if not self.signalled:
            self.reason = signal.Signals(number).name
            signal.setitimer(signal.ITIMER_REAL, _GRACE, _RECHECK)
        if not (self.writing or self._shielded):
            self._leave()

    def _on_overdue(self, number: int, frame: FrameType | None) -> None:
        if (self.signalled or self.gained) and not self._shielded:
            self._leave()

    def _leave(self) -> NoReturn:
        message = f"stopped by {self.reason or WALL_TIME}. {self.parting()}\n"
        with suppress(OSError):
            os.write(2, (_SHOW_CURSOR * os.isatty(2) + message).encode())
        os._exit(RunInterruptedError.exit_code)
