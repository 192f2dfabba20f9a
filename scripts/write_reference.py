"""Rewrites the tables of keys in docs/case.md from the schema. A test checks that they match."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from wavetank.case.json_schema import json_schema

PAGE = Path(__file__).parents[1] / "docs" / "case.md"
MARKER = "<!-- The rest is written by: python -m scripts.write_reference -->\n"

Schema = dict[str, Any]


def _options(schema: Schema) -> Iterator[Schema]:
    """The alternatives that a value may take, and those of its items if it is a list."""
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        for choice in choices:
            yield from _options(choice)
    else:
        yield schema


def _row(key: str, schema: Schema, required: bool) -> str:
    words = [word for option in _options(schema) for word in option.get("enum", [])]
    text = schema["description"].replace("|", r"\|")
    if len(words) > 1 and all(
        "enum" in option or option.get("type") == "null" for option in _options(schema)
    ):
        text += " One of " + ", ".join(f"`{str(word).lower()}`" for word in words) + "."
    default = schema.get("default")
    shown = "" if default in (None, "", []) or isinstance(default, dict) else json.dumps(default)
    return f"| `{key}` | {'required' if required else shown.strip(chr(34))} | {text} |"


def _table(section: Schema, keys: list[str]) -> list[str]:
    rows = (
        _row(key, section["properties"][key], key in section.get("required", ())) for key in keys
    )
    return ["| key | default | meaning |", "|---|---|---|", *rows, ""]


def _pages(path: str, kinds: list[Schema], definitions: Schema) -> Iterator[str]:
    """The keys that all kinds share, then those of each kind, then the sections within."""
    first, *others = (kind["properties"] for kind in kinds)
    shared = [k for k in first if k != "kind" and all(other.get(k) == first[k] for other in others)]
    yield from (f"{'###' if '.' in path else '##'} {f'`{path}`' if path else 'Top level'}", "")
    if not others:
        yield from (kinds[0]["description"], "")
    if shared:
        yield from _table(kinds[0], shared)
    for kind in kinds if others else ():
        yield from (f"**`kind: {kind['properties']['kind']['const']}`.** {kind['description']}", "")
        yield from _table(kind, [key for key in kind["properties"] if key not in ("kind", *shared)])
    inner = {key: value for kind in kinds for key, value in kind["properties"].items()}
    for key, schema in inner.items():
        options = [*_options(schema)] if key != "parts" else [schema["items"]]
        names = [option["$ref"].rpartition("/")[2] for option in options if "$ref" in option]
        if key == "heave":
            yield from (f"### `{path}.heave`", "", "It has the same keys as `sway`.", "")
        elif names:
            sections = [definitions[name] for name in names]
            yield from _pages(f"{path}.{key}".lstrip("."), sections, definitions)


def page() -> str:
    schema = json_schema()
    tables = "\n".join(_pages("", [schema], schema["$defs"]))
    return PAGE.read_text("utf-8").partition(MARKER)[0] + MARKER + "\n" + tables


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
