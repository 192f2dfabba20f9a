"""The command line: parse, call, print. Commands import their work only when they are run."""

import gc
import os
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Annotated, NoReturn

import typer

from wavetank import __version__
from wavetank.cli import cases, drawing, exporting, matching, reporting, running, sweeping
from wavetank.compiled import on_first_miss
from wavetank.errors import RunInterruptedError, WavetankError
from wavetank.system import check_system

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(running.run, cases.check, cases.init, cases.schema, running.info, sweeping.sweep),
    *(drawing.plot, drawing.animate, reporting.analyse, exporting.export, reporting.converge),
    matching.match,
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"wavetank {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A numerical wave tank for exact two-dimensional potential flow.

    Start with: wavetank init
    """
    if context.invoked_subcommand not in ("init", "schema"):
        check_system()


def exit_code(arguments: list[str], on_failure: Callable[[int], int] = int) -> int:
    """Run a command line, and turn failures into messages."""
    try:
        app(arguments, prog_name="wavetank")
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


def _start_quickly() -> None:
    """Shortcuts that are only ours to take in a process of our own."""
    # The work is on one core, and idle thread pools only slow a sweep and the start.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # pyFFTW's imitation of scipy.fft is never used, and would load much of SciPy.
    sys.modules["pyfftw.interfaces"] = ModuleType("pyfftw.interfaces")
    if sys.argv[1:2] == ["run"]:  # imports make many objects, and neither they nor steps litter
        gc.set_threshold(1_000_000)


def _announce_compiling() -> None:
    message = "Compiling for this machine. The work is kept, so the next run will start at once."
    print(message, file=sys.stderr, flush=True)


def main() -> NoReturn:
    _start_quickly()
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
