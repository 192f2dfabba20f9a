"""Pieces of the messages that the readers share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any

LONGEST_SHOWN = 60
_NOT_TEXT = re.compile(r"[\t\r]|\s*[=+@-]|\s*[.,]?\d[\d\s.,:/%e+-]*$", re.IGNORECASE)


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is a likely misspelling of."""
    by_folded = {choice.casefold(): choice for choice in choices}
    folded = word[:LONGEST_SHOWN].strip().casefold()
    matches = get_close_matches(folded, by_folded, n=1, cutoff=0.7)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice, or else all of them."""
    choices = list(choices)
    match = closest(word, choices)
    return f"Did you mean {match}?" if match else f"Choose from {either(choices)}."


def either(choices: Iterable[str]) -> str:
    *others, last = dict.fromkeys(choices)
    return f"{', '.join(others)} or {last}" if others else last


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def shorten(text: str) -> str:
    return text if len(text) <= LONGEST_SHOWN else text[: LONGEST_SHOWN - 3] + "..."


def legible(text: str) -> str:
    """Text that can be saved and drawn, though it quotes a file's name that is not UTF-8."""
    return text.encode(errors="replace").decode()


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking it for a formula, a number or a date."""
    return f"'{cell}" if _NOT_TEXT.match(cell) else cell


def show(value: Any) -> str:
    """A value as the user would know it, on one short line."""
    match value:
        case bool():
            return str(value).lower()
        case dict():
            return "a section"
        case list():
            return f"a list of {counted(len(value), 'value')}"
        case str():
            return repr(shorten(value))
    return shorten(str(value))
