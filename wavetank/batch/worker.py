"""A process that runs one member after another, and so starts up only once."""

import faulthandler
import gc
import multiprocessing
import os
import signal
import socket
import sys
import threading
import time
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection

from wavetank.batch import outcomes
from wavetank.batch.folder import Sweep
from wavetank.batch.outcomes import Outcome
from wavetank.case.load import read_case
from wavetank.errors import RunInterruptedError, WavetankError
from wavetank.files import disk_errors
from wavetank.parts.base.plan import Plan
from wavetank.results.lock import BusyError
from wavetank.simulation.execution import execute
from wavetank.simulation.run import Progress
from wavetank.simulation.stopping import Stopper


def serve(sweep: Sweep, stopper: Stopper, line: Connection) -> None:
    """Receives members' numbers. Sends the fraction of each that is done, and then its outcome."""
    stopper.catch_signals()
    threading.Thread(target=_stop_if_orphaned, daemon=True).start()
    _send_output_to(os.devnull)
    gc.freeze()
    while (number := line.recv()) is not None:
        outcome = _run(sweep, number, stopper, line)
        stopper.writing, stopper.gained = False, True
        line.send(outcome)
        gc.collect()


def _stop_if_orphaned() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os.kill(os.getpid(), signal.SIGTERM)


def _send_output_to(path: str | os.PathLike[str]) -> None:
    """At the level of descriptors, so that the last words of a crash are kept too."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
    for standard in (1, 2):
        os.dup2(descriptor, standard)
    os.close(descriptor)
    faulthandler.enable(2)


def _log(text: str) -> None:
    with suppress(OSError):
        os.write(2, f"{time.strftime('%F %T')} {text}\n".encode(errors="replace"))


def _run(sweep: Sweep, number: int, stopper: Stopper, line: Connection) -> Outcome:
    def watch(plan: Plan) -> Progress:
        def tell(t: float) -> None:
            with suppress(BrokenPipeError):
                line.send((t - plan.start_time) / (plan.end_time - plan.start_time))

        _log(f"{plan.grid.modes} modes, from t = {plan.start_time:g} to {plan.end_time:g} s")
        return tell

    failure = None
    try:
        with disk_errors(log := sweep.path(number, ".log")):
            _send_output_to(log)
        _log(f"{sweep.label(number)} starts on {socket.gethostname()} as process {os.getpid()}")
        outcomes.forget(sweep, number)
        case, path = read_case(sweep.write_case(number)), sweep.path(number, ".h5")
        result = execute(case, path, resume=True, stopper=stopper, watcher=watch)
        for warning in result.warnings:
            _log(f"warning: {warning}")
    except BusyError:
        _log("another job is running it")
        return Outcome("running", message="another job is running it.")
    except RunInterruptedError:
        pass
    except WavetankError as error:
        failure = error
    except MemoryError:
        failure = WavetankError("out of memory. Use fewer modes, or record less.")
    except Exception as error:
        traceback.print_exc(file=sys.stderr)
        failure = WavetankError(f"{type(error).__name__}: {error}")
    outcome = outcomes.inspect(sweep, number, failure)
    _log(f"{outcome.status}: {outcome.message}".removesuffix(": "))
    return outcome
