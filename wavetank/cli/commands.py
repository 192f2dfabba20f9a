"""The list of commands."""

from importlib import import_module
from typing import Annotated

import typer

from wavetank import __version__
from wavetank.system import check_system

_HOMES = {
    "run": "running",
    "check": "cases",
    "init": "cases",
    "schema": "cases",
    "info": "running",
    "sweep": "sweeping",
    "plot": "drawing",
    "animate": "drawing",
    "analyse": "reporting",
    "export": "exporting",
    "converge": "reporting",
    "match": "matching",
}


def app_for(arguments: list[str]) -> typer.Typer:
    """If the arguments name a command, only that one is loaded."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top)
    for name in _HOMES.keys() & arguments[:1] or _HOMES:
        app.command()(getattr(import_module(f"wavetank.cli.{_HOMES[name]}"), name))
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
