"""From a case file to a `Case`, or to the list of all that is wrong with it."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wavetank.case.bed_listing import settle_bed
from wavetank.case.case import MAX_LISTED, Case, CaseError, Mistake, file_key
from wavetank.case.document import MAX_BYTES, Document, DocumentError, parse_document
from wavetank.case.dump import dump_data
from wavetank.case.fields import Section
from wavetank.case.file_users import FileUser, MislabelledError, Surroundings
from wavetank.case.formula import FormulaError, parse_formula
from wavetank.case.geometry import Smooth
from wavetank.case.initial import MAX_WAVES, Profile
from wavetank.case.overrides import parse_override
from wavetank.case.schema import Settings
from wavetank.case.validation import schema_keys, valid_section, validate
from wavetank.case.values import plain
from wavetank.case.wavemaker import FormulaStroke
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.tables.text import read_text
from wavetank.wording import closest, counted

if TYPE_CHECKING:
    from wavetank.case.inputs import InputReader

COMMAND_LINE = "--set"
_UNFILED = "case"

_SECTIONS_OF_SEPARATE_KEYS = ("physics", "damping", "numerics", "output")

_InputSource = Callable[[str, FileUser, Surroundings, bool], Input]
"""Gives a table from its name among the inputs, the part that names it, its place in the tank, and
whether --set named it."""


def read_case(path: str | Path, overrides: Sequence[str] = ()) -> Case:
    """Load a case and its data files. Overrides are `KEY=VALUE`, as `--set` takes them."""
    return CaseSource(path).case(overrides)


def case_from_text(text: str, inputs: Mapping[str, Input], path: str | Path) -> Case:
    """Rebuild a case from what a result holds, without reading any file."""

    def stored(name: str, user: FileUser, *_: Any) -> Input:
        if name not in inputs:
            raise InputError(f"the table {user.file} was not stored with the case.")
        return inputs[name]

    return replace(_build(_parse(text, Path(path)), Path(path), (), stored), is_stored=True)


class CaseSource:
    """A case's file or mapping, which is parsed once to make many cases that share its tables.

    A mapping's tables are found from the current folder.
    """

    def __init__(self, source: str | os.PathLike[str] | Mapping[str, Any]) -> None:
        self.is_file = not isinstance(source, Mapping)
        self.path = Path(_UNFILED if isinstance(source, Mapping) else source)
        try:
            if self.is_file:
                self.text = read_text(self.path, MAX_BYTES)
            else:
                self.text = dump_data(data := plain(source))
        except InputError as error:
            raise CaseError([str(error) if self.is_file else f"{_UNFILED}: {error}"]) from None
        self._document = _parse(self.text, self.path) if self.is_file else _tidied(Document(data))

    def case(self, overrides: Sequence[str] = ()) -> Case:
        case = _build(self._document, self.path, overrides, self._read, self.is_file)
        return _settled(replace(case, origin=(self, tuple(overrides))))

    @cached_property
    def _inputs(self) -> "InputReader":
        from wavetank.case.inputs import InputReader

        return InputReader(self.path.parent)

    def _read(self, name: str, user: FileUser, around: Surroundings, by_option: bool) -> Input:
        return self._inputs.read(user, around, by_option)


def _settled(case: Case) -> Case:
    """With what its tables say for it. A stored case is not settled again, so it cannot change."""
    wavemaker, signal = case.settings.wavemaker, case.inputs.get("wavemaker")
    if wavemaker and signal and signal.unit:
        case = case.but(wavemaker=wavemaker.but(motion=wavemaker.motion.but(unit=signal.unit)))
    tables = case.inputs.items()
    warnings = [Mistake(file_key(name), text) for name, table in tables for text in table.warnings]
    notes = [note for _, table in tables for note in table.notes]
    return settle_bed(replace(case, warnings=tuple(warnings), notes=tuple(notes)))


@dataclass(frozen=True)
class _Locator:
    """Says where a key, or else its nearest parent, was written."""

    path: Path
    lines: Mapping[str, int]
    overridden: tuple[str, ...]
    has_lines: bool

    def __call__(self, key: str) -> str:
        return self.place(self.line(key))

    def place(self, line: int | None) -> str:
        return COMMAND_LINE if line is None else str(self.path) + f":{line}" * self.has_lines

    def line(self, key: str) -> int | None:
        if any(_within(key, changed) for changed in self.overridden):
            return None
        while key and key not in self.lines:
            if any(_within(changed, key) for changed in self.overridden):
                return None
            key = key.rpartition(".")[0]
        return self.lines.get(key, 1)


def _within(key: str, parent: str) -> bool:
    return key == parent or key.startswith(parent + ".")


def _parse(text: str, path: Path) -> Document:
    try:
        document = parse_document(text)
    except DocumentError as error:
        raise CaseError([f"{path}:{error.line}: {error}"]) from None
    if not isinstance(document.data, dict):
        found = "is empty" if document.data is None else "holds no lines of key: value"
        raise CaseError(
            [f"{path}:1: the file {found}. A case needs geometry and time; see wavetank init."]
        )
    return _tidied(document)


def _tidied(document: Document) -> Document:
    """A section whose keys are all commented out is as good as absent."""
    document.data = {
        name: section
        for name, section in document.data.items()
        if section is not None or name not in Settings.model_fields
    }
    return document


def _build(
    document: Document,
    path: Path,
    overrides: Sequence[str],
    source: _InputSource,
    has_lines: bool = True,
) -> Case:
    data, overridden, refusals = _override(document.data, overrides)
    locate = _Locator(path, document.lines, overridden, has_lines)
    settings, mistakes = validate(data)

    inputs, mislabelled = {}, []
    for name in _sections_with_data(data):
        key = file_key(name)
        parent = key.removesuffix(".file")
        section = _section_at(parent, settings) if settings else valid_section(data, parent)
        mistakes += _formula_mistakes(parent, section)
        if isinstance(section, FileUser) and section.file is not None:
            try:
                inputs[name] = source(name, section, _surroundings(data), locate.line(key) is None)
            except MislabelledError as error:
                inputs[name] = error.table
                mislabelled.append((locate.line(key), key, str(error)))
            except InputError as error:
                mistakes.append(Mistake(key, str(error)))

    if settings and not (mistakes or mislabelled or refusals or document.flaws):
        return Case(settings, inputs, path, locate)

    flawed = {flaw.key for flaw in document.flaws}
    placed: list[tuple[int | None, str, str]] = [*document.flaws]
    placed += [(locate.line(key), key, message) for key, message in mistakes if key not in flawed]
    rest, _ = validate(_without(data, [key for _, key, _ in placed]))
    remainder = None
    if rest is not None:
        kept = {name: table for name, table in inputs.items() if _section_at(name, rest)}
        remainder = Case(rest, kept, path, locate)
    raise CaseError(_listing(placed + mislabelled, locate) + refusals, remainder)


def _sections_with_data(data: dict[str, Any]) -> list[str]:
    initial = data.get("initial")
    names = ["geometry", "geometry.motion.sway", "geometry.motion.heave", "wavemaker"]
    if not isinstance(initial, list):
        return [*names, "initial"]
    return [*names, *(f"initial.{n}" for n in range(len(initial[:MAX_WAVES])))]


def _surroundings(data: dict[str, Any]) -> Surroundings:
    """From the raw keys, since tables are read even where other sections have mistakes."""
    geometry, wavemaker = (data.get(name) for name in ("geometry", "wavemaker"))
    start = geometry.get("start") if isinstance(geometry, dict) else None
    is_flap = isinstance(wavemaker, dict) and wavemaker.get("kind") == "flap"
    return Surroundings(start if isinstance(start, int | float) else 0.0, is_flap)


def _override(
    data: dict[str, Any], assignments: Sequence[str]
) -> tuple[dict[str, Any], tuple[str, ...], list[str]]:
    """The changed data, the keys that changed, and a line for each assignment that was refused."""
    keys, refusals = [], []
    for assignment in assignments:
        try:
            override = parse_override(assignment)
            if override.value is None:
                _check_removal(override.key)
            data = override.apply(data)
            keys.append(override.key)
        except InputError as error:
            refusals.append(f"{COMMAND_LINE}: {error}")
    return data, tuple(keys), refusals


def _check_removal(key: str) -> None:
    """A misspelt key would remove nothing, and leave no trace for the schema to find."""
    named = ".".join(part for part in key.split(".") if not part.isdigit())
    if named not in schema_keys():
        match = closest(named, schema_keys())
        remedy = f"Did you mean {match}?" if match else "Check its spelling."
        raise InputError(f"{key}: is not a key. {remedy}")


def _section_at(key: str, settings: Settings) -> Section | None:
    section: Any = settings
    for name in key.split("."):
        section = section[int(name)] if isinstance(section, tuple) else getattr(section, name, None)
    return section


def _formula_mistakes(parent: str, section: Section | None) -> Iterator[Mistake]:
    formulas: dict[str, str | float | None]
    if isinstance(section, Smooth):
        formulas, names = {"depth": section.depth}, "xt"
    elif isinstance(section, Profile):
        formulas = {"elevation": section.elevation, "potential": section.potential}
        names = "x"
    elif isinstance(section, FormulaStroke):
        formulas, names = {"position": section.position}, "t"
    else:
        return
    for key, text in formulas.items():
        try:
            if text is not None:
                parse_formula(text, names)
        except FormulaError as error:
            yield Mistake(f"{parent}.{key}", str(error))


def _without(data: dict[str, Any], faulty_keys: Sequence[str]) -> dict[str, Any]:
    """The data less its faulty sections, or less their faulty keys where those stand alone."""
    paths = (key.split(".") for key in faulty_keys)
    faulty = {".".join(path[:length]) for path in paths for length in (1, 2)}
    rest = {}
    for name, section in data.items():
        if name in _SECTIONS_OF_SEPARATE_KEYS and isinstance(section, dict):
            rest[name] = {
                key: value for key, value in section.items() if f"{name}.{key}" not in faulty
            }
        elif name not in faulty:
            rest[name] = section
    return rest


def _listing(placed: Sequence[tuple[int | None, str, str]], locate: _Locator) -> list[str]:
    """One line for each mistake, in the order of the file, and then those of the command line."""
    ordered = sorted(placed, key=lambda mistake: (mistake[0] is None, mistake[0]))
    lines = [
        f"{locate.place(line)}: {key}: {message}" for line, key, message in ordered[:MAX_LISTED]
    ]
    if len(ordered) > MAX_LISTED:
        lines.append(f"{locate.path}: and {counted(len(ordered) - MAX_LISTED, 'more mistake')}.")
    return lines
