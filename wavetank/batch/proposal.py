"""A sweep as it was asked for, with every member validated and nothing yet written."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from wavetank.batch.members import Member, Recipe
from wavetank.batch.variations import Value, Variations
from wavetank.case.case import CaseError, file_key
from wavetank.case.load import COMMAND_LINE, CaseSource
from wavetank.case.overrides import parse_override
from wavetank.errors import InputError
from wavetank.setup.plan import verify

_MOST_MISTAKES, _MOST_FAULTY_MEMBERS = 20, 200


@dataclass(frozen=True)
class Proposal:
    case: CaseSource
    recipe: Recipe
    members: list[Member]
    sources: dict[str, Path]
    """The data files, by the names that their copies are to have."""


def propose(source: CaseSource, overrides: Sequence[str], grid: Variations) -> Proposal:
    """Raises a CaseError that lists each mistake once, and who makes it unless all do."""
    recipe = Recipe(list(overrides), grid.keys)
    _check_overrides(recipe)
    members, sources, copy_name = list[Member](), dict[str, Path](), cache(_copy_name)
    mistakes: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(grid.rows):
        values = [value.text for value in row]
        try:
            loaded = source.case(recipe.assignments(values))
            verify(loaded)
        except CaseError as error:
            for line in error.lines:
                mistakes[_relocated(line, recipe, row)].append(number)
            if len(mistakes) > _MOST_MISTAKES or number - len(members) > _MOST_FAULTY_MEMBERS:
                break
        else:
            paths = {file_key(name): Path(table.name) for name, table in loaded.inputs.items()}
            members.append(Member(values, {key: copy_name(path) for key, path in paths.items()}))
            sources |= {copy_name(path): path for path in paths.values()}
    if mistakes:
        lines = [
            line if len(culprits) == number + 1 else f"{line} ({_named(culprits, recipe, grid)})"
            for line, culprits in mistakes.items()
        ]
        if len(lines) > _MOST_MISTAKES:
            lines[_MOST_MISTAKES:] = ["there are more mistakes. Mend these first."]
        raise CaseError(lines)
    return Proposal(source, recipe, members, sources)


def _check_overrides(recipe: Recipe) -> None:
    for text in recipe.overrides:
        try:
            key = parse_override(text).key
        except InputError as error:
            raise InputError(f"{COMMAND_LINE}: {error}") from None
        if key in recipe.keys:
            raise InputError(f"{COMMAND_LINE}: {key}: is also varied. Keep one of the two.")


def ordinary_file(path: Path) -> Path:
    if path.is_fifo() or path.is_char_device():
        raise InputError(f"{path} is a pipe, and a sweep copies its files. Save it as a file.")
    return path


def _copy_name(path: Path) -> str:
    """Named after its content, so that two files never share a copy and a change is noticed."""
    with ordinary_file(path).open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    plain = re.sub(r"[^\w.-]", "_", path.name, flags=re.ASCII)
    return f"inputs/{digest[:12]}-{plain[-100:]}"


def _relocated(line: str, recipe: Recipe, row: Sequence[Value]) -> str:
    """The loader blames every change on --set. Blame a varied value on where it was written."""
    place, _, mistake = line.partition(": ")
    if place != COMMAND_LINE:
        return line
    faulty = mistake.partition(": ")[0] + "."
    for key, value in zip(recipe.keys, row, strict=True):
        if faulty.startswith(f"{key}.") or f"{key}.".startswith(faulty):
            return f"{value.place}: {mistake}"
    return line


def _named(numbers: list[int], recipe: Recipe, grid: Variations) -> str:
    label = recipe.label([value.text for value in grid.rows[numbers[0]]])
    return f"member {numbers[0]}: {label}" + ("; and others" if len(numbers) > 1 else "")
