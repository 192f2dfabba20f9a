"""What wavetank needs of the operating system."""

import sys
from importlib.util import find_spec

from wavetank.errors import WavetankError


def check_system() -> None:
    """Runs rest on POSIX locks, signals and forks."""
    if sys.platform == "win32" or not find_spec("fcntl"):
        raise WavetankError(
            "wavetank runs on Linux and macOS, and not on Windows itself. "
            "Install WSL with `wsl --install`, and then install wavetank inside it."
        )
