"""The failures that users are told about, each with its exit code, and the one kind of warning."""

from typing import Any


class WavetankError(Exception):
    """A failure whose message is meant for the user, such as a full disk."""

    exit_code = 1


class InputError(WavetankError):
    """A mistake in a case, a data file or a command."""

    exit_code = 2


class RunError(WavetankError):
    """A run that stopped for a physical or numerical reason. Its file holds what came before."""

    exit_code = 3
    result: Any = None
    """From `wavetank.run`, that result."""


class RunInterruptedError(WavetankError):
    """A run that was asked to stop, and can be resumed."""

    exit_code = 75


class WavetankWarning(UserWarning):
    """A reason to doubt a result."""
