"""What a column's heading says: its name, and perhaps its unit."""

import re
from collections.abc import Container, Sequence
from functools import lru_cache
from typing import NamedTuple

from wavetank.tables.units import LENGTH, parse_unit

_LONGEST = 200
_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|\{([^{}]*)\}|<([^<>]*)>")
_PLAIN_BRACKETS = str.maketrans("（）［］【】", "()[][]")
_LEAD_IN = re.compile(r"^(?:in|units?\s*[:=]?)\s+(?=\S)", re.IGNORECASE)
_STATED_TAIL = re.compile(r"(?: in | / |, ?)(?=\S)")
_TAIL = re.compile(r"[_ /.:-](?=\S)")
_ENDS_IN_VALUE = re.compile(r"(?:[=@]|\bat) ?[-+−]?[\d.,]+(?:[eE][-+]?\d+)?$")
_NUMBERED = re.compile(r"[^\W\dm_]\d")  # G2 is a gauge, and no square gram
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+|\d+")
_LIKE_A_UNIT = re.compile(r"[^\s\d=][^\s=]*( ?/ ?\S+)?")
_SCALED_UNIT = re.compile(r"([x×*] ?)?(10[\^*⁻-]\S+|1[eE]-?\d+|1/10+|0\.0*1(?! ?m$)) ?\D+")
_UNIT_THEN_SCALE = re.compile(r"[^\s=]+,? (?:[x×*/] ?[\d.]+\S*|10\^\S+|1[eE]-?\d+)")
_IN_A_TITLE = re.compile(
    r"(?:\bin|\bunits?\s*[:=]?)\s+(\w+)(?![\w/])|[(\[](\w+)[)\]](?![\s:=,;|\"]*[-+.]?\d)",
    re.IGNORECASE,
)

_NO_UNIT = re.compile(
    r"|-+|[txyzfwω](,.*)?|[A-Z]|omega|\D{1,6}[ _#]?\d+|raw|filtered|smoothed|measured|meas\.?|"
    r"computed|calibrated|corrected|actual|target|demand|command|cmd|feedback|mean|avg|model|"
    r"prototype|exp|lab|left|right|cent(re|er)|up|down|paddle|piston|flap|[ms][ws]l|rel\.?|abs\.?"
)
"""What stands in brackets without being a unit, as in `S(f)` and `position (demand)`."""
_ALSO_WORDS = {"in", "min", "mins", "ma", "us", "turn", "count", "day", "second", "foot", "cycle"}


class Heading(NamedTuple):
    text: str
    name: str
    """Without the unit."""
    unit: str | None = None
    """As it is stated, whether or not it is known."""
    tail: str | None = None
    """An end of the name that spells a unit, as in `x_mm` and `eta_in`."""

    @property
    def words(self) -> list[str]:
        return [word.casefold() for word in _WORD.findall(_BRACKETS.sub(" ", self.name))]


@lru_cache(4096)
def read_heading(text: str) -> Heading:
    if len(text) > _LONGEST:
        return Heading(text, text)
    text = text.translate(_PLAIN_BRACKETS)
    bracketed = [
        (unit, match)
        for match in _BRACKETS.finditer(text)
        if (unit := _unit_in_brackets(match[match.lastindex or 0]))
    ]
    if bracketed:
        unit, match = max(reversed(bracketed), key=lambda found: bool(parse_unit(found[0])))
        return Heading(text, (text[: match.start()] + text[match.end() :]).strip(), unit)
    if parse_unit(text) and is_unmistakable(text) and not _NUMBERED.match(text):
        return Heading(text, text, text)
    bare = _BRACKETS.sub("", text).strip()
    for gap in _STATED_TAIL.finditer(bare):
        if parse_unit(unit := bare[gap.end() :]):
            return Heading(text, bare[: gap.start()], unit)
    for gap in _TAIL.finditer(bare):
        if parse_unit(tail := bare[gap.end() :]):
            name = bare[: gap.start()]
            # In `WG1 x=250 cm`, the unit is the position's.
            return Heading(text, name, tail=None if _ENDS_IN_VALUE.search(name) else tail)
    return Heading(text, text)


def is_unmistakable(unit: str) -> bool:
    """Whether it can only be a unit, as `mm` can, and `in`, `min` and `s` cannot."""
    parts = re.split(r"[_ .-]", unit.casefold())
    return any(len(part) > 1 and part not in _ALSO_WORDS for part in parts) or unit == "°"


def readings_of_tail(tail: str) -> list[str]:
    """The units that a tail may spell. A name cannot hold a slash, so `mm_s` may be `mm/s`."""
    return [tail, "/".join(tail.rsplit("_", 1))]


def is_row_of_units(cells: Sequence[str], under_names: bool) -> bool:
    """Under a row of names, one unit is enough, so that an unknown one does not hide the rest."""
    filled = [cell for cell in cells if cell.strip("-")]
    bracketed = [cell for cell in filled if _BRACKETS.fullmatch(cell)]
    known = [cell for cell in filled if parse_unit(cell)]
    # As names, these are the usual symbols of depth, density, velocity and a count.
    telling = [cell for cell in known if cell not in ("h", "H", "S", "v", "n", "N", "g")]
    if under_names:
        is_named = any(cell.casefold() in ("t", "x", "f", "time") for cell in filled)
        is_named |= any(read_heading(cell).unit for cell in {*filled} - {*known, *bracketed})
        return bool(telling or bracketed) and not is_named
    return bool(filled) and {*filled} <= {*telling, *bracketed}


def with_unit(name: str, cell: str) -> str:
    """A name, joined by its cell in a row of units."""
    unit = cell[1:-1].strip() if _BRACKETS.fullmatch(cell) else cell
    if not unit.strip("-") or read_heading(name).unit == unit:
        return name
    if not _unit_in_brackets(unit):  # words with spaces would pass for a remark
        unit = "_".join(unit.split())
    return f"{name} ({unit})".strip()


def stated_units(text: str) -> list[str]:
    """Every known unit in a heading's brackets. A row of units may have added a second."""
    found = (_unit_in_brackets(match[match.lastindex or 0]) for match in _BRACKETS.finditer(text))
    return [unit for unit in found if unit and parse_unit(unit)]


def length_unit_in_title(title: str, in_header: Container[str | None]) -> str | None:
    """As in `Feedback in cm`, `Units = mm` or `Heights (mm)`, but not `Depth (mm): 500`.

    The header is among the titles, so brackets count only for a unit that it does not state.
    """
    for worded, bracketed in _IN_A_TITLE.findall(title[: 5 * _LONGEST]):
        unit = parse_unit(worded or bracketed)
        if unit and unit.dimension == LENGTH and bracketed not in in_header:
            return str(worded or bracketed)
    return None


def _unit_in_brackets(content: str) -> str | None:
    content = content.strip()
    for candidate in (content, _LEAD_IN.sub("", content)):
        if parse_unit(candidate):
            return candidate
    if _UNIT_THEN_SCALE.fullmatch(content):
        return content
    # A remark may follow a unit, or come before it: `m above the floor`, `measured, mm`.
    for part in re.split(r"[,;]| in ", _LEAD_IN.sub("", content)):
        first = part.strip().partition(" ")[0]
        if parse_unit(first) and (first != "in" or part.strip() == first):
            return first
    if _NO_UNIT.fullmatch(content) or _NO_UNIT.fullmatch(content.lower()):
        return None
    is_phrase = not re.search(r"[\d=]", content) and any(
        parse_unit(word) and is_unmistakable(word) for word in content.split()
    )
    is_unknown = is_phrase or _LIKE_A_UNIT.fullmatch(content) or _SCALED_UNIT.fullmatch(content)
    return content if is_unknown else None
