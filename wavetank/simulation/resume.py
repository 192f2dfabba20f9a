"""Decides whether a case may go on in an existing result."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wavetank.case.case import Case, Mistake, file_key
from wavetank.results.reader import Result, stored_case
from wavetank.wording import counted

_OVERRULING = {"geometry.vertical": "depth", "wavemaker.motion.quantity": "position"}
_EARLY_TOLERANCE = 1e-6
_REMEDY = "Put it back to resume, or start afresh with --force or another -o."


def continuation(case: Case, result: Result) -> tuple[Case, bool]:
    """The case to go on with, and whether it is longer than the result's.

    It keeps the defaults that the result was begun with, which may have depended on the duration.
    """
    resolved, given = stored_case(result), stored_case(result, "case_as_given")
    dumps = (each.settings.model_dump(mode="json") for each in (case, given, resolved))
    mistakes = [
        Mistake(key, f"is {_shown(new)}, but {result.name} was run with {_shown(old)}. {_REMEDY}")
        for key, new, old in _differences("", *dumps)
        if key != "time.duration" and not _is_the_same_input(key, new, old)
    ]
    for section, table in case.inputs.items():
        stored = resolved.inputs.get(section)
        readings = [each for each in (table.values, table.as_written) if each is not None]
        if stored is not None and not any(np.array_equal(each, stored.values) for each in readings):
            message = f"{table.name} differs from the table that {result.name} was run with."
            mistakes.append(Mistake(file_key(section), f"{message} {_REMEDY}"))
    duration, before = case.settings.time.duration, resolved.settings.time.duration
    if duration < before:
        message = f"{duration:g} s is shorter than the {before:g} s of {result.name}."
        mistakes.append(Mistake("time.duration", f"{message} {_REMEDY}"))
    case.refuse(mistakes)
    settings = resolved.settings.but(time=resolved.settings.time.but(duration=duration))
    warnings = tuple(_misreadings(case, resolved)) or case.warnings
    going_on = Case(settings, resolved.inputs, case.path, case.locate, warnings, is_stored=True)
    return going_on, duration > before


def _is_the_same_input(key: str, new: Any, old: Any) -> bool:
    """Early results took a bed's points as listed, had no keys to overrule a header, and had a
    fixed tolerance by default."""
    if key == "numerics.tolerance":
        return (new, old) == ("auto", _EARLY_TOLERANCE)
    if key == "geometry.points":
        return bool(old) and new == old[::-1]
    return old is None and new == _OVERRULING.get(key, "")


def _misreadings(case: Case, stored: Case) -> Iterator[Mistake]:
    keys = [
        file_key(section)
        for section, table in stored.inputs.items()
        if section in case.inputs and not np.array_equal(table.values, case.inputs[section].values)
    ]
    new, old = (getattr(each.settings.geometry, "points", None) for each in (case, stored))
    for key in keys + ["geometry.points"] * (new != old):
        message = (
            f"{stored.path} took this with no heed to its header or its order, and goes on so."
        )
        yield Mistake(key, f"{message} Start afresh with --force to have it read rightly.")


def _differences(key: str, new: Any, given: Any, resolved: Any) -> Iterator[tuple[str, Any, Any]]:
    """The keys whose values are neither those first given nor those filled in for them."""
    if new in (given, resolved):
        return
    if key == "initial" and all(isinstance(each, list) for each in (new, given)):
        if len(new) != len(given):
            yield key, counted(len(new), "wave"), counted(len(given), "wave")
            return
        for index, item in enumerate(zip(new, given, resolved, strict=True)):
            yield from _differences(f"{key}.{index}", *item)
    elif isinstance(new, dict) and isinstance(given, dict) and new.get("kind") == given.get("kind"):
        for name in new:
            # A table is compared by what it holds, and the result may have been moved.
            if name != "file" or (key != "output" and (new[name] is None) != (given[name] is None)):
                inner = f"{key}.{name}".lstrip(".")
                yield from _differences(inner, new[name], given.get(name), resolved.get(name))
    elif isinstance(new, dict) and isinstance(given, dict):
        yield f"{key}.kind", new["kind"], given["kind"]
    else:
        yield key, new, given


def _shown(value: Any) -> str:
    text = "its default" if value is None else str(value)
    return text if len(text) < 60 else text[:56] + " …"
