"""Reads arguments, whether they are Python's values or a command line's text."""

import math
import os
import re
from collections.abc import Collection, Iterable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, overload

from wavetank.errors import InputError
from wavetank.wording import shorten, show, suggest

PathLike = str | os.PathLike[str]
Numbers = str | float | Iterable[float] | None
Words = str | int | Iterable[str | int] | None

_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_FURTHEST = 1e8  # metres


def items(value: Any) -> list[Any]:
    """A lone value counts as a list of one."""
    value = value.tolist() if hasattr(value, "tolist") else value
    value = value.values.tolist() if hasattr(value, "dims") else value  # from xarray
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def as_path(value: Any) -> Path:
    """No shell has expanded a ~ that is given in Python."""
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{show(value)} is not a file's name. Give a text or a Path.")
    return Path(os.path.expanduser(value))  # noqa: PTH111  Path's version raises.


def as_typed(value: Any, separator: str) -> str:
    return separator.join(map(str, items(value)))


@overload
def number(flag: str, value: None) -> None: ...
@overload
def number(flag: str, value: float) -> float: ...
def number(flag: str, value: float | None) -> float | None:
    match items(value):
        case [Real() as only] if not isinstance(only, bool):
            return float(only)
    if value is not None:
        raise InputError(f"{flag} {show(value)} is not a number. Give one.")
    return None


def whole_number(flag: str, value: int) -> int:
    if not number(flag, value).is_integer():
        raise InputError(f"{flag} {value} is not a whole number. Give one.")
    return int(value)


def finite_numbers(text: str, separator: str) -> list[float]:
    """Those between the separators, or none if any is not a finite number."""
    try:
        values = [float(word) for word in text.split(separator)]
    except ValueError:
        return []
    return values if all(map(math.isfinite, values)) else []


def words(value: Words) -> list[str]:
    """Those between commas."""
    return [word.strip() for item in items(value) for word in str(item).split(",")]


def gauge_numbers(value: Words) -> list[int]:
    for word in words(value):
        if not (word.isdecimal() and len(word) < 10):
            raise InputError(f"--gauge {word}: give gauges' numbers, from 1, as in --gauge 1,3.")
    return [int(word) for word in words(value)]


def column_names(value: Words) -> list[int | str]:
    if not isinstance(value, str):  # so a name may have a comma, or be a number
        return items(value)
    return [int(word) if word.isdecimal() and len(word) < 10 else word for word in words(value)]


def stretch(flag: str, value: Numbers) -> tuple[float, float] | None:
    if value is None:
        return None
    match finite_numbers(text := as_typed(value, ":"), ":"):
        case [low, high] if low < high:
            return low, high
    example = "5:20" if flag == "--x" else "-1:0.2"
    raise InputError(
        f"{flag} {text} is not a stretch. Give FROM:TO in metres, as in {flag} {example}."
    )


def lengths(flag: str, value: Numbers) -> list[float]:
    if value is None:
        return []
    values = finite_numbers(text := as_typed(value, ","), ",")
    if not values or max(map(abs, values)) > _FURTHEST:
        raise InputError(
            f"{flag} {shorten(text)} is not a list of lengths. Give metres, with commas between "
            f"them, as in {flag} {'5,5.3,5.8' if flag == '--x' else '0.8'}."
        )
    return values


def choice(flag: str, value: str | None, choices: Collection[str]) -> str | None:
    if value is not None and value not in choices:
        raise InputError(f"{flag} {show(value)} is not known. {suggest(str(value), choices)}")
    return value and str(value)


def seconds(value: str | float | None) -> float | None:
    """A duration in seconds, with a unit, or as [[D-]HH:]MM:SS."""
    if value is None:
        return None
    text, total = str(value), math.nan
    if match := re.fullmatch(r"(\d*\.?\d+(?:e[-+]?\d+)?) *([a-z]*)", text.strip().lower()):
        total = float(match[1]) * _SECONDS.get(match[2], math.nan)
    elif match := re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):(\d+)", text.strip()):
        units = (86400, 3600, 60, 1)
        total = sum(float(part) * unit for part, unit in zip(match.groups("0"), units, strict=True))
    if not total > 0:
        raise InputError(f"--max-walltime: {text} is not a duration. Write 90, 30m, 2h or 1:30:00.")
    return total


def refuse_unused(given: Mapping[str, object], used: Collection[str], purpose: str) -> None:
    for flag, value in given.items():
        if value is not None and flag not in used:
            raise InputError(f"{flag} does not apply to {purpose}. Leave it out.")
