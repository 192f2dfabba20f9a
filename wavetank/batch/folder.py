"""A sweep's folder, which holds all that is needed to run it, wherever it is moved."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NoReturn

from pydantic import TypeAdapter, ValidationError

from wavetank.batch.members import Member, Recipe
from wavetank.batch.proposal import Proposal
from wavetank.case.document import MAX_BYTES, DocumentError, parse_document
from wavetank.case.dump import dump_settings
from wavetank.case.load import CaseSource
from wavetank.case.overrides import parse_override
from wavetank.errors import InputError
from wavetank.files import disk_errors, publish
from wavetank.results import lock
from wavetank.tables.text import read_text

MANIFEST, BASE, SUMMARY = "sweep.json", "base.yaml", "summary.csv"
LOCK_PATIENCE = 600.0  # seconds; every task of an array may be in the queue for one lock
_FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    format: int
    tentative: bool
    """Only a dry run has seen it, so another sweep may take its place."""
    case_digest: str
    recipe: Recipe
    members: list[Member]
    """A member's number is its place here, and never changes."""


class Sweep:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.folder, self.recipe, self.members = folder, manifest.recipe, manifest.members

    def path(self, number: int, suffix: str) -> Path:
        """A member's `.yaml`, `.h5` or `.log`."""
        return self.folder / f"member-{number:04}{suffix}"

    def label(self, number: int) -> str:
        return f"member {number} ({self.recipe.label(self.members[number].values)})"

    def write_case(self, number: int) -> Path:
        """A member as a case of its own, which `wavetank run` would take to the same result."""
        values, files = self.members[number]
        files = files | {"output.file": self.path(number, ".h5").name}
        assignments = self.recipe.assignments(values) + [f"{k}={v}" for k, v in files.items()]
        path = self.path(number, ".yaml")
        publish(path, dump_settings(self._base.case(assignments).settings).encode())
        return path

    @cached_property
    def _base(self) -> CaseSource:
        return CaseSource(self.folder / BASE)


def reopen(folder: Path, tentative: bool) -> Sweep:
    """The sweep that a folder holds. Unless `tentative`, it is there to stay from now on."""
    manifest = _read(folder)
    if _digest(folder / BASE) != manifest.case_digest:
        raise InputError(
            f"{folder / BASE} has changed, so the members would not be alike. "
            "Put it back, or sweep into another folder."
        )
    if manifest.tentative and not tentative:
        with _locked(folder):
            _write(folder, manifest := replace(_read(folder), tentative=False))
    return Sweep(folder, manifest)


def settle(proposal: Proposal, folder: Path, tentative: bool) -> Sweep:
    """Put a sweep in a folder. If one is there already, it may only gain members."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder with -o.")
    with _locked(folder):
        old = _read(folder) if (folder / MANIFEST).exists() else None
        if old is None:
            _check_vacant(folder, proposal)
        if old is None or old.tentative:
            digest = _digest_of(proposal.case.text)
            new = Manifest(_FORMAT, tentative, digest, proposal.recipe, proposal.members)
        else:
            _check_same_recipe(folder, old, proposal)
            new = replace(old, members=old.members + _newcomers(folder, old, proposal))
        if not (folder / BASE).exists() or _digest(folder / BASE) != new.case_digest:
            publish(folder / BASE, proposal.case.text.encode())
        for name, source in proposal.sources.items():
            if not (folder / name).exists():
                publish(folder / name, source.read_bytes())
        if new != old:
            _write(folder, new)
    return Sweep(folder, new)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with disk_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with lock.writing(folder / MANIFEST, LOCK_PATIENCE):
            yield


def _read(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        manifest = TypeAdapter(Manifest).validate_json(path.read_bytes())
    except FileNotFoundError:
        raise InputError(
            f"{folder} holds no sweep. Give a case file, or a folder that a sweep wrote."
        ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except ValidationError:
        manifest = None
    if not (manifest and _is_sound(manifest)):
        raise InputError(
            f"{path} is damaged, or is not from this version of wavetank. "
            "Put it back, or sweep into another folder."
        )
    return manifest


def _is_sound(manifest: Manifest) -> bool:
    widths = {len(member.values) for member in manifest.members}
    return manifest.format == _FORMAT and widths == {len(manifest.recipe.keys)}


def _write(folder: Path, manifest: Manifest) -> None:
    publish(folder / MANIFEST, TypeAdapter(Manifest).dump_json(manifest) + b"\n")


def _check_vacant(folder: Path, proposal: Proposal) -> None:
    taken = [*folder.glob("member-*"), *folder.glob(SUMMARY)]
    taken += [path for path in folder.glob(BASE) if _digest(path) != _digest_of(proposal.case.text)]
    if taken and not (folder / MANIFEST).exists():  # with no locks, a twin may have got ahead
        raise InputError(f"{taken[0]} would be overwritten. Choose an empty folder with -o.")


def _check_same_recipe(folder: Path, manifest: Manifest, proposal: Proposal) -> None:
    old, new = manifest.recipe, proposal.recipe
    if _digest_of(proposal.case.text) != manifest.case_digest:
        _refuse(folder, f"{proposal.case.path} differs from the case that it began with")
    if list(map(parse_override, new.overrides)) != list(map(parse_override, old.overrides)):
        _refuse(folder, f"its --set was {' '.join(old.overrides) or 'not given'}")
    if new.keys != old.keys:
        _refuse(folder, f"it varies {', then '.join(old.keys)}")


def _digest(case: Path) -> str:
    return _digest_of(read_text(case, MAX_BYTES))


def _digest_of(text: str) -> str:
    """Of what a case says, comments and layout aside."""
    try:
        content = parse_document(text).data
    except DocumentError:
        content = None
    return hashlib.sha256(_canonical(content).encode()).hexdigest()


def _canonical(content: object) -> str:
    """The same for 2 and 2.0, and for a section's keys in any order."""

    def number(text: str) -> float:
        return int(value) if (value := float(text)).is_integer() else value

    return json.dumps(json.loads(json.dumps(content), parse_float=number), sort_keys=True)


def _newcomers(folder: Path, old: Manifest, proposal: Proposal) -> list[Member]:
    if proposal.members == old.members:
        return []

    def identity(member: Member) -> str:
        return _canonical(old.recipe.meanings(member.values))

    proposed = {identity(member): member for member in proposal.members}
    spare = Counter(map(identity, proposal.members))
    for number, member in enumerate(old.members):
        key, label = identity(member), old.recipe.label(member.values)
        if not spare[key]:
            _refuse(folder, f"its member {number} ({label}) is not among these")
        for name in set(proposed[key].files.values()) - set(member.files.values()):
            _refuse(folder, f"{proposal.sources[name]} has changed since it began")
        spare[key] -= 1
    return [proposed[key] for key in spare.elements()]


def _refuse(folder: Path, difference: str) -> NoReturn:
    raise InputError(
        f"{folder} holds another sweep: {difference}. A sweep may only gain members. "
        "To go on with that one, give the folder as CASE. Otherwise choose another with -o."
    )
