"""Changes to a case from the command line: `--set wavemaker.motion.period=2`."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from wavetank.case.document import MAX_NESTING, TEXT_KEYS, DocumentError, parse_document
from wavetank.errors import InputError
from wavetank.wording import counted, show

_INDEX = re.compile(r"[0-9]{1,9}")


class Override(NamedTuple):
    key: str
    value: Any

    def apply(self, data: dict[str, Any]) -> dict[str, Any]:
        """A changed copy, which shares all that is unchanged. A null value removes the key."""
        return self._set(data, self.key.split("."))

    def _set(self, node: Any, path: list[str]) -> Any:
        if not path:
            return self.value
        part, *rest = path
        removes = self.value is None and not rest
        if isinstance(node, list):
            index = self._index(part, node)
            changed = [] if removes else [self._set(node[index], rest)]
            return [*node[:index], *changed, *node[index + 1 :]]
        section = node if isinstance(node, dict) else {}
        if self.value is None and part not in section:
            return node
        if _INDEX.fullmatch(part):
            raise InputError(f"{self.key}: there is no list to take item {part} of. Leave it out.")
        if removes:
            return {name: value for name, value in section.items() if name != part}
        return section | {part: self._set(section.get(part), rest)}

    def _index(self, part: str, items: list[Any]) -> int:
        if _INDEX.fullmatch(part) and int(part) < len(items):
            return int(part)
        raise InputError(
            f"{self.key}: {show(part)} is not in a list of {counted(len(items), 'item')}. "
            "Choose an item by its number, counting from 0, or set the whole list."
        )


@lru_cache(maxsize=4096)
def parse_override(assignment: str) -> Override:
    written_key, equals, text = assignment.partition("=")
    key = re.sub(r"\[(\d+)\]", r".\1", written_key.strip())
    parts = key.split(".")
    if not equals or not all(parts) or len(parts) > MAX_NESTING:
        raise InputError(f"{show(assignment)} is not KEY=VALUE. Write it as time.duration=60.")
    text = text.strip()
    if not text:
        raise InputError(f"{key}: has no value. Give one, or null to remove the key.")
    if parts[-1] in TEXT_KEYS and text != "null" and text[0] not in "'\"":
        return Override(key, text)
    if text.startswith("#"):  # YAML would take a spreadsheet's #DIV/0! for a comment, and so null
        raise InputError(f"{key}: {show(text)} is not a value. Give one.")
    try:
        document = parse_document(text, key)
    except DocumentError as error:
        raise InputError(f"{key}: {error}") from None
    if document.flaws:
        raise InputError(f"{document.flaws[0].key}: {document.flaws[0].message}")
    return Override(key, document.data)
