"""The list of commands."""

from collections.abc import Callable
from typing import Annotated

import typer

from wavetank.cli import running
from wavetank.system import check_system
from wavetank.version import __version__


def _all_commands() -> tuple[Callable[..., None], ...]:
    """A run does without them, since it may be short and one of many."""
    from wavetank.cli import cases, drawing, exporting, matching, reporting, sweeping

    return (
        *(running.run, cases.check, cases.init, cases.schema, running.info, sweeping.sweep),
        *(drawing.plot, drawing.animate, reporting.analyse, exporting.export, reporting.converge),
        matching.match,
    )


def app_for(arguments: list[str]) -> typer.Typer:
    """If the arguments name a command, only that one is set up."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    commands = (running.run,) if arguments[:1] == ["run"] else _all_commands()
    for command in [each for each in commands if each.__name__ in arguments[:1]] or commands:
        app.command()(command)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"wavetank {__version__}")
        raise typer.Exit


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
