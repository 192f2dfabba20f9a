"""Finds the machine code that suits a call's arguments, at the first such call."""

from collections.abc import Callable
from functools import partial
from typing import Any

from wavetank.compiled import cache, machine, on_first_miss
from wavetank.compiled.arguments import Kind, kind_of, marks_of


class Dispatcher:
    """`call` leads to a chain of entry points. Each passes on the calls that it does not suit, and
    the last link adds a new one. Only that link is in Python."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._addresses = function, dict[str, int]()
        self.call = partial(self._extend)

    def _extend(self, *arguments: Any) -> Any:
        if address := self._address([kind_of(each) for each in arguments]):
            marks = [mark for each in arguments for mark in marks_of(each)]
            first = machine.as_function(address, (self.call.func, *marks))
        else:
            from wavetank.compiled.compiler import in_numbas_way

            first = in_numbas_way(self._function)
        # Other modules hold this very object, and a partial is the quickest one that can change.
        self.call.__setstate__((first, (), None, None))  # type: ignore[attr-defined]
        return first(*arguments)

    def _address(self, kinds: list[Kind]) -> int | None:
        name = cache.name_for(self._function, f"{kinds} {machine.description()}")
        if name not in self._addresses:
            if (objects := cache.load(name)) is None:
                while on_first_miss:
                    on_first_miss.pop()()
                from wavetank.compiled.compiler import object_files

                if (objects := object_files(self._function, kinds)) is None:
                    return None
                cache.save(name, objects)
            self._addresses[name] = machine.link(objects)
        return self._addresses[name]
