"""YAML, read by rules that never change a value in silence.

PyYAML does the parsing. Values are built here from its events, because its own constructor reads
`1e-6` as text, `010` as 8 and `no` as false, lets a repeated key win, and forgets the lines.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import yaml

from wavetank.tables.text import MEGABYTE, tidy
from wavetank.wording import shorten, show

MAX_BYTES = 2 * MEGABYTE
MAX_VALUES = 100_000
MAX_NESTING = 20

TEXT_KEYS = ("title", "file", "sheet")
"""Keys whose value is text even where it looks like a number."""

_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_DECIMAL = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_CURLY_QUOTED = re.compile("[“”„‘’«](.*)[“”‘’»]")
_BLANK_START = re.compile(r"^[ \t]+(?=#|$)", re.MULTILINE)
_COMMA_NUMBER = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")


class Flaw(NamedTuple):
    """A mistake in the writing, after which reading can go on."""

    line: int
    key: str
    message: str


class DocumentError(Exception):
    """A mistake that ends the reading."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Document:
    data: Any = None
    """Plain dictionaries, lists and scalars. Aliases share them, so they must not be changed."""
    lines: dict[str, int] = field(default_factory=dict)
    """The line of each dotted key."""
    flaws: list[Flaw] = field(default_factory=list)


def parse_document(text: str, key: str = "") -> Document:
    """Read a whole case, or the value of one dotted key."""
    text = _BLANK_START.sub(lambda blank: " " * len(blank[0]), tidy(text))
    try:
        return _Builder(text).build(key)
    except yaml.MarkedYAMLError as error:
        raise _explain_syntax(error, text) from None
    except (yaml.YAMLError, UnicodeError):
        position = next(i for i, c in enumerate(text) if not (c.isprintable() or c in "\n\t"))
        raise DocumentError(
            text.count("\n", 0, position) + 1,
            f"{text[position]!r} is not a printable character. Delete it, or save as UTF-8.",
        ) from None


def plain_value(text: str) -> Any:
    """What an unquoted scalar means."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    number = text.replace("−", "-").replace("–", "-")
    if _INTEGER.fullmatch(number):
        return int(number)
    if _DECIMAL.fullmatch(number):
        return float(number)
    return _uncurl(text)


def join(key: str, part: str | int) -> str:
    return f"{key}.{part}" if key else str(part)


def _uncurl(text: str) -> str:
    quoted = _CURLY_QUOTED.fullmatch(text)
    return quoted[1] if quoted else text


def _line(event: Any) -> int:
    return event.start_mark.line + 1


class _Builder:
    def __init__(self, text: str) -> None:
        self._text = text
        self._events: Iterator[Any] = yaml.parse(text, Loader=_PARSER)
        self._document = Document()
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._size = 0

    def build(self, key: str) -> Document:
        for event in self._events:
            if not isinstance(event, yaml.NodeEvent):
                continue
            value = self._value(event, key, depth=0)
            if self._document.data is None:
                self._document.data = value
            elif value is not None:
                raise DocumentError(_line(event), "a second case begins here. Remove the ---.")
        return self._document

    def _value(self, event: Any, key: str, depth: int) -> Any:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if depth > MAX_NESTING:
            raise DocumentError(
                _line(event), f"nested more than {MAX_NESTING} deep. Check the brackets."
            )
        if event.tag is not None:
            tag = event.tag.replace("tag:yaml.org,2002:", "!!")
            raise DocumentError(_line(event), f"{show(tag)} is a YAML tag. Remove it.")
        size_before = self._size
        self._count(1, event)
        value: Any
        if isinstance(event, yaml.MappingStartEvent):
            value = self._mapping(event, key, depth)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(event, key, depth)
        else:
            value = self._scalar(event, key)
        if event.anchor is not None:
            self._anchors[event.anchor] = value, self._size - size_before
        return value

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            name = shorten(event.anchor)
            raise DocumentError(_line(event), f"*{name} has no &{name} before it. Write the value.")
        value, size = self._anchors[event.anchor]
        self._count(size, event)
        return value

    def _count(self, size: int, event: Any) -> None:
        self._size += size
        if self._size > MAX_VALUES:
            raise DocumentError(
                _line(event),
                f"more than {MAX_VALUES:,} values, with aliases written out. Shorten the case.",
            )

    def _scalar(self, event: Any, key: str) -> Any:
        if event.style:
            return event.value
        value = plain_value(event.value)
        is_text = key.rpartition(".")[2] in TEXT_KEYS and value is not None
        return _uncurl(event.value) if is_text else value

    def _sequence(self, start: Any, key: str, depth: int) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            item_key = join(key, len(items))
            self._document.lines[item_key] = _line(event)
            items.append(self._value(event, item_key, depth + 1))
        if start.flow_style and all(isinstance(item, int | float) for item in items):
            written = self._between(start, event)
            if number := _decimal_comma_in_list(written):
                self._flag(
                    start,
                    key,
                    f"{number} may be one number or two. Write {number.replace(',', '.')}, "
                    "or put a space after the comma.",
                )
        return items

    def _between(self, first: Any, last: Any) -> str:
        return self._text[first.end_mark.index : last.start_mark.index]

    def _mapping(self, start: Any, key: str, depth: int) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise DocumentError(_line(event), "a key must be a name. Check the brackets.")
            name = _uncurl(event.value)
            child = join(key, shorten(name))
            first_line = self._document.lines.setdefault(child, _line(event))
            value = self._value(next(self._events), child, depth + 1)
            if name == "<<":
                merged = self._merge(event, value) | merged
            elif name in entries:
                self._flag(event, child, f"is already given on line {first_line}. Keep one.")
            elif start.flow_style and value is None and entries and name[:1].isdigit():
                self._flag_decimal_comma(event, key, entries)
            else:
                entries[name] = value
        return merged | entries

    def _merge(self, event: Any, value: Any) -> dict[str, Any]:
        sources = value if isinstance(value, list) else [value]
        if not all(isinstance(source, dict) for source in sources):
            raise DocumentError(_line(event), "<< merges sections. Give it one, as <<: *name.")
        return {name: item for source in reversed(sources) for name, item in source.items()}

    def _flag_decimal_comma(self, event: Any, key: str, entries: dict[str, Any]) -> None:
        """In braces, YAML reads `depth: 1,5` as a depth of 1 and a key named 5."""
        name = next(reversed(entries))
        line_so_far = self._text[
            event.end_mark.index - event.end_mark.column : event.end_mark.index
        ]
        written = line_so_far.rpartition(":")[2].strip()
        meant = plain_value(written.replace(",", "."))
        if isinstance(meant, float):
            entries[name] = meant
            message = f"{shorten(written)} has a decimal comma. Write {meant}."
        else:
            message = (
                f"a comma cuts {show(written)} short. Write decimals with a point, "
                "a list in [ ], and a formula in quotes."
            )
        self._flag(event, join(key, name), message)

    def _flag(self, event: Any, key: str, message: str) -> None:
        self._document.flaws.append(Flaw(_line(event), key, message))


def _decimal_comma_in_list(written: str) -> str | None:
    """`[1,5]` is two numbers, but `[1,5, 2,5]` and `[0,05]` give their writer away."""
    pieces = re.split(r",\s+", written.strip())
    suspects = [piece for piece in pieces if "," in piece]
    if not suspects or not all(map(_COMMA_NUMBER.fullmatch, suspects)):
        return None
    return suspects[0] if len(pieces) > 1 or re.search(r",0\d", written) else None


def _explain_syntax(error: yaml.MarkedYAMLError, text: str) -> DocumentError:
    problem, context = error.problem or "", error.context or ""
    # What is left open is noticed later than where it was written.
    left_open = any(word in context for word in ("flow", "quoted", "simple key"))
    mark = error.context_mark if left_open else error.problem_mark
    lines = text.rstrip().split("\n")
    index = min(mark.line if mark else 0, len(lines) - 1)
    line = lines[index]
    if line.startswith("```"):
        return DocumentError(index + 1, "``` marks a Markdown code block. Delete this line.")
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return DocumentError(index + 1, "this line is indented with a tab. Use spaces.")
    for nearby in (index, max(index - 1, 0)):
        if cramped := re.match(r"\s*\w+(:(?=[^\s])|\s*=)", lines[nearby]):
            index, line = nearby, lines[nearby]
            remedy = "Put a space after the colon." if cramped[1] == ":" else "Write key: value."
            break
    else:
        remedy = _syntax_remedy(problem, context)
    return DocumentError(index + 1, f"{show(line.strip())} is not valid YAML. {remedy}")


def _syntax_remedy(problem: str, context: str) -> str:
    if "escape" in problem or "hexdecimal" in problem:
        return "Write / in place of \\, or use single quotes."
    if "quoted" in context:
        return "Close the quotes."
    if "flow" in context:
        return "Check that its brackets close, and that commas separate the items."
    if "simple key" in context:
        return "Write key: value."
    if "mapping values" in problem:
        return "Line it up with the keys beside it, and put quotes round text that holds a colon."
    if "block" in context:
        return "Line it up with the keys beside it, and check its quotes and brackets."
    return "Put quotes round text that starts with a symbol."
