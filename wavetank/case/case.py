"""A loaded case: its settings, the tables that it read, and where each key was written."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from wavetank.case.schema import Settings
from wavetank.errors import InputError
from wavetank.tables.input import Input
from wavetank.wording import counted

if TYPE_CHECKING:
    from wavetank.case.load import CaseSource

MAX_LISTED = 50

Outcome = TypeVar("Outcome")


class Mistake(NamedTuple):
    """What is wrong with one key, and the remedy. Keys are dotted, as `output.gauges.x.2`."""

    key: str
    message: str


def file_key(name: str) -> str:
    """The dotted key that names the file of one of a case's `inputs`."""
    return "wavemaker.motion.file" if name == "wavemaker" else f"{name}.file"


@dataclass(frozen=True)
class Case:
    """All that a run needs. It reads no file once it is loaded."""

    settings: Settings
    inputs: Mapping[str, Input]
    """Keyed by what names the file: geometry, wavemaker, initial, or an item such as initial.1."""
    path: Path
    locate: Callable[[str], str] = field(repr=False, compare=False)
    """Where a key, or else its nearest parent, was written: `flume.yaml:7`, or `--set`."""
    warnings: tuple[Mistake, ...] = ()
    """What was doubtful in reading it."""
    notes: tuple[str, ...] = ()
    is_stored: bool = False
    """It comes from a result, which must open even if such a case would now be refused."""
    origin: "tuple[CaseSource, tuple[str, ...]] | None" = field(
        default=None, repr=False, compare=False
    )
    """What it was loaded from, and the overrides."""

    @property
    def has_file(self) -> bool:
        return self.origin is None or self.origin[0].is_file

    def once(self, work: Callable[["Case"], Outcome]) -> Outcome:
        """What `work` makes of this case. It is done only the first time that it is asked for."""
        done = vars(self).setdefault("_done", {})
        if work not in done:
            done[work] = work(self)
        return done[work]

    def __reduce__(self) -> tuple[Any, ...]:
        return Case, tuple(getattr(self, each.name) for each in fields(self))

    def but(self, **sections: Any) -> "Case":
        """A copy with some top-level sections replaced."""
        return replace(self, settings=self.settings.but(**sections))

    def describe(self, mistake: Mistake) -> str:
        return f"{self.locate(mistake.key)}: {mistake.key}: {mistake.message}"

    def refuse(self, mistakes: Iterable[Mistake]) -> None:
        """Raise one error that lists all the mistakes, if there are any."""
        if lines := [self.describe(mistake) for mistake in mistakes]:
            if (more := len(lines) - MAX_LISTED) > 0:
                lines[MAX_LISTED:] = [f"{self.path}: and {counted(more, 'more mistake')}."]
            raise CaseError(lines)


class CaseError(InputError):
    """All the mistakes found in a case, one to a line."""

    def __init__(self, lines: list[str], remainder: Case | None = None) -> None:
        super().__init__("\n".join(lines))
        self.lines = lines
        self.remainder = remainder
        """The case without its faulty parts, if that still makes one, for further checks."""

    def __reduce__(self) -> tuple[Any, ...]:
        return CaseError, (self.lines,)
