"""The commands `check`, `init` and `schema`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from wavetank.cli import options
from wavetank.cli.printed_warnings import at_the_end
from wavetank.errors import InputError, WavetankError
from wavetank.interface import cases

_PACKAGE = Path(__file__).parents[1]


def check(case: options.CaseArgument, overrides: options.Overrides = None) -> None:
    """Validate a case, and say what would be run and what it would cost."""
    with at_the_end():
        summary = cases.check(case, overrides)["summary"]
        print(f"{case} is valid.")
        for label, text in summary:
            print(f"  {label:<12}{text}")


def init(
    example: Annotated[
        str | None, typer.Argument(metavar="[EXAMPLE]", help="The example to copy.")
    ] = None,
) -> None:
    """List the examples, or copy one into the current folder."""
    folder = (
        _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parent / "configs"
    )
    examples = {path.stem: path for path in sorted(folder.glob("*.yaml"))}
    if example is None:
        width = max(map(len, examples)) + 2
        for name, path in examples.items():
            print(f"{name:<{width}}{path.read_text('utf-8').partition(chr(10))[0].lstrip('# ')}")
        print("\nCopy one here with: wavetank init EXAMPLE")
        return
    name = example.removesuffix(".yaml")
    if name not in examples:
        from wavetank.wording import closest

        hint = f"Did you mean {match}? " if (match := closest(name, list(examples))) else ""
        raise InputError(f"there is no example {example}. {hint}wavetank init lists them.")
    sources = sorted(folder.glob(f"{name}.*"), reverse=True)  # the case, then its tables
    for source in sources:
        if (target := Path(source.name)).exists():
            raise InputError(f"{target} exists. Move it away first, or use another folder.")
    try:
        for source in sources:
            Path(source.name).write_bytes(source.read_bytes())
    except OSError as error:
        raise WavetankError(f"cannot write {error.filename}: {error.strerror}.") from None
    print(f"Wrote {' and '.join(s.name for s in sources)}. Next: wavetank run {name}.yaml")


def schema() -> None:
    """Print the JSON Schema of a case, for editors."""
    from wavetank.case.json_schema import json_schema

    print(json.dumps(json_schema(), indent=2))
