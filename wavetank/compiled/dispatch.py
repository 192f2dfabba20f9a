"""Finds the machine code that suits a call's arguments, at the first such call."""

from collections.abc import Callable
from functools import partial
from typing import Any

from wavetank.compiled import cache, key, machine, platforms
from wavetank.compiled.arguments import Kind, kind_of, marks_of
from wavetank.compiled.symbols import unresolved


class Dispatcher:
    """`call` leads to a chain of entry points. Each passes on the calls that it does not suit, and
    the last link adds a new one. Only that link is in Python."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._addresses = function, dict[str, int]()
        self.call = partial(self._extend)

    def _extend(self, *arguments: Any) -> Any:
        kinds = [kind_of(each) for each in arguments]
        if platforms.is_tested() and (address := self._address(kinds)):
            marks = [mark for each in arguments for mark in marks_of(each)]
            first = machine.as_function(address, (self.call.func, *marks))
        else:
            from wavetank.compiled.fallback import in_numbas_way

            first = in_numbas_way(self._function, arguments)
        # Other modules hold this very object, and a partial is the quickest one that can change.
        self.call.__setstate__((first, (), None, None))  # type: ignore[attr-defined]
        return first(*arguments)

    def _address(self, kinds: list[Kind]) -> int | None:
        name = key.name_for(self._function, str(kinds))
        if name not in self._addresses:
            # The job that saved an entry may have had libraries that this one lacks.
            if (objects := cache.load(name)) is None or unresolved(objects):
                from wavetank.compiled.compiler import object_files

                if (objects := object_files(self._function, kinds)) is None:
                    return None
                if key.is_current():
                    cache.save(name, objects)
            self._addresses[name] = machine.link(objects)
        return self._addresses[name]
