"""The command line: parse, call, print. Commands import their work only when they are run."""

import os
import sys
from collections.abc import Callable
from typing import NoReturn

from wavetank.cli import printed_warnings
from wavetank.cli.shortcuts import start_quickly
from wavetank.compiled import on_first_miss
from wavetank.errors import RunInterruptedError, WavetankError


def exit_code(arguments: list[str], on_failure: Callable[[int], int] = int) -> int:
    """Run a command line, and turn failures into messages."""
    from wavetank.cli.commands import app_for

    try:
        with printed_warnings.at_once():
            app_for(arguments)(arguments, prog_name="wavetank")
    except SystemExit as done:
        return done.code if isinstance(done.code, int) else int(done.code is not None)
    except WavetankError as error:
        label = "" if isinstance(error, RunInterruptedError) else "error: "
        print("\n".join(label + line for line in str(error).splitlines()), file=sys.stderr)
        return on_failure(error.exit_code)
    except MemoryError:
        print("error: out of memory. Use fewer modes, or record less.", file=sys.stderr)
        return 1
    return 0


def _announce_compiling() -> None:
    message = "Compiling for this machine. The work is kept, so the next run will start at once."
    print(message, file=sys.stderr, flush=True)


def main() -> NoReturn:
    start_quickly(sys.argv[1:])
    if not {"sweep", "--quiet", "-q"} & set(sys.argv[1:]):
        on_first_miss.append(_announce_compiling)
    # Results have locks of their own, and this variable outranks what HDF5 is told for each file.
    os.environ["HDF5_USE_FILE_LOCKING"] = "FALSE"
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    # A failure leaves at once: letting go of its traceback would close the file that failed.
    _leave(exit_code(sys.argv[1:], on_failure=_leave))


def _leave(code: int) -> NoReturn:
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except OSError:  # as when the reader of a pipe has gone
        code = code or 1
    # Skips tearing down the libraries, which is slow, and which crashes HDF5 after a failed write.
    os._exit(code)
