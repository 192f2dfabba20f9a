"""Settings, written out as YAML."""

import json
from typing import TYPE_CHECKING, Any

import yaml

from wavetank.case.document import plain_value
from wavetank.case.schema import Settings
from wavetank.tables.text import INVISIBLE, ODD_SPACES

if TYPE_CHECKING or not yaml.__with_libyaml__:
    from yaml import SafeDumper
else:  # which is quicker
    from yaml import CSafeDumper as SafeDumper


class _Dumper(SafeDumper):
    """Writes YAML that means the same by our rules and by those of any other reader."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.Node:
        is_plain = text.isprintable() and plain_value(text) == text
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=None if is_plain else '"')

    def represent_items(self, items: list[Any]) -> yaml.Node:
        in_line = not any(isinstance(item, list | dict) for item in items)
        return self.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=in_line)


_Dumper.add_representer(str, _Dumper.represent_text)
_Dumper.add_representer(list, _Dumper.represent_items)


def dump_settings(settings: Settings) -> str:
    """YAML with every default filled in, which loads back to equal settings."""
    return dump_data(settings.model_dump(mode="json"))


def dump_in_line(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{dump_in_line(k)}: {dump_in_line(v)}" for k, v in value.items()) + "}"
        )
    if isinstance(value, list):
        return "[" + ", ".join(map(dump_in_line, value)) + "]"
    if isinstance(value, str) and not (value.isalpha() and plain_value(value) == value):
        return _escaped(json.dumps(value, ensure_ascii=False))
    return value if isinstance(value, str) else json.dumps(value)


def dump_data(data: Any) -> str:
    return _escaped(yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100))


def _escaped(text: str) -> str:
    """Reading would tidy these away. They only occur within double quotes, where escapes work."""
    for characters in (ODD_SPACES, INVISIBLE):
        text = characters.sub(lambda character: f"\\u{ord(character[0]):04x}", text)
    return text
