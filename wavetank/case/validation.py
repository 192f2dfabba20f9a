"""Checks raw values against the schema, and puts pydantic's findings into the user's terms."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from wavetank.case.case import Mistake
from wavetank.case.document import join, plain_value
from wavetank.case.fields import Section
from wavetank.case.overrides import Override
from wavetank.case.schema import Settings
from wavetank.tables.units import parse_unit
from wavetank.wording import closest, counted, either, shorten, show, suggest

Steps = tuple[str | int, ...]
"""The keys and list indices that lead to a value."""

_TYPE_NAMES = {
    "float_type": "a number",
    "int_type": "a whole number",
    "string_type": "text",
    "tuple_type": "a list in [ ]",
    "model_type": "a section of key: value",
    "model_attributes_type": "a section of key: value",
}
_BOUNDS = {
    "greater_than": "is too small. Make it more than {gt:g}.",
    "greater_than_equal": "is too small. Make it at least {ge:g}.",
    "less_than": "is too large. Make it less than {lt:g}.",
    "less_than_equal": "is too large. Make it at most {le:g}.",
    "finite_number": "is not a finite number. Give a smaller one.",
    "string_too_short": "is empty. Give a name.",
    "string_too_long": "is too long. Keep it to {max_length:,} characters.",
}
_SWITCH_WORDS = {"no": "false", "off": "false", "none": "false", "yes": "true", "on": "true"}
_NUMBER_HINTS = {
    r"(?i)[-+]?\.?(nan|inf|infinity)": "Give a finite one.",
    r"[-+]?\d{1,3}([, '_]\d{3})+(\.\d*)?": "Use a decimal point, and no thousands separator.",
    r"[-+]?\d*,\d+([eE][-+]?\d+)?": "Use a decimal point in place of the comma.",
    r"\d+(:\d+)+(\.\d*)?": "Give times in seconds.",
    r"[-+]?[\d.]+[dD][-+]?\d+": "Write the exponent with e.",
    r"[-+]?[\d.,]+([eE][-+]?\d+)?+ ?[^\W\d_x][^\s]*|[\d.,]+ ?[%°]": (
        "Leave out the unit: values are in metres, seconds, kilograms and degrees."
    ),
    r".*[\d)] ?[-+*/^] ?[\w(].*": "Work out the arithmetic.",
}


def validate(data: dict[str, Any]) -> tuple[Settings | None, list[Mistake]]:
    """The settings, or else every mistake in them."""
    try:
        return Settings.model_validate(data), []
    except ValidationError as error:
        findings: dict[Steps, list[ErrorDetails]] = defaultdict(list)
        for details in error.errors(include_url=False):
            findings[_steps(details, data)].append(details)
    mistakes = list(_explain(findings, data))
    # A misspelt kind hides the rest of its section, so look again with the likely one.
    for steps, (details, *_) in findings.items():
        if details["type"] == "union_tag_invalid" and (kind := _likely_kind(steps, data)):
            _, hidden = validate(Override(_key((*steps, "kind")), kind).apply(data))
            return None, list(dict.fromkeys(mistakes + hidden))
    return None, mistakes


def valid_section(data: dict[str, Any], key: str) -> Section | None:
    """The section at a dotted key, if it is right in itself."""
    steps = tuple(int(step) if step.isdigit() else step for step in key.split("."))
    model = _model_at(steps, data)
    try:
        return model.model_validate(_value_at(steps, data)) if model else None
    except ValidationError:
        return None


@cache
def schema_keys() -> tuple[str, ...]:
    """Every dotted key that a case can hold, without list indices."""

    def keys_in(model: type[Section], key: str) -> Iterator[str]:
        for name, field in model.model_fields.items():
            yield join(key, name)
            for section in _sections_in(field.annotation):
                yield from keys_in(section, join(key, name))

    return tuple(dict.fromkeys(keys_in(Settings, "")))


def unit_of_key(key: str) -> str | None:
    """The unit that a dotted key's meaning names."""
    models: list[type[Section]] = [Settings]
    meanings: list[str] = []
    for name in (part for part in key.split(".") if not part.isdigit()):
        owners = [model for model in models if name in model.model_fields]
        meanings = [model.meanings().get(name, "") for model in owners]
        models = [s for model in owners for s in _sections_in(model.model_fields[name].annotation)]
    named = (unit for meaning in meanings for unit in re.findall(r"\(([^(),]+)[),]", meaning))
    return next((unit for unit in named if parse_unit(unit)), None)


def _steps(details: ErrorDetails, data: Any) -> Steps:
    """An error's location, without the labels that pydantic gives to the members of a union."""
    steps: list[str | int] = []
    node, label_seen = data, False
    for position, part in enumerate(details["loc"], start=1):
        may_be_label = not label_seen and position < len(details["loc"])
        if may_be_label and _is_label(part, node, _candidates_at(tuple(steps), data)):
            label_seen = True
        elif _holds(node, part):
            steps.append(part)
            node, label_seen = node[part], False
    if details["type"] == "missing" and isinstance(details["loc"][-1], str):
        steps.append(details["loc"][-1])
    return tuple(steps)


def _is_label(part: str | int, node: Any, candidates: list[type[Section]]) -> bool:
    """Most labels cannot be keys, but a kind or a class name may have been typed as one."""
    if len(candidates) > 1 and isinstance(node, dict) and part == node.get("kind"):
        return True
    return any(part == model.__name__ for model in candidates)


def _holds(node: Any, part: str | int) -> bool:
    if isinstance(node, list):
        return isinstance(part, int) and part < len(node)
    return isinstance(node, dict) and part in node


def _key(steps: Steps) -> str:
    return ".".join(shorten(str(step)) for step in steps)


def _explain(findings: dict[Steps, list[ErrorDetails]], data: Any) -> Iterator[Mistake]:
    parents = {steps[:length] for steps in findings for length in range(len(steps))}
    misspelt = {
        (*steps[:-1], closest(str(steps[-1]), _keys_at(steps[:-1], data)))
        for steps, errors in findings.items()
        if errors[0]["type"] == "extra_forbidden"
    }
    for steps, errors in findings.items():
        # Each member of a union objects. The one that got furthest is the one that was meant.
        specific = [error for error in errors if not _is_wrong_type(error)]
        if steps in parents or (steps in misspelt and errors[0]["type"] == "missing"):
            continue
        if not specific:
            yield Mistake(_key(steps), _wrong_type(errors))
        elif specific[0]["type"].startswith("union_tag"):
            yield _wrong_kind(steps, data)
        else:
            yield Mistake(_key(steps), _wrong_value(specific[0], steps, data))


def _is_wrong_type(error: ErrorDetails) -> bool:
    return error["type"] in _TYPE_NAMES or error["type"] == "literal_error"


def _wrong_value(error: ErrorDetails, steps: Steps, data: Any) -> str:
    value, context = error["input"], error.get("ctx", {})
    match error["type"]:
        case "extra_forbidden":
            return _unknown_key(steps, data)
        case "missing" if isinstance(value, list):
            return f"has only {counted(len(value), 'value')}. Add what is missing."
        case "missing":
            model = _model_at(steps[:-1], data)
            meaning = model.meanings().get(str(steps[-1])) if model else None
            return (
                f"is missing. Add it: {meaning[0].lower()}{meaning[1:]}" if meaning else "add it."
            )
        case "too_short":
            return f"has {counted(len(value), 'value')}. Give at least {context['min_length']}."
        case "too_long":
            return f"has {counted(len(value), 'value')}. Give at most {context['max_length']:,}."
        case "value_error":
            return str(context["error"])
        case bound if bound in _BOUNDS:
            return f"{show(value)} {_BOUNDS[bound].format(**context)}"
    return f"{show(value)} is refused. {error['msg']}."


def _wrong_type(errors: Sequence[ErrorDetails]) -> str:
    value = errors[0]["input"]
    types = [_TYPE_NAMES[error["type"]] for error in errors if error["type"] in _TYPE_NAMES]
    words = [
        word.strip("'").lower()
        for error in errors
        if error["type"] == "literal_error"
        for word in re.split(", | or ", error["ctx"]["expected"])
    ]
    wanted = either(types + words)
    if value is None:
        return f"has no value. Give {wanted}."
    hint = _hint(value, {error["type"] for error in errors}, words)
    return (
        f"{show(value)} is not {wanted}. {hint}" if hint else f"give {wanted}, not {show(value)}."
    )


def _hint(value: Any, objections: set[str], words: list[str]) -> str | None:
    """The likely cause of a value of the wrong type."""
    if isinstance(value, float) and "int_type" in objections and value.is_integer():
        return f"Write {shorten(str(int(value)))}."
    if not isinstance(value, str):
        return None
    if "false" in words and value.lower() in _SWITCH_WORDS:
        return f"Did you mean {_SWITCH_WORDS[value.lower()]}?"
    wants_number = bool(objections & {"float_type", "int_type"})
    if value and not isinstance(plain_value(value), str) and (wants_number or "false" in words):
        return "Remove the quotes."
    if match := closest(value, words):
        return f"Did you mean {match}?"
    if re.match(r"\w+:\S", value) and not wants_number:
        return "Put a space after the colon."
    hints = (hint for form, hint in _NUMBER_HINTS.items() if re.fullmatch(form, shorten(value)))
    return next(hints, None) if wants_number else None


def _wrong_kind(steps: Steps, data: Any) -> Mistake:
    section, kinds = _value_at(steps, data), _kinds_at(steps, data)
    if "kind" not in section and (name := _misspelt_kind_key(section)):
        return Mistake(_key((*steps, name)), _unknown_name(name, ["kind"]))
    key = _key((*steps, "kind"))
    if (kind := section.get("kind")) is None:
        return Mistake(key, f"is missing. Choose from {either(kinds)}.")
    name = next(step for step in reversed(steps) if isinstance(step, str))
    return Mistake(key, f"{show(kind)} is not a kind of {name}. {suggest(_word(kind), kinds)}")


def _misspelt_kind_key(section: dict[str, Any]) -> str | None:
    return closest("kind", section) or next((k for k in section if k.startswith("kind:")), None)


def _word(value: Any) -> str:
    return value if isinstance(value, str) else ""


def _likely_kind(steps: Steps, data: Any) -> str | None:
    return closest(_word(_value_at(steps, data)["kind"]), _kinds_at(steps, data))


def _unknown_key(steps: Steps, data: Any) -> str:
    parent, name = steps[:-1], str(steps[-1])
    known = _keys_at(parent, data)
    if not closest(name, known):
        kinds = [kind for kind, model in _kinds_at(parent, data).items() if name in _keys(model)]
        if kinds:
            kind = _value_at(parent, data)["kind"]
            return f"is not a key of kind {kind}. Remove it, or use kind {either(kinds)}."
        homes = [key for key in schema_keys() if key.rpartition(".")[2] == name]
        if 0 < len(homes) <= 2:
            return f"is not a key here. Did you mean {either(homes)}? Check the indentation."
    return _unknown_name(name, known)


def _unknown_name(name: str, known: list[str]) -> str:
    if ":" in name:
        return "is not a key. Put a space after the colon."
    if "." in name and name.partition(".")[0] in known:
        return "is not a key. Dotted keys are for --set; in a file, nest them."
    if name.count(")") > name.count("("):
        return "is the end of a formula that a comma cut short. Put the formula in quotes."
    return f"is not a key. {suggest(name, known)}"


def _value_at(steps: Steps, data: Any) -> Any:
    for step in steps:
        data = data[step] if _holds(data, step) else None
    return data


def _sections_in(annotation: Any) -> list[type[Section]]:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _sections_in(argument)]


def _candidates_at(steps: Steps, data: Any) -> list[type[Section]]:
    """The sections that the schema allows at a place."""
    if not steps:
        return [Settings]
    if isinstance(steps[-1], int):
        return _candidates_at(steps[:-1], data)
    parent = _model_at(steps[:-1], data)
    field = parent.model_fields.get(steps[-1]) if parent else None
    return _sections_in(field.annotation) if field else []


def _kinds_at(steps: Steps, data: Any) -> dict[str, type[Section]]:
    return {
        get_args(model.model_fields["kind"].annotation)[0]: model
        for model in _candidates_at(steps, data)
        if "kind" in model.model_fields
    }


def _model_at(steps: Steps, data: Any) -> type[Section] | None:
    if kinds := _kinds_at(steps, data):
        return kinds.get(_word(_value_at((*steps, "kind"), data)))
    return next(iter(_candidates_at(steps, data)), None)


def _keys(model: type[Section]) -> list[str]:
    return list(model.model_fields)


def _keys_at(steps: Steps, data: Any) -> list[str]:
    model = _model_at(steps, data)
    return _keys(model) if model else []
