"""Runs members in processes on this machine.

The standard pools give up on all their work when one process dies, and cannot say whose it was.
"""

import multiprocessing
import os
import signal
import time
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Protocol

from wavetank.batch import outcomes
from wavetank.batch.folder import Sweep
from wavetank.batch.outcomes import Outcome
from wavetank.batch.worker import serve
from wavetank.errors import RunInterruptedError, WavetankError
from wavetank.simulation.stopping import Stopper

_TICK = 0.1  # seconds
_SOUND_EXITS = (0, 2, 3)  # after any other, such as a failed write, HDF5 may be in a bad way


class Display(Protocol):
    def running(self, progress: list[float]) -> None:
        """How much is done of each member that is under way."""

    def ended(self, number: int, outcome: Outcome) -> None: ...


class _Worker:
    def __init__(self, sweep: Sweep, stopper: Stopper) -> None:
        self._sweep = sweep
        self.line, far_end = multiprocessing.Pipe()
        # A fork has the libraries loaded already. This process has no threads to be caught out.
        fork = multiprocessing.get_context("fork")
        self.process = fork.Process(target=serve, args=(sweep, stopper, far_end), daemon=True)
        self.process.start()
        far_end.close()

    def begin(self, number: int) -> None:
        self.number, self.progress = number, 0.0
        with suppress(ConnectionError):  # `listen` will find it dead
            self.line.send(number)

    def listen(self) -> Outcome | None:
        try:
            news = self.line.recv()
        except (EOFError, ConnectionError):
            return outcomes.inspect(self._sweep, self.number, self._cause_of_death())
        if isinstance(news, Outcome):
            return news
        self.progress = news
        return None

    def _cause_of_death(self) -> WavetankError | None:
        self.process.join()
        code = self.process.exitcode or 0
        if code == RunInterruptedError.exit_code:
            return None
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        hint = " It may have run out of memory." if code == -signal.SIGKILL else ""
        return WavetankError(f"its process died ({cause}).{hint} Sweep again to go on.")

    def signal(self, number: int) -> None:
        if self.process.pid and self.process.is_alive():
            os.kill(self.process.pid, number)

    def dismiss(self) -> None:
        with suppress(ConnectionError):
            self.line.send(None)
        self.process.join()
        self.line.close()


def run_members(
    sweep: Sweep, numbers: Iterable[int], jobs: int, stopper: Stopper, display: Display
) -> None:
    """Returns when all have ended, or have been stopped. The caller shields itself meanwhile."""
    queue, busy = deque(numbers), list[_Worker]()

    def employ(worker: _Worker) -> None:
        worker.begin(queue.popleft())
        busy.append(worker)

    # However short the wall time, each worker is given a member, so that the sweep gets on.
    while queue and len(busy) < jobs and not stopper.signalled:
        employ(_Worker(sweep, stopper))
    while busy:
        ready = wait([worker.line for worker in busy], _TICK)
        for worker in [worker for worker in busy if worker.line in ready]:
            if outcome := worker.listen():
                busy.remove(worker)
                display.ended(worker.number, outcome)
                goes_on = queue and not stopper.requested(time.monotonic())
                is_sound = outcome.exit_code in _SOUND_EXITS and worker.process.is_alive()
                if not (goes_on and is_sound):
                    worker.dismiss()
                if goes_on:
                    employ(worker if is_sound else _Worker(sweep, stopper))
        if stopper.signalled:
            for worker in busy:  # again and again, since one that is just starting may miss it
                worker.signal(signal.Signals[str(stopper.reason)])
        display.running([worker.progress for worker in busy])
