"""Ways to start sooner, which are only ours to take in a process of our own."""

import gc
import os
import sys
from importlib import import_module
from types import ModuleType
from typing import Any


def start_quickly(arguments: list[str]) -> None:
    # The work is on one core, and idle thread pools only slow a sweep and the start.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    if arguments[:1] == ["run"]:  # imports make many objects, and neither they nor steps litter
        gc.set_threshold(1_000_000)
    # pyFFTW's imitation of scipy.fft is never used, and would load much of SciPy.
    _stand_in("pyfftw.interfaces")
    # Pydantic would search every installed package for plugins, and we use none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")


def _stand_in(name: str) -> None:
    """The module is only loaded if something else is asked of it."""

    def load(attribute: str) -> Any:
        if attribute.startswith("__"):  # as the import system asks of any module
            raise AttributeError(attribute)
        if sys.modules.get(name) is module:
            del sys.modules[name]
        return getattr(import_module(name), attribute)

    module = sys.modules[name] = ModuleType(name)
    vars(module).update(__getattr__=load)
