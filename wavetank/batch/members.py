"""What a sweep is made of: one case, and the changes that turn it into each member."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from wavetank.case.overrides import parse_override
from wavetank.wording import shorten


class Member(NamedTuple):
    values: Sequence[str]
    """The text of each varied key's value. An empty one leaves the case as it was."""
    files: dict[str, str]
    """For each key that names a data file, its copy within the sweep's folder."""


@dataclass(frozen=True)
class Recipe:
    overrides: list[str]
    """The `KEY=VALUE` that all members share."""
    keys: list[str]
    """Those that are varied."""

    def assignments(self, values: Sequence[str]) -> list[str]:
        """Sections are set before the keys inside them, which they would otherwise wipe out."""
        varied = sorted(zip(self.keys, values, strict=True), key=lambda pair: pair[0].count("."))
        before, after = self._shared
        return [*before, *(f"{key}={text}" for key, text in varied if text), *after]

    @cached_property
    def _shared(self) -> tuple[list[str], list[str]]:
        sections = tuple(f"{key}." for key in self.keys)
        inside = [text for text in self.overrides if parse_override(text).key.startswith(sections)]
        return [text for text in self.overrides if text not in inside], inside

    def meanings(self, values: Sequence[str]) -> list[Any]:
        pairs = zip(self.keys, values, strict=True)
        return [parse_override(f"{key}={text}").value if text else "" for key, text in pairs]

    def label(self, values: Sequence[str]) -> str:
        pairs = zip(self.keys, values, strict=True)
        return ", ".join(f"{key}={shorten(text)}" for key, text in pairs if text) or "no change"
